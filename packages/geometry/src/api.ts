// All of this is public.

export * from "./crs/api.js";
export type { Feature, FeatureCollection, Geometry } from "./geojson.js";
export type { JstsGeometry, JstsLineString, JstsMultiPolygon, JstsPolygon } from "./jsts.js";
export { ROI, roiParameter } from "./roi/roi.js";
export { ROIGeometry, type ROIGeometryOptions } from "./roi/roi-geometry.js";
export { ROIShape, type ROIShapeOptions } from "./roi/roi-shape.js";
export { toGeoJSON } from "./to-geojson.js";
export type { ContourBand } from "./to-map.js";
