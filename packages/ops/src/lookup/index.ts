import type { Task } from "@rastergraph/core";

export const LOOKUP_OPERATORS = [] as const;
export const LOOKUP_TASKS: readonly Task[] = [];
