import type { Task } from "@rastergraph/core";

export const JIFFLE_OPERATORS = [] as const;
export const JIFFLE_TASKS: readonly Task[] = [];
