import type { Task } from "@rastergraph/core";
import { AREA_OPERATORS } from "./area/index.js";
import { CONTOUR_OPERATORS, CONTOUR_TASKS } from "./contour/index.js";
import { DITHER_OPERATORS } from "./dither/index.js";
import { FREQUENCY_OPERATORS, FREQUENCY_TASKS } from "./frequency/index.js";
import { GEOMETRIC_OPERATORS, GEOMETRIC_TASKS } from "./geometric/index.js";
import { LOOKUP_OPERATORS } from "./lookup/index.js";
import { POINT_OPERATORS } from "./point/index.js";
import { RASTERIZE_OPERATORS } from "./rasterize/index.js";
import { REGIONS_OPERATORS, REGIONS_TASKS } from "./regions/index.js";
import { SOURCE_OPERATORS } from "./sources/index.js";
import { SUMMARIES_OPERATORS, SUMMARIES_TASKS } from "./summaries/index.js";
import { ZONAL_OPERATORS, ZONAL_TASKS } from "./zonal/index.js";

/** Each family lists its own operators in its index.ts. */
export const OPERATORS = [
  ...SOURCE_OPERATORS,
  ...ZONAL_OPERATORS,
  ...POINT_OPERATORS,
  ...LOOKUP_OPERATORS,
  ...AREA_OPERATORS,
  ...CONTOUR_OPERATORS,
  ...REGIONS_OPERATORS,
  ...RASTERIZE_OPERATORS,
  ...SUMMARIES_OPERATORS,
  ...GEOMETRIC_OPERATORS,
  ...DITHER_OPERATORS,
  ...FREQUENCY_OPERATORS,
] as const;

export const OPERATOR_TASKS: readonly Task[] = [
  ...ZONAL_TASKS,
  ...CONTOUR_TASKS,
  ...REGIONS_TASKS,
  ...SUMMARIES_TASKS,
  ...GEOMETRIC_TASKS,
  ...FREQUENCY_TASKS,
];
