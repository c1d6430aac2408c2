export { ZONAL_STATS_PROPERTY, ZonalStatsDescriptor } from "./zonal-stats.js";
export type { ZonalResult, ZonalStats } from "./zonal-stats-result.js";
