import { bytesPerSample, type DataType, isFloat } from "@rastergraph/kernel";
import { RasterGraphError } from "../errors.js";
import type { Layout } from "../image/layout.js";
import { describeValue } from "../wording.js";

/** What a tag needs to know of an image. A Layout and a Raster are both one. */
export type SampleFormat = Pick<Layout, "dataType" | "numBands" | "palette">;

/** By their number in a tag. The first six are Java's. */
const TAGGED_TYPES: readonly DataType[] = ["uint8", "uint16", "int16", "int32", "float32", "float64", "int8", "uint32"];

/** The fields of a tag's ID, with JAI's values. */
export const TAG_BITS = {
  DATATYPE_MASK: 0x7f,
  COPY_MASK: 0x180,
  UNCOPIED: 0,
  COPIED: 0x80,
  EXPANSION_MASK: 0x600,
  DEFAULTEXPANSION: 0,
  EXPANDED: 0x200,
  UNEXPANDED: 0x400,
} as const;

/** Bits take a byte each, so they are presented as bytes without a copy. */
export const presentedType = (type: DataType): DataType => (type === "bit" ? "uint8" : type);

export const tagOfType = (type: DataType): number => TAGGED_TYPES.indexOf(presentedType(type));

export const typeOfTag = (id: number): DataType => TAGGED_TYPES[id & TAG_BITS.DATATYPE_MASK];

/** The type that all share, or else the first of int32, float32 and float64 that holds every sample of them all. */
export function commonType(given: readonly DataType[]): DataType {
  const types = given.map(presentedType);
  if (types.every((type) => type === types[0])) return types[0];
  if (types.every((type) => !isFloat(type) && type !== "uint32")) return "int32";
  return types.every((type) => type === "float32" || bytesPerSample(type) <= 2) ? "float32" : "float64";
}

export function checkSampleFormat(owner: string, format: SampleFormat | undefined): SampleFormat {
  if (format && tagOfType(format.dataType) >= 0 && Number.isInteger(format.numBands)) return format;
  const message = `${owner}: expected a layout or a Raster; found ${describeValue(format)}`;
  throw new RasterGraphError("INVALID_ARGUMENT", message);
}

/** How a RasterAccessor presents the rasters of one image. Get tags from `RasterAccessor.findCompatibleTags`. */
export class RasterFormatTag {
  readonly #id: number;
  readonly #numBands: number;

  constructor(format: SampleFormat, formatTagID: number) {
    this.#numBands = checkSampleFormat("RasterFormatTag", format).numBands;
    this.#id = formatTagID;
    if (Number.isInteger(formatTagID) && typeOfTag(formatTagID)) return;
    const problem = `expected an ID from RasterAccessor.findCompatibleTag; found ${describeValue(formatTagID)}`;
    throw new RasterGraphError("INVALID_ARGUMENT", `RasterFormatTag: ${problem}`);
  }

  getFormatTagID(): number {
    return this.#id;
  }

  getNumBands(): number {
    return this.#numBands;
  }

  /** Always 1: each band has an array of its own, copied or not. */
  getPixelStride(): number {
    return 1;
  }

  /** Whether all samples of a pixel lie together in one array, which is so only with one band. */
  isPixelSequential(): boolean {
    return this.#numBands === 1;
  }

  /** Null unless `isPixelSequential`. */
  getBandOffsets(): number[] | null {
    return this.isPixelSequential() ? [0] : null;
  }

  /** Null unless `isPixelSequential`. */
  getBankIndices(): number[] | null {
    return this.isPixelSequential() ? [0] : null;
  }
}
