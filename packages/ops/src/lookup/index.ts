import type { Task } from "@rastergraph/core";
import { LookupDescriptor } from "./lookup.js";
import { PiecewiseDescriptor } from "./piecewise.js";

export const LOOKUP_OPERATORS = [LookupDescriptor, PiecewiseDescriptor] as const;
export const LOOKUP_TASKS: readonly Task[] = [];
