import type { Task } from "@rastergraph/core";

export const FREQUENCY_OPERATORS = [] as const;
export const FREQUENCY_TASKS: readonly Task[] = [];
