import { type Point, type Rectangle, rectangleBetween } from "../image/rectangle.js";
import type { Footprint } from "./footprints.js";
import type { Positions } from "./positions.js";

export type PointMap = (x: number, y: number) => Point | undefined;

/** Grows to hold what it is given. NaN is ignored. */
export class Envelope {
  left = Number.POSITIVE_INFINITY;
  top = Number.POSITIVE_INFINITY;
  right = Number.NEGATIVE_INFINITY;
  bottom = Number.NEGATIVE_INFINITY;

  get isEmpty(): boolean {
    return this.left > this.right || this.top > this.bottom;
  }

  add(x: number, y: number): void {
    if (x < this.left) this.left = x;
    if (x > this.right) this.right = x;
    if (y < this.top) this.top = y;
    if (y > this.bottom) this.bottom = y;
  }

  addPoint({ x, y }: Point): void {
    this.add(x, y);
  }

  addPixelsUnder({ left, top, right, bottom }: Footprint): void {
    this.add(left, top);
    this.add(Math.ceil(right) - 1, Math.ceil(bottom) - 1);
  }

  addPositions({ xs, ys }: Positions): void {
    for (let i = 0; i < xs.length; i++) if (!Number.isNaN(xs[i])) this.add(xs[i], ys[i]);
  }

  /** The pixels from the one that holds the first position to the one that holds the last, once both are shifted. */
  toPixels(shiftFirst: number, shiftLast: number): Rectangle {
    if (this.isEmpty) return rectangleBetween(0, 0, 0, 0);
    const [left, top] = [this.left, this.top].map((first) => Math.floor(first + shiftFirst) + 0);
    const [right, bottom] = [this.right, this.bottom].map((last) => Math.floor(last + shiftLast) + 1);
    return rectangleBetween(left, top, right, bottom);
  }
}

/** The images of `steps + 1` by `steps + 1` evenly spaced points of a rectangle, row by row. */
export function mapLattice(map: PointMap, { x, y, width, height }: Rectangle, steps: number): (Point | undefined)[][] {
  const shares = Array.from({ length: steps + 1 }, (_, step) => step / steps);
  return shares.map((down) => shares.map((across) => map(x + across * width, y + down * height)));
}

const LATTICE_STEPS = 64;

/** Where the whole pixels of a rectangle go, judged from a lattice. It is widened by one step for what lies between. */
export function estimateEnvelope(map: PointMap, rect: Rectangle): Envelope {
  const envelope = new Envelope();
  const edges = { ...rect, x: rect.x - 0.5, y: rect.y - 0.5 };
  for (const point of mapLattice(map, edges, LATTICE_STEPS).flat()) if (point) envelope.add(point.x, point.y);
  if (envelope.isEmpty) return envelope;
  const { left, top, right, bottom } = envelope;
  const [across, down] = [(right - left) / LATTICE_STEPS, (bottom - top) / LATTICE_STEPS];
  envelope.add(left - across, top - down);
  envelope.add(right + across, bottom + down);
  return envelope;
}
