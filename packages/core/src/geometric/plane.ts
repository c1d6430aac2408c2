import { bytesPerSample } from "@rastergraph/kernel";
import { accessTile } from "../area/access.js";
import type { Rectangle } from "../image/rectangle.js";
import type { Allocator, Tile } from "../image/tile.js";

export type PlaneType = "float32" | "float64";

/** One band in a float type that holds it exactly, with NaN for no-data, so that any sum over a gap shows it. */
export interface Plane extends Rectangle {
  readonly type: PlaneType;
  readonly values: Float32Array | Float64Array;
}

export function planeOf(allocator: Allocator, tile: Tile, band: number): Plane {
  const { x, y, width, height, dataType } = tile;
  const type = dataType === "float32" || bytesPerSample(dataType) <= 2 ? "float32" : "float64";
  const [samples, mask] = [tile.bands[band], tile.masks[band]];
  let values = accessTile(allocator, { ...tile, bands: [samples] }, type).bands[0] as Plane["values"];
  if (mask && values === samples) {
    values = allocator.allocate(type, samples.length);
    values.set(samples);
  }
  if (mask) for (let i = 0; i < mask.length; i++) if (mask[i] === 0) values[i] = Number.NaN;
  return { x, y, width, height, type, values };
}
