import { type Scratch, type Totals, totalsOf } from "@rastergraph/kernel";
import { type Intervals, isInAny } from "../intervals.js";

/** The pixels that one group has in one tile and band. Every accumulator is fed these. */
export interface Batch {
  /** The accepted values: no NaN among them. */
  readonly values: Float64Array;
  /** One for each value, all above 0. Undefined when all are 1. */
  readonly weights: Float64Array | undefined;
  readonly totals: Totals;
  readonly offered: number;
  readonly notANumber: number;
  /** Includes the NaNs, as in JAI. */
  readonly noData: number;
}

/** Makes a batch from gathered pixels, dropping no-data and pixels without weight. It reuses their arrays. */
export function toBatch(
  scratch: Scratch,
  offered: number,
  values: Float64Array,
  weights: Float64Array | undefined,
  noDataIntervals: Intervals,
): Batch {
  let noData = offered - values.length;
  if (!weights && noDataIntervals.length === 0) {
    // A NaN would show in the sum, so most batches need no look at single values.
    const totals = totalsOf(scratch, values);
    if (!Number.isNaN(totals.sum)) return { values, weights, totals, offered, notANumber: 0, noData };
  }
  let kept = 0;
  let notANumber = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) notANumber++;
    else if (isInAny(noDataIntervals, value) || (weights && Number.isNaN(weights[i]))) noData++;
    else if (!weights) values[kept++] = value;
    else if (weights[i] > 0) {
      weights[kept] = weights[i];
      values[kept++] = value;
    }
  }
  return withValues(scratch, { offered, notANumber, noData: noData + notANumber }, values, weights, kept);
}

/** The batch with only the values inside the intervals, or only those outside. */
export function filterBatch(scratch: Scratch, batch: Batch, intervals: Intervals, keepsInside: boolean): Batch {
  const values = scratch.allocate("float64", batch.values.length);
  const weights = batch.weights && scratch.allocate("float64", values.length);
  let kept = 0;
  for (let i = 0; i < values.length; i++) {
    if (isInAny(intervals, batch.values[i]) !== keepsInside) continue;
    if (weights && batch.weights) weights[kept] = batch.weights[i];
    values[kept++] = batch.values[i];
  }
  return withValues(scratch, batch, values, weights, kept);
}

function withValues(
  scratch: Scratch,
  { offered, notANumber, noData }: Pick<Batch, "offered" | "notANumber" | "noData">,
  allValues: Float64Array,
  allWeights: Float64Array | undefined,
  length: number,
): Batch {
  const values = allValues.subarray(0, length);
  return {
    values,
    weights: allWeights?.subarray(0, length),
    totals: totalsOf(scratch, values),
    offered,
    notANumber,
    noData,
  };
}
