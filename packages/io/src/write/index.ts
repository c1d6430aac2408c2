import type { Task } from "@rastergraph/core";

export const WRITE_OPERATORS = [] as const;
export const WRITE_TASKS: readonly Task[] = [];
