// Every jsts class that the adapter uses, by its path in the package. Importing this file loads them all.

import InteriorPointArea from "jsts/org/locationtech/jts/algorithm/InteriorPointArea.js";
import Coordinate from "jsts/org/locationtech/jts/geom/Coordinate.js";
import GeometryFactory from "jsts/org/locationtech/jts/geom/GeometryFactory.js";
import CoordinateArraySequence from "jsts/org/locationtech/jts/geom/impl/CoordinateArraySequence.js";
import LinearRing from "jsts/org/locationtech/jts/geom/LinearRing.js";
import LineString from "jsts/org/locationtech/jts/geom/LineString.js";
import MultiPolygon from "jsts/org/locationtech/jts/geom/MultiPolygon.js";
import Polygon from "jsts/org/locationtech/jts/geom/Polygon.js";
import PrecisionModel from "jsts/org/locationtech/jts/geom/PrecisionModel.js";
import LinearComponentExtracter from "jsts/org/locationtech/jts/geom/util/LinearComponentExtracter.js";
import GeometryNoder from "jsts/org/locationtech/jts/noding/snapround/GeometryNoder.js";
import OverlayOp from "jsts/org/locationtech/jts/operation/overlay/OverlayOp.js";
import Polygonizer from "jsts/org/locationtech/jts/operation/polygonize/Polygonizer.js";
import UnaryUnionOp from "jsts/org/locationtech/jts/operation/union/UnaryUnionOp.js";
import IsValidOp from "jsts/org/locationtech/jts/operation/valid/IsValidOp.js";

/** Forgets their types. The declarations of jsts do not compile, so ours must not lead a user's compiler to them. */
const untyped = <Name extends string>(classes: Record<Name, unknown>): Record<Name, unknown> => classes;

const CLASSES = untyped({
  "geom/Coordinate": Coordinate,
  "geom/GeometryFactory": GeometryFactory,
  "geom/impl/CoordinateArraySequence": CoordinateArraySequence,
  "geom/LinearRing": LinearRing,
  "geom/LineString": LineString,
  "geom/MultiPolygon": MultiPolygon,
  "geom/Polygon": Polygon,
  "algorithm/InteriorPointArea": InteriorPointArea,
  "geom/PrecisionModel": PrecisionModel,
  "geom/util/LinearComponentExtracter": LinearComponentExtracter,
  "noding/snapround/GeometryNoder": GeometryNoder,
  "operation/overlay/OverlayOp": OverlayOp,
  "operation/polygonize/Polygonizer": Polygonizer,
  "operation/union/UnaryUnionOp": UnaryUnionOp,
  "operation/valid/IsValidOp": IsValidOp,
});

export type JstsClassName = keyof typeof CLASSES;

export function importedJstsClass(name: JstsClassName): unknown {
  return CLASSES[name];
}
