import { areaOf, type Rectangle, type TaskContext, type Tile, tileOfSamples } from "@rastergraph/core";
import type { Group } from "../statistics/sampler.js";
import { defineStatisticsTask } from "../statistics/statistics-task.js";
import { groupsByValue } from "../statistics/value-groups.js";

export interface Classifier {
  readonly input: number;
  /** NaN for none. */
  readonly noData: number;
}

export interface Classification {
  readonly classifiers: readonly Classifier[];
  readonly pivots: readonly Classifier[];
}

/** A group's key is text, so that a Map finds it by value: the position of the pivot, and then the tuple. */
export const toGroupKey = (pivot: number, tuple: readonly number[]): string => [pivot, ...tuple].join();

export function fromGroupKey(key: string): { pivot: number; tuple: number[] } {
  const [pivot, ...tuple] = key.split(",").map(Number);
  return { pivot, tuple };
}

const DROPPED = -1;

/** The pixels of a tile, labelled by the combination of values that they have in some classifiers. */
interface Partition {
  readonly labels: Int32Array;
  /** For each label, the values. */
  readonly tuples: readonly (readonly number[])[];
}

/** Splits each part by the value of one more classifier. Tuples never become one number, so nothing can overflow. */
function split({ labels, tuples }: Partition, tile: Tile, noData: number, refined: Int32Array): Partition {
  const [samples, valid] = [tile.bands[0], tile.masks[0]];
  const partsByLabel = tuples.map(() => new Map<number, number>());
  const longer: number[][] = [];
  const partOf = (label: number, value: number): number => {
    if (label === DROPPED || value === noData) return DROPPED;
    let part = partsByLabel[label].get(value);
    if (part === undefined) {
      part = longer.push([...tuples[label], value]) - 1;
      partsByLabel[label].set(value, part);
    }
    return part;
  };
  for (let pixel = 0; pixel < labels.length; ) {
    const label = labels[pixel];
    const value = samples[pixel];
    const part = partOf(label, value);
    do refined[pixel++] = part;
    while (pixel < labels.length && samples[pixel] === value && labels[pixel] === label);
  }
  for (let pixel = 0; valid && pixel < valid.length; pixel++) if (valid[pixel] === 0) refined[pixel] = DROPPED;
  return { labels: refined, tuples: longer };
}

async function groupsIn(
  rect: Rectangle,
  classification: Classification,
  { scratch, read }: TaskContext,
): Promise<Iterable<Group>> {
  const newLabels = (): Int32Array => scratch.allocate("int32", areaOf(rect));
  const refine = async (
    partition: Partition,
    { input, noData }: Classifier,
    labels: Int32Array,
  ): Promise<Partition> => {
    const mark = scratch.mark();
    const refined = split(partition, await read(input, rect), noData, labels);
    scratch.release(mark);
    return refined;
  };
  let common: Partition = { labels: newLabels().fill(0), tuples: [[]] };
  for (const classifier of classification.classifiers) common = await refine(common, classifier, common.labels);
  const pivoted: Partition[] = [];
  for (const pivot of classification.pivots) pivoted.push(await refine(common, pivot, newLabels()));

  function* groups(): Generator<Group> {
    for (const [pivot, { labels, tuples }] of (pivoted.length > 0 ? pivoted : [common]).entries()) {
      for (const { key, whole } of groupsByValue(scratch, tileOfSamples(rect, "int32", [labels]))) {
        if (key === DROPPED) continue;
        const tuple = tuples[key as number];
        // The pivot was split by last, to share the work before it, but leads the key.
        yield {
          key: toGroupKey(pivot, pivoted.length > 0 ? [...tuple.slice(-1), ...tuple.slice(0, -1)] : tuple),
          whole,
        };
      }
    }
  }
  return groups();
}

export const classifiedTask = defineStatisticsTask<Classification>(
  "classifiedStatistics",
  (classification, context) => (rect) => groupsIn(rect, classification, context),
);
