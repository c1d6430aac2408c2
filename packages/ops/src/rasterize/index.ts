import type { Task } from "@rastergraph/core";

export const RASTERIZE_OPERATORS = [] as const;
export const RASTERIZE_TASKS: readonly Task[] = [];
