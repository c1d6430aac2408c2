// Polygons as users give them, to and from the flat arrays that the rasteriser takes.
import { type Parameter, param, RasterGraphError, type Rectangle } from "@rastergraph/core";
import { toShared } from "@rastergraph/kernel";
import { asFeatureCollection, type Geometry, type Position } from "../geojson.js";
import type { PolygonList } from "../jsts/overlay.js";
import { isJstsGeometry, type JstsGeometry, jstsToGeoJson } from "../jsts.js";
import { toPositions } from "../packed-paths.js";
import type { FeaturesInput } from "../placement.js";
import { NOT_A_RING, type Shapes } from "../shapes.js";
import { shapesOf } from "../shapes-of-features.js";
import { readWktPolygons } from "./wkt.js";

export type PolygonsInput = JstsGeometry | FeaturesInput | Rectangle | string;

export function isRectangle(value: unknown): value is Rectangle {
  const { x, y, width, height } = Object(value) as Rectangle;
  return [x, y, width, height].every(Number.isFinite) && width >= 0 && height >= 0;
}

function toGeoJson(input: unknown): unknown {
  if (typeof input === "string") return readWktPolygons(input);
  if (isJstsGeometry(input)) return jstsToGeoJson(input);
  if (!isRectangle(input) || "type" in input) return input;
  const [left, top, right, bottom] = [input.x, input.y, input.x + input.width, input.y + input.height];
  const corners = [left, right, right, left].map((x, corner) => [x, corner < 2 ? top : bottom]);
  return { type: "Polygon", coordinates: [corners] };
}

const captured = new WeakSet<object>();

/** One shape, in memory that workers share. */
function toOneShape(geometries: readonly (Geometry | null)[]): Shapes {
  const { coordinates, pathStarts, pathShapes, pathParts } = shapesOf(geometries.map((geometry) => ({ geometry })));
  if (pathParts.includes(NOT_A_RING))
    throw new RasterGraphError("INVALID_ARGUMENT", "Only polygons enclose a region; found a line or a point");
  const shape = {
    count: 1,
    coordinates: toShared(coordinates),
    pathStarts: toShared(pathStarts),
    pathShapes: toShared(pathShapes.fill(0)),
    pathParts: toShared(pathParts),
  };
  captured.add(shape);
  return shape;
}

export function shapeOfPolygons(coordinates: PolygonList): Shapes {
  return toOneShape([{ type: "MultiPolygon", coordinates }]);
}

export function polygonsOfShape({ coordinates, pathStarts, pathParts }: Shapes): Position[][][] {
  const polygons: Position[][][] = [];
  pathParts.forEach((part, path) => {
    if (part !== pathParts[path - 1]) polygons.push([]);
    const ring = toPositions(coordinates, 2 * pathStarts[path], 2 * pathStarts[path + 1], 2);
    polygons[polygons.length - 1].push(ring);
  });
  return polygons;
}

export function geoJsonOfShape(shape: Shapes): Geometry {
  return { type: "MultiPolygon", coordinates: polygonsOfShape(shape) };
}

/** Checks vertices that were computed, and gives a shape that parameters take as it is. */
export function recapture(shape: Shapes): Shapes {
  return shapeOfPolygons(polygonsOfShape(shape));
}

export function polygonsParameter(help: string): Parameter<PolygonsInput, Shapes, true> {
  return param.custom({
    help,
    kind: "polygons",
    expects: "polygons in JSTS, GeoJSON or WKT, or { x, y, width, height }",
    save: geoJsonOfShape,
    capture: (input) => {
      if (captured.has(input as object)) return input as Shapes;
      const collection = asFeatureCollection(toGeoJson(input));
      return collection && toOneShape(collection.features.map((feature) => feature?.geometry));
    },
  });
}
