import type { Task } from "@rastergraph/core";

export const SUMMARIES_OPERATORS = [] as const;
export const SUMMARIES_TASKS: readonly Task[] = [];
