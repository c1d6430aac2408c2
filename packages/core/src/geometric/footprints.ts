// Reductions take all that lies under a pixel. Its footprint is taken to be an upright box of about its size.
import type { Rectangle } from "../image/rectangle.js";
import type { Plane } from "./interpolation.js";
import type { SourceRow } from "./source-row.js";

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

/** The lesser step to a neighbour, since the other may cross a seam of the map or lead nowhere. */
function stepAt(before: number, here: number, after: number): number {
  const back = Math.abs(here - before);
  const forth = Math.abs(after - here);
  return (back < forth || Number.isNaN(forth) ? back : forth) || 0;
}

/** Rounding must not give a footprint a sliver of the next pixel. */
function snap(edge: number): number {
  const whole = Math.round(edge);
  return Math.abs(edge - whole) < 1e-6 ? whole : edge;
}

const LEAST_HALF_SIDE = 1e-4;

function halfSide(above: Float64Array, here: Float64Array, below: Float64Array, i: number): number {
  const across = stepAt(here[i - 1], here[i], here[i + 1]);
  const down = stepAt(above[i], here[i], below[i]);
  return Math.max(LEAST_HALF_SIDE, Math.sqrt(across * across + down * down) / 2);
}

/** Sets `box` to the footprint of pixel `i` of the middle row. */
export function findFootprint(above: SourceRow, here: SourceRow, below: SourceRow, i: number, box: Footprint): void {
  const halfWidth = halfSide(above.xs, here.xs, below.xs, i);
  const halfHeight = halfSide(above.ys, here.ys, below.ys, i);
  box.left = snap(here.xs[i] + 0.5 - halfWidth);
  box.right = snap(here.xs[i] + 0.5 + halfWidth);
  box.top = snap(here.ys[i] + 0.5 - halfHeight);
  box.bottom = snap(here.ys[i] + 0.5 + halfHeight);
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

/** Adds the part of a plane that lies in a footprint. */
export function summarize({ values, x, y, width, height }: Plane, box: Footprint, summary: Summary): void {
  const { left, top, right, bottom } = box;
  const firstColumn = Math.max(x, Math.floor(left));
  const endColumn = Math.min(x + width, right);
  const endRow = Math.min(y + height, bottom);
  for (let row = Math.max(y, Math.floor(top)); row < endRow; row++) {
    const rowShare = Math.min(row + 1, bottom) - Math.max(row, top);
    const start = (row - y) * width - x;
    for (let column = firstColumn; column < endColumn; column++) {
      const value = values[start + column];
      if (!Number.isNaN(value)) summary.add(value, rowShare * (Math.min(column + 1, right) - Math.max(column, left)));
    }
  }
}
