export { CLASSIFIED_STATS_PROPERTY, ClassifiedStatsDescriptor } from "./classified-stats.js";
export type { ClassifiedResult, ClassifiedStats, ClassKey } from "./classified-stats-result.js";
export { ExtremaDescriptor } from "./extrema.js";
export { HistogramDescriptor } from "./histogram.js";
export type { Histogram } from "./histogram-result.js";
export { MeanDescriptor } from "./mean.js";
