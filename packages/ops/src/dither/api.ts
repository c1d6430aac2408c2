export { ColorCube, type ColorCubeOptions } from "./color-cube.js";
export { ErrorDiffusionDescriptor } from "./error-diffusion.js";
export { OrderedDitherDescriptor } from "./ordered-dither.js";
