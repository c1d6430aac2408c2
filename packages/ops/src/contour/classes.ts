// A sample's class is the number of levels at or below it. A level crosses only the cells whose corners differ in class.

import { nextDouble } from "@rastergraph/core";
import type { Scratch } from "@rastergraph/kernel";
import { type Intervals, isInAny } from "../intervals.js";
import { countUpTo } from "../sorted.js";
import { type RowRuns, toRowRuns } from "../tracing/row-runs.js";
import type { Window } from "../tracing/sweep.js";
import { findSlotRuns, NO_SLOT } from "./slot-runs.js";

/** Levels and no-data ranges cut the numbers into slots, so that one pass finds both. */
export interface Classes {
  /** Ascending, and distinct. */
  readonly levels: Float64Array;
  readonly slotBounds: Float64Array;
  /** NaN for no-data. */
  readonly slotClasses: Float64Array;
}

export function classesOf(levels: Float64Array, noData: Intervals): Classes {
  const noDataBounds = noData.map((end, i) => (i % 2 === 0 ? end : nextDouble(end, 1)));
  const cuts = [...levels, ...noDataBounds].filter((cut) => Math.abs(cut) < Number.MAX_VALUE);
  // The outer bounds leave out NaN, the infinities and the largest double, which are always no-data.
  const slotBounds = Float64Array.from(new Set([-Number.MAX_VALUE, ...cuts, Number.MAX_VALUE])).sort();
  const slotClasses = slotBounds.map((low) => (isInAny(noData, low) ? Number.NaN : countUpTo(levels, low)));
  return { levels, slotBounds, slotClasses };
}

export function findClassRuns(scratch: Scratch, window: Window, { slotBounds, slotClasses }: Classes): RowRuns {
  const { starts, slots } = findSlotRuns(scratch, window.dataType, window.samples, slotBounds);
  return toRowRuns(scratch, window, starts, (run) => (slots[run] === NO_SLOT ? Number.NaN : slotClasses[slots[run]]));
}
