// Every jsts class that the adapter uses, by its path in the package. Importing this file loads them all.

import InteriorPointArea from "jsts/org/locationtech/jts/algorithm/InteriorPointArea.js";
import Coordinate from "jsts/org/locationtech/jts/geom/Coordinate.js";
import GeometryFactory from "jsts/org/locationtech/jts/geom/GeometryFactory.js";
import CoordinateArraySequence from "jsts/org/locationtech/jts/geom/impl/CoordinateArraySequence.js";
import LinearRing from "jsts/org/locationtech/jts/geom/LinearRing.js";
import LineString from "jsts/org/locationtech/jts/geom/LineString.js";
import MultiPolygon from "jsts/org/locationtech/jts/geom/MultiPolygon.js";
import Polygon from "jsts/org/locationtech/jts/geom/Polygon.js";
import SnapIfNeededOverlayOp from "jsts/org/locationtech/jts/operation/overlay/snap/SnapIfNeededOverlayOp.js";
import Polygonizer from "jsts/org/locationtech/jts/operation/polygonize/Polygonizer.js";
import UnaryUnionOp from "jsts/org/locationtech/jts/operation/union/UnaryUnionOp.js";
import IsValidOp from "jsts/org/locationtech/jts/operation/valid/IsValidOp.js";

const CLASSES = {
  "geom/Coordinate": Coordinate,
  "geom/GeometryFactory": GeometryFactory,
  "geom/impl/CoordinateArraySequence": CoordinateArraySequence,
  "geom/LinearRing": LinearRing,
  "geom/LineString": LineString,
  "geom/MultiPolygon": MultiPolygon,
  "geom/Polygon": Polygon,
  "algorithm/InteriorPointArea": InteriorPointArea,
  "operation/overlay/snap/SnapIfNeededOverlayOp": SnapIfNeededOverlayOp,
  "operation/polygonize/Polygonizer": Polygonizer,
  "operation/union/UnaryUnionOp": UnaryUnionOp,
  "operation/valid/IsValidOp": IsValidOp,
};

export type JstsClassName = keyof typeof CLASSES;

export function importedJstsClass(name: JstsClassName): unknown {
  return CLASSES[name];
}
