// Workers and the command load all of this, so nothing here may import jsts/classes.ts.
export * from "./coverage/rasterizer.js";
export * from "./coverage/shape-index.js";
export * from "./crs/index.js";
export * from "./features-of-shapes.js";
export * from "./geojson.js";
export * from "./jsts/loading.js";
export * from "./jsts/unpack.js";
export * from "./jsts.js";
export * from "./packed.js";
export * from "./placement.js";
export * from "./roi/masks.js";
export type { PolygonsInput } from "./roi/polygons.js";
export { ROI, roiParameter } from "./roi/roi.js";
export { ROIShape } from "./roi/roi-shape.js";
export * from "./roi/roi-spans.js";
export * from "./roi/saved-rois.js";
export * from "./shapes.js";
export * from "./to-map.js";
