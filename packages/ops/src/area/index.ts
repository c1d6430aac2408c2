import type { Task } from "@rastergraph/core";

export const AREA_OPERATORS = [] as const;
export const AREA_TASKS: readonly Task[] = [];
