import type { Task } from "@rastergraph/core";
import { ErrorDiffusionDescriptor } from "./error-diffusion.js";
import { OrderedDitherDescriptor } from "./ordered-dither.js";

export const DITHER_OPERATORS = [OrderedDitherDescriptor, ErrorDiffusionDescriptor] as const;
export const DITHER_TASKS: readonly Task[] = [];
