import { bytesOf, type SampleArray } from "@rastergraph/kernel";
import Lerc from "lerc";
import type { BlockFormat } from "../../blocks/block-format.js";
import type { BlockShape, Decode } from "../../blocks/codecs.js";
import { viewOf } from "../../bytes/opened-file.js";
import { decodeDeflate } from "./deflate.js";

const WRAPPED_IN_DEFLATE = 1;
const WRAPPED_IN_ZSTD = 2;
/** In the order of LERC's own type codes. */
const TYPES = ["int8", "uint8", "int16", "uint16", "int32", "uint32", "float32", "float64"];

/** Checks the header before the library allocates by it. Returns the blob without what follows, and its depth. */
function checkBlob(bytes: Uint8Array, { format, samplesPerPixel }: BlockShape): [blob: Uint8Array, depth: number] {
  if (bytes.length < 42 || String.fromCharCode(...bytes.subarray(0, 6)) !== "Lerc2 ")
    throw new Error("it is not LERC 2");
  const view = viewOf(bytes);
  const version = view.getInt32(6, true);
  const fields = Array.from({ length: 7 }, (_, field) => view.getUint32((version >= 3 ? 14 : 10) + 4 * field, true));
  if (version < 4) fields.splice(2, 0, 1);
  const [height, width, depth, , , blobBytes, type] = fields;
  if (version > 5) throw new Error(`it is in LERC 2.${version}, which cannot be read`);
  // With four bands, the last can be an alpha band that is stored as the mask.
  const hasDepth = depth === samplesPerPixel || (depth === samplesPerPixel - 1 && depth > 0 && TYPES[type] === "uint8");
  if (
    width !== format.tileWidth ||
    height > format.tileHeight ||
    !hasDepth ||
    TYPES[type] !== format.kind + format.bits
  ) {
    throw new Error(
      `its LERC data claims ${width} x ${height} x ${depth} samples of ${TYPES[type] ?? "no known type"}`,
    );
  }
  if (blobBytes > bytes.length) throw new Error(`its LERC data claims ${blobBytes} bytes, and has ${bytes.length}`);
  return [bytes.subarray(0, blobBytes), depth];
}

function withAlpha(samples: SampleArray, depth: number, mask: Uint8Array | null | undefined): Uint8Array {
  const pixels = samples.length / depth;
  const bytes = new Uint8Array(pixels * (depth + 1));
  for (let pixel = 0, from = 0, to = 0; pixel < pixels; pixel++) {
    for (let band = 0; band < depth; band++) bytes[to++] = samples[from++];
    bytes[to++] = mask?.[pixel] === 0 ? 0 : 255;
  }
  return bytes;
}

/**
 * For uint32 samples the library calls a misspelt method, which we lend it for the call. Its next version has no such
 * slip, but imports Node's modules in a way that stops a browser bundle from building.
 */
function decodeBlob(blob: Uint8Array, { kind, bits }: BlockFormat): ReturnType<typeof Lerc.decode> {
  const needsAlias = kind === "uint" && bits === 32;
  if (needsAlias) Reflect.set(DataView.prototype, "getUInt32", DataView.prototype.getUint32);
  try {
    return Lerc.decode(new Uint8Array(blob).buffer, { returnPixelInterleavedDims: true });
  } catch (cause) {
    throw new Error("its LERC data is invalid", { cause });
  } finally {
    if (needsAlias) Reflect.deleteProperty(DataView.prototype, "getUInt32");
  }
}

export async function loadLerc({ lercWrapping }: BlockFormat): Promise<Decode> {
  const decodeZstd = lercWrapping === WRAPPED_IN_ZSTD ? await (await import("./zstd.js")).loadZstd() : undefined;
  const unwrap = lercWrapping === WRAPPED_IN_DEFLATE ? decodeDeflate : decodeZstd;
  return (encoded, block, scratch) => {
    // Noise takes a little more room in LERC than as it is.
    const [blob, depth] = checkBlob(unwrap?.(encoded, 2 * block.mostBytes + 4096, scratch) ?? encoded, block);
    const { pixels, mask } = decodeBlob(blob, block.format);
    const [samples] = pixels;
    if (depth < block.samplesPerPixel) return withAlpha(samples, depth, mask);
    if (mask && block.format.kind === "float") {
      for (let pixel = 0; pixel < mask.length; pixel++) {
        if (mask[pixel] === 0) samples.fill(Number.NaN, pixel * depth, (pixel + 1) * depth);
      }
    }
    return bytesOf(samples);
  };
}
