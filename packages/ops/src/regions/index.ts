import type { Task } from "@rastergraph/core";
import { censusTask } from "./census.js";
import { polygonsTask } from "./polygons.js";
import { RegionalizeDescriptor } from "./regionalize.js";
import { VectorizeDescriptor } from "./vectorize.js";

export const REGIONS_OPERATORS = [VectorizeDescriptor, RegionalizeDescriptor] as const;
export const REGIONS_TASKS: readonly Task[] = [polygonsTask, censusTask];
