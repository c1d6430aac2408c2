import type { Rectangle } from "../image/rectangle.js";
import type { Allocator, Tile } from "../image/tile.js";
import { type SourceRow, TO_NEAREST } from "./source-row.js";

/** How a value is found between the centres of pixels. */
export const Interpolation = Object.freeze({ NEAREST: "NEAREST", BILINEAR: "BILINEAR", BICUBIC: "BICUBIC" } as const);
export type Interpolation = keyof typeof Interpolation;

/** One band as doubles, with NaN for no-data, so that any sum over a gap shows it. */
export interface Plane extends Rectangle {
  readonly values: Float64Array;
}

export function planeOf(allocator: Allocator, tile: Tile, band: number): Plane {
  const { x, y, width, height } = tile;
  const values = allocator.allocate("float64", width * height);
  values.set(tile.bands[band]);
  const mask = tile.masks[band];
  if (mask) for (let i = 0; i < mask.length; i++) if (mask[i] === 0) values[i] = Number.NaN;
  return { x, y, width, height, values };
}

/** The index in `window` of each position's nearest pixel, or -1. */
export function findNearest({ xs, ys }: SourceRow, window: Rectangle, indices: Int32Array): void {
  const { x: left, y: top, width } = window;
  for (let i = 0; i < xs.length; i++) {
    const column = Math.floor(xs[i] + TO_NEAREST) - left;
    indices[i] = Number.isNaN(column) ? -1 : (Math.floor(ys[i] + TO_NEAREST) - top) * width + column;
  }
}

/** Beyond the plane, its edge is repeated. */
function valueAt({ values, x, y, width, height }: Plane, column: number, row: number): number {
  return values[Math.max(0, Math.min(height - 1, row - y)) * width + Math.max(0, Math.min(width - 1, column - x))];
}

/** A gap keeps its shape: the result is no-data just where the nearest pixel is, and valid pixels share its weight. */
function bilinearAmongGaps(plane: Plane, x: number, y: number): number {
  const nearest = valueAt(plane, Math.floor(x + TO_NEAREST), Math.floor(y + TO_NEAREST));
  if (Number.isNaN(nearest)) return nearest;
  let sum = 0;
  let total = 0;
  for (let row = Math.floor(y); row < y + 1; row++) {
    for (let column = Math.floor(x); column < x + 1; column++) {
      const value = valueAt(plane, column, row);
      if (Number.isNaN(value)) continue;
      const weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
      sum += weight * value;
      total += weight;
    }
  }
  return sum / total;
}

function bilinearRow(plane: Plane, { xs, ys }: SourceRow, out: Float64Array): void {
  const { values, x: left, y: top, width, height } = plane;
  for (let i = 0; i < xs.length; i++) {
    const x = xs[i];
    const y = ys[i];
    if (Number.isNaN(x)) {
      out[i] = x;
      continue;
    }
    const column = Math.floor(x);
    const row = Math.floor(y);
    const west = Math.max(0, (column - left) | 0);
    const east = Math.min(width - 1, (column - left + 1) | 0);
    const north = Math.max(0, (row - top) | 0) * width;
    const south = Math.min(height - 1, (row - top + 1) | 0) * width;
    const above = values[north + west] + (x - column) * (values[north + east] - values[north + west]);
    const below = values[south + west] + (x - column) * (values[south + east] - values[south + west]);
    const value = above + (y - row) * (below - above);
    out[i] = Number.isNaN(value) ? bilinearAmongGaps(plane, x, y) : value;
  }
}

/** Keys' cubic with a = -1/2 (Catmull-Rom), at a share `t` of the way from `b` to `c`. */
function cubic(a: number, b: number, c: number, d: number, t: number): number {
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

function cubicAlongRow(plane: Plane, column: number, row: number, t: number): number {
  const a = valueAt(plane, column - 1, row);
  return cubic(a, valueAt(plane, column, row), valueAt(plane, column + 1, row), valueAt(plane, column + 2, row), t);
}

function bicubicRow(plane: Plane, { xs, ys }: SourceRow, out: Float64Array): void {
  for (let i = 0; i < xs.length; i++) {
    if (Number.isNaN(xs[i])) {
      out[i] = Number.NaN;
      continue;
    }
    const column = Math.floor(xs[i]);
    const row = Math.floor(ys[i]);
    const across = xs[i] - column;
    const value = cubic(
      cubicAlongRow(plane, column, row - 1, across),
      cubicAlongRow(plane, column, row, across),
      cubicAlongRow(plane, column, row + 1, across),
      cubicAlongRow(plane, column, row + 2, across),
      ys[i] - row,
    );
    // Some cubic weights are negative, so sharing them out around a gap could overshoot without bound.
    out[i] = Number.isNaN(value) ? bilinearAmongGaps(plane, xs[i], ys[i]) : value;
  }
}

export const INTERPOLATE_ROW = { BILINEAR: bilinearRow, BICUBIC: bicubicRow };

/** For `Envelope.toPixels`: how far before and after a position each method reads. */
export const REACH: Readonly<Record<Interpolation, readonly [before: number, after: number]>> = {
  NEAREST: [TO_NEAREST, TO_NEAREST],
  BILINEAR: [0, 1],
  BICUBIC: [-1, 2],
};
