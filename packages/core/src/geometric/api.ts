export { GeometricOpImage, type ResamplingOptions } from "./geometric-op-image.js";
export { Interpolation } from "./interpolation.js";
export { getRendering } from "./rendering.js";
export { defineUntiledOperator, UntiledOpImage } from "./untiled-op-image.js";
