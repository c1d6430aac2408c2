import type { Scratch } from "@rastergraph/kernel";
import { decodeDeflate } from "../tiff/codecs/deflate.js";
import { decodeLzw } from "../tiff/codecs/lzw.js";
import { decodePackBits } from "../tiff/codecs/packbits.js";
import type { StreamDecoder } from "../tiff/codecs/streams.js";
import type { BlockFormat } from "./block-format.js";

export interface BlockShape {
  readonly format: BlockFormat;
  /** Those inside the image. The block may hold more, up to its full height. */
  readonly rows: number;
  readonly samplesPerPixel: number;
  readonly mostBytes: number;
}

/** Gives rows as an uncompressed file holds them. The result may be the input itself, and must not be written to. */
export type Decode = (encoded: Uint8Array, block: BlockShape, scratch: Scratch) => Uint8Array;

export interface Codec {
  readonly takesPredictor?: boolean;
  /** The only sample width that it is read for. */
  readonly bits?: number;
  /** No data of this codec inflates by more. */
  readonly bestRatio?: number;
  /** Nor does it grow by more. The default is 8, which fax coding of noise comes nearest to. */
  readonly worstRatio?: number;
  /** Rare codecs are not loaded until a file has them. */
  load(format: BlockFormat): Promise<Decode>;
  /** For a block that is too large to decode at once. */
  stream?(format: BlockFormat): Promise<StreamDecoder>;
}

const streams = () => import("../tiff/codecs/streams.js");

const png = () => import("../png/png-codec.js");

const fax: Codec = { bits: 1, load: async () => (await import("../tiff/codecs/ccitt.js")).decodeCcitt };

export type CodecName =
  | "uncompressed"
  | "deflate"
  | "LZW"
  | "PackBits"
  | "ZSTD"
  | "LERC"
  | "JPEG"
  | "WebP"
  | "CCITT"
  | "CCITT group 3"
  | "CCITT group 4"
  | "PNG"
  | "interlaced PNG"
  | "text";

/** Asking for a byte too many shows a block that holds more than it should. */
export const CODECS: Readonly<Record<CodecName, Codec>> = {
  uncompressed: { bestRatio: 1, load: async () => (encoded) => encoded },
  deflate: {
    takesPredictor: true,
    bestRatio: 1032,
    load:
      async () =>
      (encoded, { mostBytes }, scratch) =>
        decodeDeflate(encoded, mostBytes, scratch),
    stream: async () => (await streams()).deflateStream(),
  },
  LZW: {
    takesPredictor: true,
    bestRatio: 2731,
    load:
      async () =>
      (encoded, { mostBytes }, scratch) =>
        decodeLzw(encoded, mostBytes + 1, scratch),
    stream: async () => (await streams()).lzwStream(),
  },
  PackBits: {
    bestRatio: 64,
    load:
      async () =>
      (encoded, { mostBytes }, scratch) =>
        decodePackBits(encoded, scratch.allocate("uint8", mostBytes + 1)),
    stream: async () => (await streams()).packBitsStream(),
  },
  ZSTD: {
    takesPredictor: true,
    bestRatio: 32768,
    load: async () => {
      const decodeZstd = await (await import("../tiff/codecs/zstd.js")).loadZstd();
      return (encoded, { mostBytes }) => decodeZstd(encoded, mostBytes);
    },
    stream: async () => (await streams()).zstdStream(),
  },
  LERC: { load: async (format) => (await import("../tiff/codecs/lerc.js")).loadLerc(format) },
  JPEG: { bits: 8, load: async (format) => (await import("../tiff/codecs/jpeg.js")).jpegDecoder(format) },
  WebP: { bits: 8, load: async () => (await import("../tiff/codecs/webp.js")).loadWebp() },
  CCITT: fax,
  "CCITT group 3": fax,
  "CCITT group 4": fax,
  PNG: {
    bestRatio: 1032,
    load: async () => (await png()).decodePng,
    stream: async (format) => (await png()).pngStream((await streams()).deflateStream(), format),
  },
  "interlaced PNG": { bestRatio: 1032, load: async () => (await png()).decodeInterlacedPng },
  text: {
    worstRatio: Number.POSITIVE_INFINITY,
    load: async () => (await import("../ascii-grid/number-scanner.js")).decodeNumbers,
  },
};
