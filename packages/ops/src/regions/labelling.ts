// Connected regions of equal value within one window, found on runs.

import { findRuns, type Scratch } from "@rastergraph/kernel";
import { type Intervals, isInAny } from "../intervals.js";
import { forEachStretch, type RowRuns, toRowRuns } from "../tracing/row-runs.js";
import type { Window } from "../tracing/sweep.js";
import { DisjointSets } from "./disjoint-sets.js";

export const REGION_MARGIN = 1;
export const NO_LABEL = -1;

export interface RegionRules {
  /** Values that belong to no region, beside no-data. */
  readonly outside: Intervals;
  /** Stands for every other value, if given. */
  readonly insideValue?: number;
  /** Pixels that meet only at a corner are connected too. */
  readonly diagonal: boolean;
}

export interface Labelling {
  /** For each run. Labels count from 0, in the order of their first runs. */
  readonly labels: Int32Array;
  /** For each label. */
  readonly values: Float64Array;
}

export function findValueRuns(scratch: Scratch, window: Window, { outside, insideValue }: RegionRules): RowRuns {
  const { dataType, samples } = window;
  const starts = findRuns(scratch, dataType, samples);
  return toRowRuns(scratch, window, starts, (run) => {
    // Adding 0 turns -0 into 0.
    const value = samples[starts[run]] + 0;
    return Number.isNaN(value) || isInAny(outside, value) ? Number.NaN : (insideValue ?? value);
  });
}

/** Visits the pairs of runs that share an edge, and with `diagonal` those that share a corner. */
export function forEachContact(runs: RowRuns, diagonal: boolean, visit: (a: number, b: number) => void): void {
  const { width, height, rowStarts, ends } = runs;
  const visitStretch = (_start: number, end: number, upper: number, lower: number): void => {
    visit(upper, lower);
    if (!diagonal || end === width || ends[upper] !== ends[lower]) return;
    visit(upper, lower + 1);
    visit(upper + 1, lower);
  };
  for (let row = 0; row < height; row++) {
    for (let run = rowStarts[row] + 1; run < rowStarts[row + 1]; run++) visit(run - 1, run);
    if (row > 0) forEachStretch(runs, row, visitStretch);
  }
}

export function labelRuns(scratch: Scratch, runs: RowRuns, diagonal: boolean): Labelling {
  const count = runs.values.length;
  const sets = new DisjointSets(scratch.allocate("int32", count));
  sets.add(count);
  forEachContact(runs, diagonal, (a, b) => {
    if (runs.values[a] === runs.values[b]) sets.unite(a, b);
  });
  const labels = scratch.allocate("int32", count);
  const values = scratch.allocate("float64", count);
  let labelCount = 0;
  for (let run = 0; run < count; run++) {
    const root = sets.rootOf(run);
    if (Number.isNaN(runs.values[run])) labels[run] = NO_LABEL;
    else if (root < run) labels[run] = labels[root];
    else {
      values[labelCount] = runs.values[run];
      labels[run] = labelCount++;
    }
  }
  return { labels, values: values.subarray(0, labelCount) };
}
