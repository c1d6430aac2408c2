import type { Task } from "@rastergraph/core";

export const GEOMETRIC_OPERATORS = [] as const;
export const GEOMETRIC_TASKS: readonly Task[] = [];
