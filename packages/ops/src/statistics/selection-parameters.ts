import { type Layout, type ParameterValues, param, Range } from "@rastergraph/core";
import { roiParameter } from "@rastergraph/geometry";
import { toIntervals } from "../intervals.js";
import type { Selection } from "./sampler.js";
import { statisticsParameter } from "./statistic.js";

/** What JAITools' statistics operators have in common. */
export const SELECTION_PARAMETERS = {
  stats: statisticsParameter("The statistics to compute"),
  bands: param.list(param.integer("The bands to measure, counted from 0", { min: 0 })).default([0]),
  roi: roiParameter("Only pixels inside it are offered").optional(),
  ranges: param.list(param.range("Values to include or exclude"), { minLength: 0 }).default([]),
  rangesType: param.choice("What the ranges do", ["INCLUDE", "EXCLUDE"]).default("INCLUDE"),
  rangeLocalStats: param.boolean("Measure each included range on its own").default(false),
  noDataRanges: param
    .list(param.range("Values that are no-data, beside the image's own"), { minLength: 0 })
    .default([]),
};

export type SelectionValues = ParameterValues<typeof SELECTION_PARAMETERS>;

export function checkSelection(
  { bands, rangesType, rangeLocalStats }: SelectionValues,
  data: Layout,
): string | undefined {
  const missing = bands.find((band) => band >= data.numBands);
  if (missing !== undefined) return `"bands" names band ${missing}, but the image has ${data.numBands}, counted from 0`;
  if (rangeLocalStats && rangesType === "EXCLUDE")
    return '"rangeLocalStats" needs the rangesType INCLUDE; found EXCLUDE';
  return undefined;
}

/** The ranges behind each series of a band. */
export function rangesBySeries({ ranges, rangeLocalStats }: SelectionValues): (readonly Range[])[] {
  const all = Object.freeze(ranges.map((range) => new Range(range)));
  return rangeLocalStats && all.length > 0 ? all.map((range) => Object.freeze([range])) : [all];
}

export function toSelection(parameters: SelectionValues, data: Layout): Selection {
  const keepsInside = parameters.rangesType === "INCLUDE";
  return {
    bands: [...new Set(parameters.bands)],
    noData: toIntervals(parameters.noDataRanges, data),
    filters: rangesBySeries(parameters).map((ranges) =>
      ranges.length > 0 ? { intervals: toIntervals(ranges, data), keepsInside } : undefined,
    ),
  };
}
