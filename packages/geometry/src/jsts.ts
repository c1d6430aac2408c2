// With the files in jsts/, the only code that touches jsts, whose own types are too loose to use directly.
// Importing it loads nothing of jsts. To use another class, list it in jsts/classes.ts and ask `jstsClass` for it.
import type { Geometry, Position } from "./geojson.js";
import type { Loose } from "./jsts/loading.js";
import type { JstsGeometry, JstsLineString } from "./jsts/types.js";

export type * from "./jsts/types.js";

export function isJstsGeometry(value: unknown): value is JstsGeometry {
  return typeof (value as JstsGeometry | undefined)?.getGeometryType === "function";
}

function positionsOf(line: Pick<JstsLineString, "getCoordinateSequence">): Position[] {
  const sequence = line.getCoordinateSequence();
  return Array.from({ length: sequence.size() }, (_, i) => [sequence.getX(i), sequence.getY(i)]);
}

function coordinatesOf(geometry: Loose): Loose {
  const type = geometry.getGeometryType();
  if (geometry.isEmpty()) return [];
  if (type === "Point") return positionsOf(geometry)[0];
  if (type.startsWith("Multi")) return membersOf(geometry).map(coordinatesOf);
  if (type !== "Polygon") return positionsOf(geometry);
  const holes = Array.from({ length: geometry.getNumInteriorRing() }, (_, i) => geometry.getInteriorRingN(i));
  return [geometry.getExteriorRing(), ...holes].map(positionsOf);
}

export function membersOf(collection: Loose): JstsGeometry[] {
  return Array.from({ length: collection.getNumGeometries() }, (_, i) => collection.getGeometryN(i));
}

/** Unlike jsts's own writer, it makes no `Coordinate` objects, and takes a LinearRing. */
export function jstsToGeoJson(geometry: JstsGeometry): Geometry {
  const type = geometry.getGeometryType();
  if (type === "GeometryCollection") return { type, geometries: membersOf(geometry).map(jstsToGeoJson) };
  return { type: type === "LinearRing" ? "LineString" : type, coordinates: coordinatesOf(geometry) } as Geometry;
}
