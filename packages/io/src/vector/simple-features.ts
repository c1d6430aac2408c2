// GeoPackage and FlatGeobuf number their geometry types alike, as the OGC's simple features do.
import type { Geometry, Position } from "@rastergraph/geometry";
import { Damage, NeedsConversion } from "./vector-file.js";

export const POINT = 1;
export const LINE_STRING = 2;
export const POLYGON = 3;
export const MULTI_POINT = 4;
export const MULTI_LINE_STRING = 5;
export const MULTI_POLYGON = 6;
const COLLECTION = 7;
const CIRCULAR_STRING = 8;
const COMPOUND_CURVE = 9;
const CURVE_POLYGON = 10;
const MULTI_CURVE = 11;
const MULTI_SURFACE = 12;
const POLYHEDRAL_SURFACE = 15;
export const TIN = 16;
export const TRIANGLE = 17;

const DEEPEST = 16;

/** The types that are made of other geometries. Those for curves most often hold only straight lines. */
const COMPOSITES: Readonly<Record<number, readonly [type: Geometry["type"], member?: Geometry["type"]]>> = {
  [MULTI_POINT]: ["MultiPoint", "Point"],
  [MULTI_LINE_STRING]: ["MultiLineString", "LineString"],
  [MULTI_POLYGON]: ["MultiPolygon", "Polygon"],
  [COLLECTION]: ["GeometryCollection"],
  [COMPOUND_CURVE]: ["LineString", "LineString"],
  [CURVE_POLYGON]: ["Polygon", "LineString"],
  [MULTI_CURVE]: ["MultiLineString", "LineString"],
  [MULTI_SURFACE]: ["MultiPolygon", "Polygon"],
  [POLYHEDRAL_SURFACE]: ["MultiPolygon", "Polygon"],
  [TIN]: ["MultiPolygon", "Polygon"],
};

/** An empty point is stored as NaN. */
export function pointAt(position: Position | undefined): Geometry | null {
  return !position || Number.isNaN(position[0]) ? null : { type: "Point", coordinates: position };
}

export function compose(code: number, depth: number, readMembers: () => (Geometry | null)[]): Geometry {
  if (code === CIRCULAR_STRING) throw new NeedsConversion("has circular arcs", "-nlt CONVERT_TO_LINEAR ");
  if (!COMPOSITES[code]) throw new Damage(`a geometry has the unknown type ${code}`);
  if (depth >= DEEPEST) throw new Damage(`geometries are nested more than ${DEEPEST} deep`);
  const [type, memberType] = COMPOSITES[code];
  const members = readMembers().filter((member) => member !== null);
  if (type === "GeometryCollection") return { type, geometries: members };
  const parts = members.map((member) => {
    if (member.type === memberType && "coordinates" in member) return member.coordinates;
    throw new Damage(`a ${type} has a ${member.type} in it`);
  });
  // Each piece of a compound curve starts where the last one ended.
  const coordinates = type === "LineString" ? parts.flatMap((part, i): unknown[] => part.slice(Math.sign(i))) : parts;
  return { type, coordinates } as Geometry;
}
