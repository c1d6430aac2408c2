import type { Task } from "@rastergraph/core";
import { ClassifiedStatsDescriptor } from "./classified-stats.js";
import { classifiedTask } from "./classified-task.js";
import { ExtremaDescriptor } from "./extrema.js";
import { HistogramDescriptor, histogramTask } from "./histogram.js";
import { locationsTask } from "./locations.js";
import { MeanDescriptor } from "./mean.js";
import { bandStatisticsTask } from "./sampling.js";

export const SUMMARIES_OPERATORS = [
  ExtremaDescriptor,
  MeanDescriptor,
  HistogramDescriptor,
  ClassifiedStatsDescriptor,
] as const;
export const SUMMARIES_TASKS: readonly Task[] = [bandStatisticsTask, locationsTask, histogramTask, classifiedTask];
