import type { Task } from "@rastergraph/core";

export const DITHER_OPERATORS = [] as const;
export const DITHER_TASKS: readonly Task[] = [];
