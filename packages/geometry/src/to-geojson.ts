import { describeValue, type Layout, RasterGraphError, RenderedOp } from "@rastergraph/core";
import type { Feature, FeatureCollection, Geometry, Position } from "./geojson.js";
import { isJstsGeometry, type JstsGeometry, jstsToGeoJson } from "./jsts.js";
import { toPositions } from "./packed-paths.js";
import {
  CONTOUR_BANDS,
  CONTOUR_LINES,
  crsMemberOf,
  moveToMap,
  type PathRole,
  REGION_POLYGONS,
  type Tracing,
} from "./to-map.js";

function tracingOf(geometry: JstsGeometry): Tracing {
  if (geometry.getGeometryType().endsWith("LineString")) return CONTOUR_LINES;
  const data = Object(geometry.getUserData());
  return "min" in data && "max" in data ? CONTOUR_BANDS : REGION_POLYGONS;
}

function onMap(geometry: Geometry, layout: Layout, offset: number): Geometry {
  const move = (positions: readonly Position[], role: PathRole = "line"): Position[] => {
    const path = new Float64Array(2 * positions.length);
    for (let i = 0; i < positions.length; i++) [path[2 * i], path[2 * i + 1]] = positions[i];
    moveToMap(path, role, layout, offset);
    return toPositions(path, 0, path.length, 2);
  };
  const movePolygon = (rings: readonly (readonly Position[])[]): Position[][] =>
    rings.map((ring, index) => move(ring, index === 0 ? "shell" : "hole"));
  switch (geometry.type) {
    case "Point":
      return geometry.coordinates.length > 0 ? { ...geometry, coordinates: move([geometry.coordinates])[0] } : geometry;
    case "MultiPoint":
    case "LineString":
      return { ...geometry, coordinates: move(geometry.coordinates) };
    case "MultiLineString":
      return { ...geometry, coordinates: geometry.coordinates.map((line) => move(line)) };
    case "Polygon":
      return { ...geometry, coordinates: movePolygon(geometry.coordinates) };
    case "MultiPolygon":
      return { ...geometry, coordinates: geometry.coordinates.map(movePolygon) };
    case "GeometryCollection":
      return { ...geometry, geometries: geometry.geometries.map((member) => onMap(member, layout, offset)) };
  }
}

/**
 * The geometries of Contour or Vectorize in the node's map coordinates. Lines get a `level`, filled bands a `min` and a
 * `max`, and all else a `value`. Contours pass through pixel centres, and the rest follow pixel edges.
 */
export function toGeoJSON(geometries: Iterable<JstsGeometry>, node: RenderedOp): FeatureCollection {
  const refuse = (expected: string, found: unknown): never => {
    throw new RasterGraphError("INVALID_ARGUMENT", `toGeoJSON: expected ${expected}; found ${describeValue(found)}`);
  };
  if (!(Symbol.iterator in Object(geometries))) refuse("a list of JSTS geometries", geometries);
  if (!(node instanceof RenderedOp)) refuse("the node that the geometries came from", node);
  const { layout } = node;
  const features = Array.from(geometries, (geometry): Feature => {
    if (!isJstsGeometry(geometry)) refuse("a JSTS geometry", geometry);
    const { offset, propertiesOf } = tracingOf(geometry);
    const properties = propertiesOf(geometry.getUserData());
    return { type: "Feature", properties, geometry: onMap(jstsToGeoJson(geometry), layout, offset) };
  });
  const crs = layout.geoTransform && layout.crs;
  return { type: "FeatureCollection", ...(crs && { crs: crsMemberOf(crs) }), features };
}
