// Set operations on polygons.
import { messageOf, RasterGraphError } from "@rastergraph/core";
import type { Position } from "../geojson.js";
import { jstsToGeoJson } from "../jsts.js";
import { jstsClass, type Loose } from "./loading.js";
import type { JstsMultiPolygon, JstsPolygon } from "./types.js";

/** For each polygon, its rings, which are closed. */
export type PolygonList = readonly (readonly (readonly Position[])[])[];

export type OverlayName = "union" | "intersection" | "difference" | "symDifference";

const newFactory = (): Loose => new (jstsClass("geom/GeometryFactory"))();

function toCoordinates(ring: readonly Position[]): Loose[] {
  const Coordinate = jstsClass("geom/Coordinate");
  return ring.map(([x, y]) => new Coordinate(x, y));
}

/** A Polygon if there is just one. */
export function toJstsPolygons(list: PolygonList): JstsPolygon | JstsMultiPolygon {
  const factory = newFactory();
  const polygons = list.map((rings) => {
    const [shell, ...holes] = rings.map((ring) => factory.createLinearRing(toCoordinates(ring)));
    return factory.createPolygon(shell, holes);
  });
  return polygons.length === 1 ? polygons[0] : factory.createMultiPolygon(polygons);
}

/** Where polygons only touch, a result has lines and points, which enclose nothing. */
function polygonsIn(geometry: Loose): PolygonList {
  const members = Array.from({ length: geometry?.getNumGeometries() ?? 0 }, (_, i) => geometry.getGeometryN(i));
  return members
    .map(jstsToGeoJson)
    .flatMap((member) => (member.type === "Polygon" && member.coordinates.length > 0 ? [member.coordinates] : []));
}

function reportingFailure(compute: () => PolygonList): PolygonList {
  try {
    return compute();
  } catch (cause) {
    const remedy = "To combine pixels and not outlines, first convert one ROI: new ROI(roi.getAsImage())";
    const message = `The outlines are too nearly alike to tell where they cross: ${messageOf(cause)}. ${remedy}`;
    throw new RasterGraphError("OVERLAY_FAILED", message, { cause });
  }
}

/** Both must be valid. */
export function overlayPolygons(name: OverlayName, a: PolygonList, b: PolygonList): PolygonList {
  const Overlay = jstsClass("operation/overlay/snap/SnapIfNeededOverlayOp");
  return reportingFailure(() => polygonsIn(Overlay[name](toJstsPolygons(a), toJstsPolygons(b))));
}

export function areValidPolygons(list: PolygonList): boolean {
  const hasProperRings = list.every((rings) => rings.every((ring) => ring.length >= 4));
  return hasProperRings && jstsClass("operation/valid/IsValidOp").isValid(toJstsPolygons(list));
}

/** Valid polygons from any rings, however they cross: the rings cut the plane into faces, and `isInside` picks some. */
export function fillRings(rings: PolygonList[number], isInside: (x: number, y: number) => boolean): PolygonList {
  const factory = newFactory();
  const [Union, InteriorPoint] = [jstsClass("operation/union/UnaryUnionOp"), jstsClass("algorithm/InteriorPointArea")];
  const polygonizer = new (jstsClass("operation/polygonize/Polygonizer"))();
  const lines = rings.filter((ring) => ring.length >= 4).map((ring) => factory.createLineString(toCoordinates(ring)));
  if (lines.length === 0) return [];
  return reportingFailure(() => {
    polygonizer.add(Union.union(factory.createMultiLineString(lines)));
    const faces = (polygonizer.getPolygons().toArray() as Loose[]).filter((face) => {
      const { x, y } = InteriorPoint.getInteriorPoint(face);
      return isInside(x, y);
    });
    return faces.length > 0 ? polygonsIn(Union.union(factory.createMultiPolygon(faces))) : [];
  });
}
