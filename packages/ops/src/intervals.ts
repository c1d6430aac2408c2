import { type Layout, type RangeLike, sampleBoundsOf } from "@rastergraph/core";

/** Ranges as `low, high, low, high…`, with both ends included. */
export type Intervals = readonly number[];

export function toIntervals(ranges: readonly RangeLike[], { dataType }: Layout): Intervals {
  return ranges.map((range) => sampleBoundsOf(range, dataType)).flatMap(({ low, high }) => [low, high]);
}

export function isInAny(intervals: Intervals, value: number): boolean {
  for (let i = 0; i < intervals.length; i += 2) if (value >= intervals[i] && value <= intervals[i + 1]) return true;
  return false;
}
