// All of this is public.

export * from "./crs/api.js";
export type { Feature, FeatureCollection, Geometry } from "./geojson.js";
export { ROI } from "./roi/roi.js";
export { ROIGeometry, type ROIGeometryOptions } from "./roi/roi-geometry.js";
export { ROIShape, type ROIShapeOptions } from "./roi/roi-shape.js";
