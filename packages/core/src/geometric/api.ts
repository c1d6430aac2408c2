export { GeometricOpImage, type ResamplingOptions } from "./geometric-op-image.js";
export { Interpolation } from "./interpolation.js";
