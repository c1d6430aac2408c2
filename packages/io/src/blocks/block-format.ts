// Every format is read as a TIFF is: as blocks of rows that lie somewhere in the file, each in some coding.
import { type TileGrid, tileColumns, tileRows } from "@rastergraph/core";
import type { DataType } from "@rastergraph/kernel";
import { type ByteLocation, checkRange } from "../bytes/location.js";
import type { OpenedFile } from "../bytes/opened-file.js";
import { refuseDamage, refuseSize } from "../raster/refusals.js";
import { CODECS, type Codec, type CodecName } from "./codecs.js";

export interface SampleFormat {
  readonly kind: "uint" | "int" | "float";
  readonly bits: number;
  readonly littleEndian: boolean;
}

/** What some codecs need beside the block itself. */
export interface CodecSettings {
  readonly isYCbCr?: boolean;
  readonly jpegTables?: Uint8Array;
  readonly faxOptions?: number;
  readonly lercWrapping?: number;
  /** Bits fill each stored byte from its lowest. */
  readonly hasReversedBits?: boolean;
}

/** How one image's pixels lie in the file. Its tile grid is that of the blocks, be they tiles or strips. */
export interface BlockFormat extends TileGrid, SampleFormat, CodecSettings {
  readonly isTiled: boolean;
  readonly numBands: number;
  /** Each band has blocks of its own. */
  readonly isPlanar: boolean;
  readonly codec: CodecName;
  readonly predictor: number;
  readonly offsets: Float64Array;
  /** 0 for a block that a sparse file leaves out. */
  readonly byteCounts: Float64Array;
}

export interface StoredImage {
  readonly location: ByteLocation;
  readonly format: BlockFormat;
}

export const LONGEST_SIDE = 2 ** 31 - 1;
/** Of a block that must be decoded whole, and of one row of any block, over all bands. */
const LARGEST_BLOCK_BYTES = 2 ** 28;
/** Larger blocks are read a few rows at a time, where their codec allows it. */
export const LARGEST_WHOLE = { strip: 2 ** 23, tile: 2 ** 25 };

/** The smallest type that holds the samples. Integers beyond 32 bits have only float64. */
export function dataTypeFor({ kind, bits }: SampleFormat): DataType {
  if (bits > 32) return "float64";
  return kind === "float" ? "float32" : `${kind}${bits > 16 ? 32 : bits > 8 ? 16 : 8}`;
}

export function samplesPerPixelOf({ isPlanar, numBands }: BlockFormat): number {
  return isPlanar ? 1 : numBands;
}

/** Of a decompressed block. Every row starts on a byte. */
export function rowBytesOf(format: BlockFormat): number {
  return Math.ceil((format.tileWidth * samplesPerPixelOf(format) * format.bits) / 8);
}

/** A block at the bottom may have more. */
export function rowsInImage(format: BlockFormat, block: number): number {
  const top = (Math.floor(block / tileColumns(format)) % tileRows(format)) * format.tileHeight;
  return Math.min(format.tileHeight, format.height - top);
}

export function codecOf({ codec }: BlockFormat): Codec {
  return CODECS[codec];
}

export function isReadByRows(format: BlockFormat): boolean {
  if (rowBytesOf(format) * format.tileHeight <= LARGEST_WHOLE[format.isTiled ? "tile" : "strip"]) return false;
  return !format.hasReversedBits && (format.codec === "uncompressed" || codecOf(format).stream !== undefined);
}

export function describeBlock({ isTiled, offsets }: BlockFormat, index: number): string {
  return offsets.length === 1 ? "its pixel data" : `${isTiled ? "tile" : "strip"} ${index}`;
}

/** Refuses, before any pixel is asked for, blocks that are beyond the file or too short for what they claim. */
function checkBlocks(file: OpenedFile, format: BlockFormat): void {
  const { isTiled, tileHeight, offsets, byteCounts } = format;
  const rowBytes = rowBytesOf(format);
  const { bestRatio = Number.POSITIVE_INFINITY } = codecOf(format);
  byteCounts.forEach((length, index) => {
    if (length === 0) return;
    const offset = offsets[index];
    if (!Number.isInteger(offset) || !Number.isInteger(length) || offset <= 0) {
      refuseDamage(file.name, `${describeBlock(format, index)} claims ${length} bytes at byte ${offset}`);
    }
    checkRange(file.location, { offset, length });
    const needed = rowBytes * rowsInImage(format, index);
    if (length * bestRatio >= needed) return;
    refuseDamage(
      file.name,
      `${describeBlock(format, index)} has ${length} bytes, too few for ${needed} bytes of pixels`,
    );
  });
  const heldRows = isReadByRows(format) ? 1 : tileHeight;
  const heldBytes = heldRows * format.tileWidth * format.numBands * Math.ceil(format.bits / 8);
  if (heldBytes <= LARGEST_BLOCK_BYTES) return;
  refuseSize(file.name, `has ${heldRows === 1 ? "rows" : isTiled ? "tiles" : "strips"} of ${heldBytes} bytes`);
}

export function storedImageIn(file: OpenedFile, format: BlockFormat): StoredImage {
  checkBlocks(file, format);
  return { location: file.location, format };
}

/** Strips with their bands interleaved and no predictor, as the formats other than TIFF have them. */
export function plainStrips(
  width: number,
  height: number,
  stripRows: number,
): TileGrid & Pick<BlockFormat, "isTiled" | "isPlanar" | "predictor"> {
  const grid = { minX: 0, minY: 0, width, height, tileWidth: width, tileHeight: stripRows };
  return { ...grid, isTiled: false, isPlanar: false, predictor: 1 };
}
