import { type AffineTransform, describeValue, RasterGraphError } from "@rastergraph/core";
import { Growable, newSamples } from "@rastergraph/kernel";
import type { Feature, Geometry, Position } from "./geojson.js";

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
  readonly #coordinates = new Growable("float64");
  readonly #starts = new Growable("int32");
  readonly #shapes = new Growable("int32");
  readonly #parts = new Growable("int32");
  #start = 0;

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
    this.#starts.push(this.#coordinates.length / 2);
    return {
      count,
      coordinates: this.#coordinates.take(),
      pathStarts: this.#starts.toArray(),
      pathShapes: this.#shapes.toArray(),
      pathParts: this.#parts.toArray(),
    };
  }
}

const DEEPEST_COLLECTION = 32;

type Features = readonly Pick<Feature, "geometry">[];

/** One shape for each feature. A feature without a geometry is an empty shape. */
export function shapesOf(features: Features): Shapes {
  const builder = new ShapesBuilder();
  walkFeatures(features, builder);
  return builder.finish(features.length);
}

/** Refuses what `shapesOf` would, and copies nothing. */
export function checkGeometries(features: Features): void {
  walkFeatures(features, { vertex: () => undefined, endPath: () => undefined });
}

function walkFeatures(features: Features, builder: Pick<ShapesBuilder, "vertex" | "endPath">): void {
  let shape = 0;
  let parts = 0;
  const refuse = (expected: string, found: unknown): never => {
    throw new RasterGraphError(
      "INVALID_ARGUMENT",
      `Feature ${shape}: expected ${expected}; found ${describeValue(found)}`,
    );
  };
  const listOf = <T>(list: readonly T[]): readonly T[] => (Array.isArray(list) ? list : refuse("a list", list));
  const addPath = (positions: readonly Position[], part: number): void => {
    for (const position of listOf(positions)) {
      if (!Number.isFinite(position?.[0]) || !Number.isFinite(position[1])) refuse("a position [x, y]", position);
      builder.vertex(position[0], position[1]);
    }
    builder.endPath(shape, part);
  };
  const addPolygon = (rings: readonly (readonly Position[])[]): void => {
    for (const ring of listOf(rings)) addPath(ring, parts);
    parts++;
  };
  const addPoint = (position: Position): void => addPath(listOf(position).length > 0 ? [position] : [], NOT_A_RING);
  const addLine = (positions: readonly Position[]): void => addPath(positions, NOT_A_RING);
  const add = (geometry: Geometry | null | undefined, depth: number): void => {
    if (geometry === null) return;
    if (geometry?.type === "Polygon") addPolygon(geometry.coordinates);
    else if (geometry?.type === "MultiPolygon") listOf(geometry.coordinates).forEach(addPolygon);
    else if (geometry?.type === "LineString") addLine(geometry.coordinates);
    else if (geometry?.type === "MultiLineString") listOf(geometry.coordinates).forEach(addLine);
    else if (geometry?.type === "Point") addPoint(geometry.coordinates);
    else if (geometry?.type === "MultiPoint") listOf(geometry.coordinates).forEach(addPoint);
    else if (geometry?.type === "GeometryCollection" && depth < DEEPEST_COLLECTION) {
      for (const member of listOf(geometry.geometries)) add(member, depth + 1);
    } else refuse("a GeoJSON geometry, or null", geometry?.type ?? geometry);
  };
  for (; shape < features.length; shape++) {
    const feature = features[shape];
    if (typeof feature !== "object" || feature === null || "coordinates" in feature) refuse("a Feature", feature);
    add(feature.geometry ?? null, 0);
  }
}

/** The box round vertices `first` up to, but not including, `end`. With none, its minima are above its maxima. */
export function boxOf(coordinates: Float64Array, first = 0, end = coordinates.length / 2): Box {
  let minX = Number.POSITIVE_INFINITY;
  let minY = Number.POSITIVE_INFINITY;
  let maxX = Number.NEGATIVE_INFINITY;
  let maxY = Number.NEGATIVE_INFINITY;
  for (let i = 2 * first; i < 2 * end; i += 2) {
    const x = coordinates[i];
    const y = coordinates[i + 1];
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
  }
  return [minX, minY, maxX, maxY];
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

/** The transform leads to image coordinates. */
export function transformShapes(shapes: Shapes, [a, b, c, d, e, f]: AffineTransform, allocate = newSamples): Shapes {
  const snap = (value: number): number =>
    Math.abs(value - Math.round(value)) < SNAP_PIXELS ? Math.round(value) : value;
  const source = shapes.coordinates;
  const coordinates = allocate("float64", source.length);
  for (let i = 0; i < source.length; i += 2) {
    coordinates[i] = snap(e + a * source[i] + c * source[i + 1]);
    coordinates[i + 1] = snap(f + b * source[i] + d * source[i + 1]);
  }
  return { ...shapes, coordinates };
}
