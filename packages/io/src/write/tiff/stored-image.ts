import type { Layout } from "@rastergraph/core";
import { bytesPerSample, type DataType } from "@rastergraph/kernel";

export const COMPRESSIONS = ["DEFLATE", "LZW", "NONE"] as const;
export type Compression = (typeof COMPRESSIONS)[number];

export const RESAMPLINGS = ["AVERAGE", "NEAREST"] as const;
export type Resampling = (typeof RESAMPLINGS)[number];

/** How one image of a file is stored: in square tiles, with the bands of a pixel together. */
export interface StoredImage extends Pick<Layout, "width" | "height" | "numBands" | "dataType" | "noData" | "palette"> {
  readonly tileSize: number;
  readonly compression: Compression;
  readonly level: number;
  readonly usesPredictor: boolean;
  /** A one-bit mask for all bands goes with each tile. */
  readonly hasMask: boolean;
  /** The last band is opacity. */
  readonly hasAlpha?: boolean;
}

export function bitsPerSample(type: DataType): number {
  return type === "bit" ? 1 : 8 * bytesPerSample(type);
}

export function tileBytesOf({ tileSize, numBands, dataType }: StoredImage): number {
  return (tileSize * tileSize * numBands * bitsPerSample(dataType)) / 8;
}

export function tileCountOf({ width, height, tileSize }: StoredImage): number {
  return Math.ceil(width / tileSize) * Math.ceil(height / tileSize);
}

export function maskImageOf({ width, height, tileSize, compression, level }: StoredImage): StoredImage {
  const fixed = { numBands: 1, dataType: "bit", usesPredictor: false, hasMask: false } as const;
  return { width, height, tileSize, compression, level, ...fixed };
}

export function overviewOf(image: StoredImage): StoredImage {
  return { ...image, width: Math.ceil(image.width / 2), height: Math.ceil(image.height / 2) };
}

/** The working file from which an overview is made: a tile for each of the image's, at half the size, uncompressed. */
export function draftOverviewOf(image: StoredImage): StoredImage {
  const dataType = image.dataType === "bit" ? "uint8" : image.dataType;
  return { ...overviewOf(image), dataType, tileSize: image.tileSize / 2, compression: "NONE", usesPredictor: false };
}
