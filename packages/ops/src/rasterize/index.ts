import type { Task } from "@rastergraph/core";
import { BurnedShapes } from "./burned-shapes.js";
import { RasterizeDescriptor } from "./rasterize.js";
import { VectorBinarizeDescriptor } from "./vector-binarize.js";

export const RASTERIZE_OPERATORS = [RasterizeDescriptor, BurnedShapes, VectorBinarizeDescriptor] as const;
export const RASTERIZE_TASKS: readonly Task[] = [];
