import type { Task } from "@rastergraph/core";

export const REGIONS_OPERATORS = [] as const;
export const REGIONS_TASKS: readonly Task[] = [];
