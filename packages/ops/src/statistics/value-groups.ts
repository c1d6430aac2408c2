import type { Tile } from "@rastergraph/core";
import { findRuns, intersectSpans, nonZeroSpans, type Scratch } from "@rastergraph/kernel";
import type { Group } from "./sampler.js";

/** Groups the valid pixels of an integer tile's first band by their value. */
export function* groupsByValue(scratch: Scratch, tile: Tile): Generator<Group> {
  if (tile.allNoData) return;
  const samples = scratch.simd ? scratch.resident(tile.bands[0]) : tile.bands[0];
  const starts = findRuns(scratch, tile.dataType, samples);
  const runCount = starts.length - 1;

  // A counting sort of the runs by value, which keeps each value's runs in order.
  const groups = new Map<number, number>();
  const ends: number[] = [];
  const groupOfRun = scratch.allocate("int32", runCount);
  for (let run = 0; run < runCount; run++) {
    const value = samples[starts[run]];
    let group = groups.get(value);
    if (group === undefined) {
      group = ends.push(0) - 1;
      groups.set(value, group);
    }
    groupOfRun[run] = group;
    ends[group] += 2;
  }
  for (let group = 0, total = 0; group < ends.length; group++) [ends[group], total] = [total, total + ends[group]];
  const spans = scratch.allocate("int32", 2 * runCount);
  for (let run = 0; run < runCount; run++) {
    spans[ends[groupOfRun[run]]++] = starts[run];
    spans[ends[groupOfRun[run]]++] = starts[run + 1];
  }

  const valid = tile.masks[0] && nonZeroSpans(scratch, tile.masks[0]);
  const kept = valid && scratch.allocate("int32", spans.length + valid.length);
  for (const [key, group] of groups) {
    const own = spans.subarray(ends[group - 1] ?? 0, ends[group]);
    const whole = valid ? intersectSpans(own, valid, kept as Int32Array) : own;
    if (whole.length > 0) yield { key, whole };
  }
}
