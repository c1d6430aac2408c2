import { bytesPerSample, type Scratch } from "@rastergraph/kernel";
import { bandOfTile, UNCHANGED } from "../access/plane.js";
import type { Rectangle } from "../image/rectangle.js";
import type { Tile } from "../image/tile.js";

export type PlaneType = "float32" | "float64";

/** One band in a float type that holds it exactly, with NaN for no-data, so that any sum over a gap shows it. */
export interface Plane extends Rectangle {
  readonly type: PlaneType;
  readonly values: Float32Array | Float64Array;
}

export function planeOf(scratch: Scratch, tile: Tile, band: number): Plane {
  const { x, y, width, height, dataType } = tile;
  const type = dataType === "float32" || bytesPerSample(dataType) <= 2 ? "float32" : "float64";
  const given = bandOfTile(tile, band);
  const { samples } = dataType === type && !given.mask ? given : UNCHANGED.apply(scratch, given.rect, type, given);
  return { x, y, width, height, type, values: samples as Plane["values"] };
}
