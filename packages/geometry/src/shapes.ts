import type { AffineTransform } from "@rastergraph/core";
import { Growable, newSamples } from "@rastergraph/kernel";

/** In `pathParts`: a line or point, which encloses nothing. */
export const NOT_A_RING = -1;

/**
 * Geometries as flat arrays, which cross threads as they are. A shape is any number of paths, and paths are in the
 * order of their shapes. The rings of one part combine by the even-odd rule, and a shape is the union of its parts.
 */
export interface Shapes {
  readonly count: number;
  /** x, y, x, y… A ring repeats its first vertex, and a point is a path of two equal vertices. */
  readonly coordinates: Float64Array;
  /** The first vertex of each path, and then the number of vertices. */
  readonly pathStarts: Int32Array;
  readonly pathShapes: Int32Array;
  readonly pathParts: Int32Array;
}

export type Box = readonly [minX: number, minY: number, maxX: number, maxY: number];

export class ShapesBuilder {
  readonly #coordinates: Growable<"float64">;
  readonly #starts = new Growable("int32");
  readonly #shapes = new Growable("int32");
  readonly #parts = new Growable("int32");
  #start = 0;

  /** Knowing about how many vertices will come saves copying them. */
  constructor(vertices?: number) {
    this.#coordinates = new Growable("float64", vertices && 2 * vertices);
  }

  /** Adds vertices, and lets `fill` write their coordinates from `start` on. */
  vertices(count: number, fill: (coordinates: Float64Array, start: number) => void): void {
    const coordinates = this.#coordinates;
    fill(coordinates.reserve(coordinates.length + 2 * count), coordinates.length);
    coordinates.length += 2 * count;
  }

  vertex(x: number, y: number): void {
    this.#coordinates.push(x);
    this.#coordinates.push(y);
  }

  /** Ends the path of the vertices since the last one, and closes it if it is a ring. */
  endPath(shape: number, part: number): void {
    const { items, length } = this.#coordinates;
    const start = this.#start;
    if (length === start) return;
    const isOpen = items[start] !== items[length - 2] || items[start + 1] !== items[length - 1];
    if (length - start === 2 || (part !== NOT_A_RING && isOpen)) this.vertex(items[start], items[start + 1]);
    this.#starts.push(start / 2);
    this.#shapes.push(shape);
    this.#parts.push(part);
    this.#start = this.#coordinates.length;
  }

  finish(count: number): Shapes {
    const coordinates = this.#coordinates;
    this.#starts.push(coordinates.length / 2);
    return {
      count,
      coordinates: coordinates.length >= 0.8 * coordinates.items.length ? coordinates.view() : coordinates.toArray(),
      pathStarts: this.#starts.toArray(),
      pathShapes: this.#shapes.toArray(),
      pathParts: this.#parts.toArray(),
    };
  }
}

/** Widens the box at `at` to hold the points from `start` up to `end`. The corners of boxes will do as points. */
export function widenBox(boxes: Float64Array, at: number, points: Float64Array, start: number, end: number): void {
  let minX = boxes[at];
  let minY = boxes[at + 1];
  let maxX = boxes[at + 2];
  let maxY = boxes[at + 3];
  for (let i = start; i < end; i += 2) {
    const x = points[i];
    const y = points[i + 1];
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
  }
  boxes[at] = minX;
  boxes[at + 1] = minY;
  boxes[at + 2] = maxX;
  boxes[at + 3] = maxY;
}

export function setBox(boxes: Float64Array, at: number, points: Float64Array, start: number, end: number): void {
  boxes[at] = boxes[at + 1] = Number.POSITIVE_INFINITY;
  boxes[at + 2] = boxes[at + 3] = Number.NEGATIVE_INFINITY;
  widenBox(boxes, at, points, start, end);
}

/** V8 optimises a function that is called often better than one that stays in a single long loop. */
const NUMBERS_AT_ONCE = 2 ** 10;

const measuredBox = new Float64Array(4);

/** Without any vertex, its minima are above its maxima. */
export function boxOf(coordinates: Float64Array): Box {
  setBox(measuredBox, 0, coordinates, 0, 0);
  for (let start = 0; start < coordinates.length; start += NUMBERS_AT_ONCE)
    widenBox(measuredBox, 0, coordinates, start, Math.min(coordinates.length, start + NUMBERS_AT_ONCE));
  return [measuredBox[0], measuredBox[1], measuredBox[2], measuredBox[3]];
}

export function boxesMeet(a: Box, b: Box): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/** Replaces each path by any number of others. */
export function mapPaths(shapes: Shapes, replace: (path: Float64Array) => readonly ArrayLike<number>[]): Shapes {
  const { coordinates, pathStarts, pathShapes, pathParts } = shapes;
  const builder = new ShapesBuilder();
  for (let path = 0; path < pathShapes.length; path++) {
    const vertices = coordinates.subarray(2 * pathStarts[path], 2 * pathStarts[path + 1]);
    for (const replacement of replace(vertices)) {
      for (let i = 0; i < replacement.length; i += 2) builder.vertex(replacement[i], replacement[i + 1]);
      builder.endPath(pathShapes[path], pathParts[path]);
    }
  }
  return builder.finish(shapes.count);
}

/** Vertices that belong on pixel edges come out of a transform this far off, or less. */
const SNAP_PIXELS = 1e-8;

function snap(value: number): number {
  // Math.round is slow, and needed only for the sign of a zero.
  return Math.abs(value - Math.floor(value + 0.5)) < SNAP_PIXELS ? Math.round(value) : value;
}

function transformPoints(source: Float64Array, target: Float64Array, start: number, transform: AffineTransform): void {
  const [a, b, c, d, e, f] = transform;
  const end = Math.min(source.length, start + NUMBERS_AT_ONCE);
  for (let i = start; i < end; i += 2) {
    target[i] = snap(e + a * source[i] + c * source[i + 1]);
    target[i + 1] = snap(f + b * source[i] + d * source[i + 1]);
  }
}

/** The transform leads to image coordinates. */
export function transformShapes(shapes: Shapes, transform: AffineTransform, allocate = newSamples): Shapes {
  const coordinates = allocate("float64", shapes.coordinates.length);
  for (let start = 0; start < coordinates.length; start += NUMBERS_AT_ONCE)
    transformPoints(shapes.coordinates, coordinates, start, transform);
  return { ...shapes, coordinates };
}
