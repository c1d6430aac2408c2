// Checks on JSTS geometry, by jsts itself.
import "jsts/org/locationtech/jts/geom/GeometryFactory.js";
import WKTReader from "jsts/org/locationtech/jts/io/WKTReader.js";
import WKTWriter from "jsts/org/locationtech/jts/io/WKTWriter.js";
import RelateOp from "jsts/org/locationtech/jts/operation/relate/RelateOp.js";
import IsValidOp from "jsts/org/locationtech/jts/operation/valid/IsValidOp.js";

export const fromWkt = (text) => new WKTReader().read(text);
export const toWkt = (geometry) => new WKTWriter().write(geometry);
export const haveSamePoints = (a, b) => RelateOp.equalsTopo(a, b);

/** What IsValidOp objects to, if anything. */
export function faultOf(geometry) {
  const error = new IsValidOp(geometry).getValidationError();
  return error ? `${error.toString()} in ${toWkt(geometry)}` : undefined;
}

export const totalOf = (geometries, measure) => geometries.reduce((sum, geometry) => sum + geometry[measure](), 0);
