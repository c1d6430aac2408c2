export { RasterizeDescriptor } from "./rasterize.js";
export { VectorBinarizeDescriptor } from "./vector-binarize.js";
