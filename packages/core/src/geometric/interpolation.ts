import { bytesPerSample, type DataType, type SampleArray, type Scratch } from "@rastergraph/kernel";
import { accessTile } from "../area/access.js";
import type { Rectangle } from "../image/rectangle.js";
import type { Allocator, Tile } from "../image/tile.js";
import { blendRoutine, gatherRoutine, nearestRoutine, TO_NEAREST } from "./sampling-simd.js";
import type { SourceRow } from "./source-row.js";

/** How a value is found between the centres of pixels. */
export const Interpolation = Object.freeze({ NEAREST: "NEAREST", BILINEAR: "BILINEAR", BICUBIC: "BICUBIC" } as const);
export type Interpolation = keyof typeof Interpolation;

/** One band as doubles, with NaN for no-data, so that any sum over a gap shows it. */
export interface Plane extends Rectangle {
  readonly values: Float64Array;
}

export function planeOf(allocator: Allocator, tile: Tile, band: number): Plane {
  const { x, y, width, height } = tile;
  const [samples, mask] = [tile.bands[band], tile.masks[band]];
  let values = accessTile(allocator, { ...tile, bands: [samples] }, "float64").bands[0] as Float64Array;
  if (mask && values === samples) {
    values = allocator.allocate("float64", samples.length);
    values.set(samples);
  }
  if (mask) for (let i = 0; i < mask.length; i++) if (mask[i] === 0) values[i] = Number.NaN;
  return { x, y, width, height, values };
}

/** The index in `window` of each position's nearest pixel, or -1. */
export function findNearest(scratch: Scratch, { xs, ys }: SourceRow, window: Rectangle): Int32Array {
  const { x: left, y: top, width } = window;
  const indices = scratch.allocate("int32", xs.length);
  if (scratch.simd) {
    scratch.call(nearestRoutine, xs, ys, xs.length, left, top, width, indices);
    return indices;
  }
  for (let i = 0; i < xs.length; i++) {
    const column = Math.floor(xs[i] + TO_NEAREST) - left;
    indices[i] = Number.isNaN(column) ? -1 : (Math.floor(ys[i] + TO_NEAREST) - top) * width + column;
  }
  return indices;
}

/** The samples at some indices, and 0 for -1. */
export function gather<T extends DataType>(
  scratch: Scratch,
  type: T,
  samples: SampleArray,
  indices: Int32Array,
): SampleArray<T> {
  const out = scratch.allocate(type, indices.length);
  if (scratch.simd) scratch.call(gatherRoutine(bytesPerSample(type)), samples, indices, indices.length, out);
  else for (let i = 0; i < indices.length; i++) out[i] = indices[i] < 0 ? 0 : samples[indices[i]];
  return out;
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
    out[i] = above + (y - row) * (below - above);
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
    out[i] = cubic(
      cubicAlongRow(plane, column, row - 1, across),
      cubicAlongRow(plane, column, row, across),
      cubicAlongRow(plane, column, row + 1, across),
      cubicAlongRow(plane, column, row + 2, across),
      ys[i] - row,
    );
  }
}

const BLENDS = { BILINEAR: bilinearRow, BICUBIC: bicubicRow };
export type Blend = keyof typeof BLENDS;

export const isBlend = (method: string): method is Blend => method in BLENDS;

/** Fills `out` with the plane's values at some positions. */
export function blend(scratch: Scratch, method: Blend, plane: Plane, positions: SourceRow, out: Float64Array): void {
  const { xs, ys } = positions;
  const { values, x, y, width, height } = plane;
  if (!scratch.simd) BLENDS[method](plane, positions, out);
  else if (!scratch.call(blendRoutine(method), values, x, y, width, height, xs, ys, xs.length, out)) return;
  // Some cubic weights are negative, so sharing them out around a gap could overshoot without bound.
  for (let i = 0; i < out.length; i++) {
    if (Number.isNaN(out[i]) && !Number.isNaN(xs[i])) out[i] = bilinearAmongGaps(plane, xs[i], ys[i]);
  }
}

/** For `Envelope.toPixels`: how far before and after a position each method reads. */
export const REACH: Readonly<Record<Interpolation, readonly [before: number, after: number]>> = {
  NEAREST: [TO_NEAREST, TO_NEAREST],
  BILINEAR: [0, 1],
  BICUBIC: [-1, 2],
};
