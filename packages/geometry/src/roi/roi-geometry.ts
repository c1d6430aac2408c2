import { describeValue, messageOf, param, RasterGraphError, readOptions } from "@rastergraph/core";
import { asFeatureCollection, type Feature, type FeatureCollection, type Geometry } from "../geojson.js";
import { isJstsGeometry, type JstsGeometry, jstsToGeoJson, readWkt } from "../jsts.js";
import { NOT_A_RING, type Shapes, shapesOf } from "../shapes.js";
import { maskOfOutline, ROI } from "./roi.js";

const OPTIONS = {
  antiAliasing: param.boolean("Take pixels more than half covered, and not by their top-left corner").default(true),
};

type GeometryInput = JstsGeometry | Geometry | Feature | FeatureCollection | string;

function polygonsOf(geometry: GeometryInput): Shapes {
  const refuse = (problem: string): never => {
    throw new RasterGraphError(
      "INVALID_ARGUMENT",
      `An ROIGeometry is made from polygons in JSTS, GeoJSON or WKT; ${problem}`,
    );
  };
  let parsed = geometry;
  try {
    if (typeof geometry === "string") parsed = readWkt(geometry);
  } catch (cause) {
    refuse(`the text did not parse: ${messageOf(cause)}`);
  }
  const collection = asFeatureCollection(isJstsGeometry(parsed) ? jstsToGeoJson(parsed) : parsed);
  const shapes = shapesOf(collection?.features ?? refuse(`found ${describeValue(geometry)}`));
  return shapes.pathParts.includes(NOT_A_RING) ? refuse("found a line or a point") : shapes;
}

/** Polygons in image coordinates. */
export class ROIGeometry extends ROI {
  constructor(geometry: GeometryInput, options?: { readonly antiAliasing?: boolean }) {
    const { antiAliasing } = readOptions("ROIGeometry", OPTIONS, options);
    super(maskOfOutline(polygonsOf(geometry), antiAliasing));
  }
}
