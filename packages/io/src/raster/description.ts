// What the header of a raster file says, whatever its format.
import type { Layout } from "@rastergraph/core";
import type { StoredImage } from "../blocks/block-format.js";

export interface Scaling {
  readonly scale: number;
  readonly offset: number;
}

/** The ways in which the samples of some bands make those of others no-data. */
export interface Masking {
  readonly alphaBand?: number;
  /** A pixel is no-data where every band has its value of these. */
  readonly noDataColour?: readonly number[];
}

/** What a side file can say too. */
export interface RasterFacts extends Masking, Pick<Layout, "geoTransform" | "crs" | "noData" | "palette"> {
  /** One for each band. */
  readonly scalings?: readonly Scaling[];
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** An image at one resolution. Its table of blocks is read only if it is opened. */
export interface Level extends Size {
  load(): Promise<StoredImage>;
}

export interface Pyramid {
  /** The full image first. */
  readonly levels: readonly Level[];
  /** Each is for the level of its size. */
  readonly masks: readonly Level[];
}

export interface RasterDescription extends Pyramid {
  readonly numBands: number;
  readonly facts: RasterFacts;
}
