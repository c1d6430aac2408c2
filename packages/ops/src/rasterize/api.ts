export { CombineMasksDescriptor, ThresholdMaskDescriptor, VectorBinarizeDescriptor } from "@rastergraph/geometry";
export { RasterizeDescriptor } from "./rasterize.js";
