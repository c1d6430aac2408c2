import type { Task } from "@rastergraph/core";
import { contourBandsTask } from "./bands.js";
import { ContourDescriptor } from "./contour.js";
import { contourLinesTask } from "./lines.js";

export const CONTOUR_OPERATORS = [ContourDescriptor] as const;
export const CONTOUR_TASKS: readonly Task[] = [contourLinesTask, contourBandsTask];
