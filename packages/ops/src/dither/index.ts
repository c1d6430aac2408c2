import { ErrorDiffusionDescriptor } from "./error-diffusion.js";
import { OrderedDitherDescriptor } from "./ordered-dither.js";

export const DITHER_OPERATORS = [OrderedDitherDescriptor, ErrorDiffusionDescriptor] as const;
