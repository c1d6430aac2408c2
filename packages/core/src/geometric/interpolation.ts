import { type DataType, isFloat, type SampleArray, type Scratch } from "@rastergraph/kernel";
import { areaOf, type Rectangle } from "../image/rectangle.js";
import { type Tile, tileOfSamples } from "../image/tile.js";
import { blendRoutine, gatherRoutine, nearestRoutine } from "./interpolation-simd.js";
import type { Plane, PlaneType } from "./plane.js";
import { type Positions, TO_NEAREST } from "./positions.js";

/** How a value is found between the centres of pixels. */
export const Interpolation = Object.freeze({ NEAREST: "NEAREST", BILINEAR: "BILINEAR", BICUBIC: "BICUBIC" } as const);
export type Interpolation = keyof typeof Interpolation;

/** For `Envelope.toPixels`: how far before and after a position each method reads. */
export const REACH: Readonly<Record<Interpolation, readonly [before: number, after: number]>> = {
  NEAREST: [TO_NEAREST, TO_NEAREST],
  BILINEAR: [0, 1],
  BICUBIC: [-1, 2],
};

/** Sets the index in `window` of each position's nearest pixel, or -1. Returns whether every position has one. */
function findNearest(scratch: Scratch, { xs, ys }: Positions, window: Rectangle, indices: Int32Array): boolean {
  const { x: left, y: top, width } = window;
  if (scratch.simd) return scratch.call(nearestRoutine, xs, ys, xs.length, left, top, width, indices) === 0;
  for (let i = 0; i < xs.length; i++) {
    const column = Math.floor(xs[i] + TO_NEAREST) - left;
    indices[i] = Number.isNaN(column) ? -1 : (Math.floor(ys[i] + TO_NEAREST) - top) * width + column;
  }
  return !indices.includes(-1);
}

/** The samples at some indices. For -1 a float type gives NaN, and the others 0. */
function gather<T extends DataType>(
  scratch: Scratch,
  type: T,
  samples: SampleArray,
  indices: Int32Array,
): SampleArray<T> {
  const out = scratch.allocate(type, indices.length);
  if (scratch.simd) scratch.call(gatherRoutine(type), samples, indices, indices.length, out);
  else for (let i = 0; i < indices.length; i++) out[i] = indices[i] < 0 ? Number.NaN : samples[indices[i]];
  return out;
}

/** The nearest pixel of the source for each pixel of a rectangle. */
export function pick(scratch: Scratch, rect: Rectangle, source: Tile, positions: Positions): Tile {
  const { dataType } = source;
  const indices = scratch.allocate("int32", areaOf(rect));
  const needsNoMask = findNearest(scratch, positions, source, indices) || isFloat(dataType);
  const bands = source.bands.map((samples) => gather(scratch, dataType, samples, indices));
  const everywhere = needsNoMask ? undefined : scratch.allocate("uint8", areaOf(source)).fill(1);
  const masks = source.masks.map((mask = everywhere) => mask && gather(scratch, "uint8", mask, indices));
  return tileOfSamples(rect, dataType, bands, masks);
}

/** Beyond the plane, its edge is repeated. */
function valueAt({ values, x, y, width, height }: Plane, column: number, row: number): number {
  return values[Math.max(0, Math.min(height - 1, row - y)) * width + Math.max(0, Math.min(width - 1, column - x))];
}

/** Valid pixels share the weight of the others. */
function bilinearAmongGaps(plane: Plane, x: number, y: number): number {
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

const linear = (a: number, b: number, t: number): number => a + t * (b - a);

function bilinear(plane: Plane, x: number, y: number): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const above = linear(valueAt(plane, column, row), valueAt(plane, column + 1, row), x - column);
  const below = linear(valueAt(plane, column, row + 1), valueAt(plane, column + 1, row + 1), x - column);
  return linear(above, below, y - row);
}

/** Keys' cubic with a = -1/2 (Catmull-Rom), at a share `t` of the way from `b` to `c`. */
function cubic(a: number, b: number, c: number, d: number, t: number): number {
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

function cubicAlongRow(plane: Plane, column: number, row: number, t: number): number {
  const a = valueAt(plane, column - 1, row);
  return cubic(a, valueAt(plane, column, row), valueAt(plane, column + 1, row), valueAt(plane, column + 2, row), t);
}

function bicubic(plane: Plane, x: number, y: number): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  return cubic(
    cubicAlongRow(plane, column, row - 1, x - column),
    cubicAlongRow(plane, column, row, x - column),
    cubicAlongRow(plane, column, row + 1, x - column),
    cubicAlongRow(plane, column, row + 2, x - column),
    y - row,
  );
}

export type Blend = Exclude<Interpolation, "NEAREST">;

export const isBlend = (method: string): method is Blend => method === "BILINEAR" || method === "BICUBIC";

/** A gap keeps its shape: the result is no-data just where the nearest pixel is. */
function blendAt(method: Blend, plane: Plane, x: number, y: number): number {
  if (Number.isNaN(x)) return x;
  const nearest = valueAt(plane, Math.floor(x + TO_NEAREST), Math.floor(y + TO_NEAREST));
  if (Number.isNaN(nearest)) return nearest;
  const value = method === "BILINEAR" ? bilinear(plane, x, y) : bicubic(plane, x, y);
  // Some cubic weights are negative, so sharing them out around a gap could overshoot without bound.
  return Number.isNaN(value) ? bilinearAmongGaps(plane, x, y) : value;
}

/** Fills `out`, whose samples are of `type`, with the plane's values at some positions. */
export function blend(
  scratch: Scratch,
  method: Blend,
  plane: Plane,
  { xs, ys }: Positions,
  type: PlaneType,
  out: SampleArray,
): void {
  if (!scratch.simd) {
    for (let i = 0; i < out.length; i++) out[i] = blendAt(method, plane, xs[i], ys[i]);
    return;
  }
  const { values, x, y, width, height } = plane;
  const skipped = scratch.allocate("int32", out.length);
  const routine = blendRoutine(`${method} ${plane.type} ${type}`);
  const count = scratch.call(routine, values, x, y, width, height, xs, ys, out.length, out, skipped);
  for (let pair = 0; pair < count; pair++) {
    const end = Math.min(out.length, skipped[pair] + 2);
    for (let i = skipped[pair]; i < end; i++) out[i] = blendAt(method, plane, xs[i], ys[i]);
  }
}
