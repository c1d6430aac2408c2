import type { Task } from "@rastergraph/core";
import { SOURCE_OPERATORS } from "./sources/index.js";
import { ZONAL_OPERATORS, ZONAL_TASKS } from "./zonal/index.js";

/** Each family lists its own operators in its index.ts. */
export const OPERATORS = [...SOURCE_OPERATORS, ...ZONAL_OPERATORS] as const;

export const OPERATOR_TASKS: readonly Task[] = [...ZONAL_TASKS];
