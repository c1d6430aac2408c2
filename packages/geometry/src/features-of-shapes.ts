import type { FeatureCollection, Geometry, Position } from "./geojson.js";
import { toPositions } from "./packed-paths.js";
import { NOT_A_RING, type Shapes } from "./shapes.js";

function joinParts(parts: Geometry[]): Geometry | null {
  if (parts.length < 2) return parts[0] ?? null;
  const coordinates = parts.flatMap((part) => (part.type === "Polygon" ? [part.coordinates as Position[][]] : []));
  const isMixed = coordinates.length < parts.length;
  return isMixed ? { type: "GeometryCollection", geometries: parts } : { type: "MultiPolygon", coordinates };
}

/** Undoes `shapesOf`, but for the attributes. */
export function featuresOfShapes(shapes: Shapes & { readonly crs?: string }): FeatureCollection {
  const { count, coordinates, pathStarts, pathShapes, pathParts, crs } = shapes;
  const parts = Array.from({ length: count }, (): Geometry[] => []);
  let rings: Position[][] = [];
  pathParts.forEach((part, path) => {
    const positions = toPositions(coordinates, 2 * pathStarts[path], 2 * pathStarts[path + 1], 2);
    const own = parts[pathShapes[path]];
    if (part === NOT_A_RING) own.push({ type: "LineString", coordinates: positions });
    else if (part === pathParts[path - 1] && own.length > 0) rings.push(positions);
    else {
      rings = [positions];
      own.push({ type: "Polygon", coordinates: rings });
    }
  });
  return {
    type: "FeatureCollection",
    ...(crs && { crs: { type: "name", properties: { name: crs } } }),
    features: parts.map((each) => ({ type: "Feature", properties: {}, geometry: joinParts(each) })),
  };
}
