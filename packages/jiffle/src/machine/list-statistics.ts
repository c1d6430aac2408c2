import { TOLERANCE } from "../compile/primitives.js";
import type { ListStatistic } from "../compile/program.js";

const LONGEST_SORTED_BY_INSERTION = 32;
const SHORT_LIST = new Float64Array(1024);

/** At least one value, and no NaN. */
type Measure = (values: Float64Array, count: number) => number;

function sort(values: Float64Array, count: number): void {
  if (count > LONGEST_SORTED_BY_INSERTION) {
    values.subarray(0, count).sort();
    return;
  }
  for (let next = 1; next < count; next++) {
    const value = values[next];
    let place = next;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

const min: Measure = (values, count) => {
  let least = values[0];
  for (let i = 1; i < count; i++) least = Math.min(least, values[i]);
  return least;
};

const max: Measure = (values, count) => {
  let most = values[0];
  for (let i = 1; i < count; i++) most = Math.max(most, values[i]);
  return most;
};

const sum: Measure = (values, count) => {
  let total = 0;
  for (let i = 0; i < count; i++) total += values[i];
  return total;
};

const variance: Measure = (values, count) => {
  const mean = sum(values, count) / count;
  let squares = 0;
  for (let i = 0; i < count; i++) squares += (values[i] - mean) * (values[i] - mean);
  return squares / (count - 1);
};

const median: Measure = (values, count) => {
  sort(values, count);
  const upper = values[count >> 1];
  return count % 2 === 1 ? upper : (values[(count >> 1) - 1] + upper) / 2;
};

/** The first values of the longest runs so far gather at the front, where the runs already counted lay. */
const mode: Measure = (values, count) => {
  sort(values, count);
  let longest = 0;
  let tied = 0;
  for (let start = 0, end = 0; start < count; start = end) {
    while (end < count && !(values[end] - values[start] >= TOLERANCE)) end++;
    if (end - start > longest) {
      longest = end - start;
      tied = 0;
    }
    if (end - start === longest) values[tied++] = values[start];
  }
  return values[(tied - 1) >> 1];
};

const MEASURES: Record<ListStatistic, Measure> = {
  min,
  max,
  sum,
  mean: (values, count) => sum(values, count) / count,
  range: (values, count) => max(values, count) - min(values, count),
  median,
  mode,
  variance,
};

export function measureList(statistic: ListStatistic, list: readonly number[]): number {
  const values = list.length <= SHORT_LIST.length ? SHORT_LIST : new Float64Array(list.length);
  let count = 0;
  // Adding 0 makes -0 into 0, so that sorting leaves nothing to chance.
  for (let i = 0; i < list.length; i++) if (!Number.isNaN(list[i])) values[count++] = list[i] + 0;
  return count > 0 || statistic === "sum" ? MEASURES[statistic](values, count) : Number.NaN;
}
