import type { Task } from "@rastergraph/core";

export const CONTOUR_OPERATORS = [] as const;
export const CONTOUR_TASKS: readonly Task[] = [];
