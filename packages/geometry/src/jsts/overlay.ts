// Set operations on polygons.
import { messageOf, RasterGraphError } from "@rastergraph/core";
import type { Position } from "../geojson.js";
import { jstsToGeoJson, membersOf } from "../jsts.js";
import { jstsClass, type Loose } from "./loading.js";
import type { JstsCoordinate, JstsMultiPolygon, JstsPolygon } from "./types.js";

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
  return membersOf(geometry)
    .map(jstsToGeoJson)
    .flatMap((member) => (member.type === "Polygon" && member.coordinates.length > 0 ? [member.coordinates] : []));
}

/** Both must be valid. Undefined if edges lie too nearly on each other for floating point to tell where they cross. */
export function tryOverlay(name: OverlayName, a: PolygonList, b: PolygonList): PolygonList | undefined {
  const Overlay = jstsClass("operation/overlay/OverlayOp");
  try {
    return polygonsIn(Overlay[name](toJstsPolygons(a), toJstsPolygons(b)));
  } catch {
    return undefined;
  }
}

export function areValidPolygons(list: PolygonList): boolean {
  const hasProperRings = list.every((rings) => rings.every((ring) => ring.length >= 4));
  return hasProperRings && jstsClass("operation/valid/IsValidOp").isValid(toJstsPolygons(list));
}

/** Splits lines wherever they meet, and lists each edge once. It cannot go wrong by rounding, but moves the vertices. */
function snapRound(lines: Loose, bits: number): Loose {
  const envelope = lines.getEnvelopeInternal();
  const reach = Math.max(1, -envelope.getMinX(), -envelope.getMinY(), envelope.getMaxX(), envelope.getMaxY());
  const scale = 2 ** (bits - Math.ceil(Math.log2(reach)));
  const factory = newFactory();
  const scaled = membersOf(lines).map((line: Loose) => {
    const vertices = line
      .getCoordinates()
      .map(({ x, y }: JstsCoordinate) => [Math.round(x * scale), Math.round(y * scale)]);
    return factory.createLineString(toCoordinates(vertices));
  });
  const noder = new (jstsClass("noding/snapround/GeometryNoder"))(new (jstsClass("geom/PrecisionModel"))(1));
  const edges = new Map<string, Loose>();
  for (const line of noder
    .node(jstsClass("geom/util/LinearComponentExtracter").getLines(factory.createMultiLineString(scaled)))
    .toArray()) {
    const vertices: Position[] = line
      .getCoordinates()
      .map(({ x, y }: JstsCoordinate) => [Math.round(x) / scale, Math.round(y) / scale]);
    for (let i = 1; i < vertices.length; i++) {
      const ends = vertices.slice(i - 1, i + 1);
      const [from, to] = ends.map(String).sort();
      if (from !== to) edges.set(`${from} ${to}`, factory.createLineString(toCoordinates(ends)));
    }
  }
  return factory.createMultiLineString([...edges.values()]);
}

/** The bits of each coordinate that snap rounding keeps, from the first try to the last. */
const SNAP_BITS = [40, 32, 26];

/** Valid polygons from any rings, however they cross: the rings cut the plane into faces, and `isInside` picks some. */
export function fillRings(rings: PolygonList[number], isInside: (x: number, y: number) => boolean): PolygonList {
  const factory = newFactory();
  const [Union, InteriorPoint] = [jstsClass("operation/union/UnaryUnionOp"), jstsClass("algorithm/InteriorPointArea")];
  const lines = rings.filter((ring) => ring.length >= 4).map((ring) => factory.createLineString(toCoordinates(ring)));
  if (lines.length === 0) return [];
  let failure: unknown;
  for (const bits of [undefined, ...SNAP_BITS]) {
    try {
      const all = factory.createMultiLineString(lines);
      const polygonizer = new (jstsClass("operation/polygonize/Polygonizer"))();
      polygonizer.add(bits ? snapRound(all, bits) : Union.union(all));
      if (!polygonizer.getInvalidRingLines().isEmpty()) throw new Error("a face crosses itself");
      const faces = (polygonizer.getPolygons().toArray() as Loose[]).filter((face) => {
        const point = InteriorPoint.getInteriorPoint(face);
        return point && isInside(point.x, point.y);
      });
      return faces.length > 0 ? polygonsIn(Union.union(factory.createMultiPolygon(faces))) : [];
    } catch (cause) {
      failure = cause;
    }
  }
  const remedy = "To combine pixels and not outlines, first convert one ROI: new ROI(roi.getAsImage())";
  const message = `The outlines are too nearly alike to tell where they cross: ${messageOf(failure)}. ${remedy}`;
  throw new RasterGraphError("OVERLAY_FAILED", message, { cause: failure });
}
