import { ZonalStatsDescriptor } from "./zonal-stats.js";
import { zonalTask } from "./zonal-task.js";
import { AlignedZones } from "./zone-image.js";

export const ZONAL_OPERATORS = [ZonalStatsDescriptor, AlignedZones] as const;
export const ZONAL_TASKS = [zonalTask];
