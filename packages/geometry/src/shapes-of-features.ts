import { describeValue, RasterGraphError } from "@rastergraph/core";
import type { Feature, Geometry, Position } from "./geojson.js";
import { PackedPath } from "./packed-paths.js";
import { NOT_A_RING, type Shapes, ShapesBuilder } from "./shapes.js";

const DEEPEST_COLLECTION = 32;

type Features = readonly Pick<Feature, "geometry">[];
type Path = readonly Position[] | PackedPath;

/** One shape for each feature. A feature without a geometry is an empty shape. */
export function shapesOf(features: Features): Shapes {
  let vertices = 0;
  walkPaths(features, (path, shape) => {
    checkPositions(path, shape);
    // One more, in case it has to be closed.
    vertices += path.length + 1;
  });
  const builder = new ShapesBuilder(vertices);
  walkPaths(features, (path, shape, part) => {
    builder.vertices(path.length, (coordinates, start) => {
      if (path instanceof PackedPath) copyPacked(path, coordinates, start);
      else copyPositions(path, coordinates, start);
    });
    builder.endPath(shape, part);
  });
  return builder.finish(features.length);
}

/** Refuses what `shapesOf` would, and copies nothing. */
export function checkGeometries(features: Features): void {
  walkPaths(features, checkPositions);
}

function copyPositions(positions: readonly Position[], coordinates: Float64Array, start: number): void {
  for (let i = 0; i < positions.length; i++) {
    coordinates[start + 2 * i] = positions[i][0];
    coordinates[start + 2 * i + 1] = positions[i][1];
  }
}

function copyPacked(path: PackedPath, coordinates: Float64Array, start: number): void {
  const { numbers, length, dimensions } = path;
  for (let i = 0, from = path.start; i < length; i++, from += dimensions) {
    coordinates[start + 2 * i] = numbers[from];
    coordinates[start + 2 * i + 1] = numbers[from + 1];
  }
}

function checkPositions(path: Path, shape: number): void {
  if (path instanceof PackedPath) return;
  for (let i = 0; i < path.length; i++) {
    const position = path[i];
    if (!Number.isFinite(position?.[0]) || !Number.isFinite(position[1])) refuse(shape, "a position [x, y]", position);
  }
}

function refuse(shape: number, expected: string, found: unknown): never {
  const described = describeValue(Array.isArray(found) ? found.map(unpacked) : unpacked(found));
  throw new RasterGraphError("INVALID_ARGUMENT", `Feature ${shape}: expected ${expected}; found ${described}`);
}

/** Wherever a packed path is not wanted as a path, it must act as the list that it stands for. */
function unpacked<T>(value: T): T {
  return value instanceof PackedPath ? (value.toJSON() as T) : value;
}

function walkPaths(features: Features, visit: (path: Path, shape: number, part: number) => void): void {
  let shape = 0;
  let parts = 0;
  const listOf = <T>(list: readonly T[]): readonly T[] =>
    Array.isArray(list) || list instanceof PackedPath ? unpacked(list) : refuse(shape, "a list", list);
  const addPath = (path: Path, part: number): void =>
    visit(path instanceof PackedPath ? path : listOf(path), shape, part);
  const addPolygon = (rings: readonly Path[]): void => {
    for (const ring of listOf(rings)) addPath(ring, parts);
    parts++;
  };
  const addPoint = (position: Position): void => addPath(listOf(position).length > 0 ? [position] : [], NOT_A_RING);
  const addLine = (path: Path): void => addPath(path, NOT_A_RING);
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
    } else refuse(shape, "a GeoJSON geometry, or null", geometry?.type ?? geometry);
  };
  for (; shape < features.length; shape++) {
    const feature = features[shape];
    if (typeof feature !== "object" || feature === null || "coordinates" in feature)
      refuse(shape, "a Feature", feature);
    add(feature.geometry ?? null, 0);
  }
}
