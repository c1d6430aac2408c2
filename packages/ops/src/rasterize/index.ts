import type { Task } from "@rastergraph/core";
import { ROI_OPERATORS } from "@rastergraph/geometry";
import { BurnedShapes } from "./burned-shapes.js";
import { RasterizeDescriptor } from "./rasterize.js";

export const RASTERIZE_OPERATORS = [RasterizeDescriptor, BurnedShapes, ...ROI_OPERATORS] as const;
export const RASTERIZE_TASKS: readonly Task[] = [];
