// Reductions take all that lies under a pixel. Its footprint is taken to be an upright box of about its size.
import { Scratch } from "@rastergraph/kernel";
import type { Rectangle } from "../image/rectangle.js";
import type { Allocator } from "../image/tile.js";
import { averageRoutine, edgesRoutine, LEAST_HALF_SIDE, SLIVER } from "./footprints-simd.js";
import type { Plane } from "./plane.js";
import type { Positions } from "./positions.js";

export type Reduction = "AVERAGE" | "MODE";

/** In the source's image coordinates, where pixel (0, 0) spans 0 to 1. NaN for a pixel that lies nowhere. */
export interface Footprint {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function overlaps({ left, top, right, bottom }: Footprint, { x, y, width, height }: Rectangle): boolean {
  return right > x && left < x + width && bottom > y && top < y + height;
}

/** The footprint of each pixel of a rectangle, row by row. */
export type Footprints = Readonly<Record<"lefts" | "tops" | "rights" | "bottoms", Float64Array>>;

/** `visit` gets the same object each time, and the pixel's index. */
export function eachFootprint(
  { lefts, tops, rights, bottoms }: Footprints,
  visit: (footprint: Footprint, index: number) => void,
): void {
  const footprint = { left: Number.NaN, top: Number.NaN, right: Number.NaN, bottom: Number.NaN };
  for (let i = 0; i < lefts.length; i++) {
    footprint.left = lefts[i];
    footprint.top = tops[i];
    footprint.right = rights[i];
    footprint.bottom = bottoms[i];
    visit(footprint, i);
  }
}

/** The lesser step to a neighbour, since the other may cross a seam of the map or lead nowhere. */
function stepAt(before: number, here: number, after: number): number {
  const back = Math.abs(here - before);
  const forth = Math.abs(here - after);
  const lesser = Math.min(back, forth);
  return lesser >= 0 ? lesser : back || forth || 0;
}

function snap(edge: number): number {
  const whole = Math.floor(edge + 0.5);
  return Math.abs(edge - whole) < SLIVER ? whole : edge;
}

/** Where footprints start and end along one axis. */
function findEdges(allocator: Allocator, positions: Float64Array, width: number, height: number): Float64Array[] {
  const [starts, ends] = [allocator.allocate("float64", width * height), allocator.allocate("float64", width * height)];
  if (allocator instanceof Scratch && allocator.simd) {
    allocator.call(edgesRoutine, positions, width, height, starts, ends);
    return [starts, ends];
  }
  const stride = width + 2;
  for (let row = 0; row < height; row++) {
    for (let out = row * width, i = (row + 1) * stride + 1; out < (row + 1) * width; out++, i++) {
      const across = stepAt(positions[i - 1], positions[i], positions[i + 1]);
      const down = stepAt(positions[i - stride], positions[i], positions[i + stride]);
      const halfSide = Math.max(LEAST_HALF_SIDE, Math.sqrt(across * across + down * down) / 2);
      starts[out] = snap(positions[i] + 0.5 - halfSide);
      ends[out] = snap(positions[i] + 0.5 + halfSide);
    }
  }
  return [starts, ends];
}

/** The positions are those of the rectangle with one more pixel on every side. */
export function findFootprints(allocator: Allocator, { xs, ys }: Positions, { width, height }: Rectangle): Footprints {
  const [[lefts, rights], [tops, bottoms]] = [xs, ys].map((axis) => findEdges(allocator, axis, width, height));
  return { lefts, tops, rights, bottoms };
}

/** Sums up valid values, each with the area that it covers. */
export interface Summary {
  add(value: number, area: number): void;
  /** Values and areas that, added to another summary, stand for all that was added to this one. */
  entries(): [value: number, area: number][];
  /** The result, or NaN if nothing was added. The summary is then empty again. */
  take(): number;
}

class Average implements Summary {
  #sum = 0;
  #area = 0;

  add(value: number, area: number): void {
    this.#sum += value * area;
    this.#area += area;
  }

  entries(): [number, number][] {
    return this.#area > 0 ? [[this.#sum / this.#area, this.#area]] : [];
  }

  take(): number {
    const mean = this.#sum / this.#area;
    this.#sum = 0;
    this.#area = 0;
    return mean;
  }
}

/** Of values with equal areas, the first to reach that area wins, as in GDAL. */
class Mode implements Summary {
  readonly #areas = new Map<number, number>();
  #leader = Number.NaN;
  #lead = 0;

  add(value: number, area: number): void {
    const total = (this.#areas.get(value) ?? 0) + area;
    this.#areas.set(value, total);
    if (total <= this.#lead) return;
    this.#leader = value;
    this.#lead = total;
  }

  entries(): [number, number][] {
    return [...this.#areas];
  }

  take(): number {
    const leader = this.#leader;
    this.#areas.clear();
    this.#leader = Number.NaN;
    this.#lead = 0;
    return leader;
  }
}

export function newSummary(reduction: Reduction): Summary {
  return reduction === "AVERAGE" ? new Average() : new Mode();
}

export function shareOf(pixel: number, start: number, end: number): number {
  return Math.min(pixel + 1, end) - Math.max(pixel, start);
}

/** Adds the part of a plane that lies in a footprint. */
export function summarize({ values, x, y, width, height }: Plane, box: Footprint, summary: Summary): void {
  const { left, top, right, bottom } = box;
  if (!(right > x && left < x + width && bottom > y && top < y + height)) return;
  // Counting from the plane's corner, in small integers, keeps the loops fast.
  const firstColumn = Math.max(0, Math.floor(left) - x) | 0;
  const endColumn = Math.min(width, Math.ceil(right) - x) | 0;
  const endRow = Math.min(height, Math.ceil(bottom) - y) | 0;
  for (let row = Math.max(0, Math.floor(top) - y) | 0; row < endRow; row++) {
    const rowShare = shareOf(y + row, top, bottom);
    for (let column = firstColumn; column < endColumn; column++) {
      const value = values[row * width + column];
      if (!Number.isNaN(value)) summary.add(value, rowShare * shareOf(x + column, left, right));
    }
  }
}

/** Fills `out` with a summary of what lies in each footprint. */
export function reduce(
  scratch: Scratch,
  method: Reduction,
  plane: Plane,
  footprints: Footprints,
  out: Float64Array,
): void {
  if (scratch.simd && method === "AVERAGE") {
    const { values, x, y, width, height } = plane;
    const { lefts, tops, rights, bottoms } = footprints;
    scratch.call(
      averageRoutine(plane.type),
      values,
      x,
      y,
      width,
      height,
      lefts,
      tops,
      rights,
      bottoms,
      out.length,
      out,
    );
    return;
  }
  const summary = newSummary(method);
  eachFootprint(footprints, (footprint, index) => {
    summarize(plane, footprint, summary);
    out[index] = summary.take();
  });
}
