import type { Task } from "@rastergraph/core";

export const POINT_OPERATORS = [] as const;
export const POINT_TASKS: readonly Task[] = [];
