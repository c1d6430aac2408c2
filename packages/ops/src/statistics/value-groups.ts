import type { Tile } from "@rastergraph/core";
import {
  findRuns,
  intersectSpans,
  nonZeroSpans,
  type SampleArray,
  type Scratch,
  type Spans,
} from "@rastergraph/kernel";
import type { Group, Groups } from "./sampler.js";

/** Numbers the values in the order in which they are met, notes each run's number, and counts the runs of each. */
function numberRuns(
  samples: SampleArray,
  starts: Int32Array,
  groupOfRun: Int32Array,
  groups: Map<number, number>,
  counts: Int32Array,
): void {
  for (let run = 0; run < groupOfRun.length; run++) {
    const value = samples[starts[run]];
    let group = groups.get(value);
    if (group === undefined) {
      group = groups.size;
      groups.set(value, group);
      counts[group] = 0;
    }
    groupOfRun[run] = group;
    counts[group]++;
  }
}

/** A counting sort, which keeps each group's runs in order. `next` goes from each group's start in `spans` to its end. */
function sortRuns(starts: Int32Array, groupOfRun: Int32Array, next: Int32Array, spans: Spans): void {
  for (let run = 0; run < groupOfRun.length; run++) {
    const group = groupOfRun[run];
    spans[next[group]] = starts[run];
    spans[next[group] + 1] = starts[run + 1];
    next[group] += 2;
  }
}

/** Groups the valid pixels of an integer tile's first band by their value. */
export function groupsByValue(scratch: Scratch, tile: Tile): Groups {
  const labels = tile.masks[0] ? undefined : { dataType: tile.dataType, samples: tile.bands[0] };
  return { labels, [Symbol.iterator]: () => listGroups(scratch, tile) };
}

function* listGroups(scratch: Scratch, tile: Tile): Generator<Group> {
  if (tile.allNoData) return;
  const samples = scratch.simd ? scratch.resident(tile.bands[0]) : tile.bands[0];
  const starts = findRuns(scratch, tile.dataType, samples);
  const runCount = starts.length - 1;
  const groups = new Map<number, number>();
  const [groupOfRun, ends] = [scratch.allocate("int32", runCount), scratch.allocate("int32", runCount)];
  numberRuns(samples, starts, groupOfRun, groups, ends);
  for (let group = 0, total = 0; group < groups.size; group++) {
    const length = 2 * ends[group];
    ends[group] = total;
    total += length;
  }
  const spans = scratch.allocate("int32", 2 * runCount);
  sortRuns(starts, groupOfRun, ends, spans);

  const valid = tile.masks[0] && nonZeroSpans(scratch, tile.masks[0]);
  const kept = valid && scratch.allocate("int32", spans.length + valid.length);
  for (const [key, group] of groups) {
    const own = spans.subarray(group > 0 ? ends[group - 1] : 0, ends[group]);
    const whole = valid ? intersectSpans(own, valid, kept as Int32Array) : own;
    if (whole.length > 0) yield { key, whole };
  }
}
