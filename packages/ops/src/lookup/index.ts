import type { Task } from "@rastergraph/core";
import { LookupDescriptor } from "./lookup.js";
import { PiecewiseDescriptor } from "./piecewise.js";
import { RangeLookupDescriptor } from "./range-lookup.js";

export const LOOKUP_OPERATORS = [LookupDescriptor, PiecewiseDescriptor, RangeLookupDescriptor] as const;
export const LOOKUP_TASKS: readonly Task[] = [];
