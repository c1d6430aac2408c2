import { Growable, type Scratch } from "@rastergraph/kernel";
import type { Batch } from "./batch.js";

const DOUBLE = new Float64Array(1);
const DOUBLE_WORDS = new Int32Array(DOUBLE.buffer);

export interface TallyData {
  readonly series: Int32Array;
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

/** The different values of one series, ascending, and the weight of each. */
export interface Classes {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

/** How much weight each different value has, for many series in one hash table. */
export class Tally {
  readonly #series = new Growable("int32");
  readonly #values = new Growable("float64");
  readonly #weights = new Growable("float64");
  /** Open addressing. Each slot holds an entry's position plus 1, or 0. */
  #slots = new Int32Array(128);

  get size(): number {
    return this.#values.length;
  }

  add(series: number, value: number, weight: number): void {
    const key = value + 0;
    const slot = this.#slotOf(series, key);
    if (this.#slots[slot] > 0) {
      this.#weights.items[this.#slots[slot] - 1] += weight;
      return;
    }
    this.#series.push(series);
    this.#values.push(key);
    this.#weights.push(weight);
    this.#slots[slot] = this.size;
    if (2 * this.size > this.#slots.length) this.#rehash();
  }

  /** `significantBits` rounds the values first, so that fewer differ. */
  addBatch(scratch: Scratch, series: number, batch: Batch, areIntegers: boolean, significantBits?: number): void {
    const { values, weights, totals } = batch;
    const span = totals.max - totals.min + 1;
    if (areIntegers && values.length > 0 && span <= values.length) {
      const { min } = totals;
      const counts = scratch.allocate("float64", span).fill(0);
      for (let i = 0; i < values.length; i++) counts[(values[i] - min) | 0] += weights ? weights[i] : 1;
      for (let i = 0; i < span; i++) if (counts[i] > 0) this.add(series, round(min + i, significantBits), counts[i]);
      return;
    }
    for (let i = 0; i < values.length; i++)
      this.add(series, round(values[i], significantBits), weights ? weights[i] : 1);
  }

  merge(other: TallyData, seriesOf: (otherSeries: number) => number): void {
    for (let i = 0; i < other.values.length; i++)
      this.add(seriesOf(other.series[i]), other.values[i], other.weights[i]);
  }

  toData(): TallyData {
    return { series: this.#series.toArray(), values: this.#values.toArray(), weights: this.#weights.toArray() };
  }

  /** Sorts the entries, and returns the way to look up the classes of a series. */
  sort(seriesCount: number): (series: number) => Classes {
    const starts = new Int32Array(seriesCount + 1);
    for (const series of this.#series.view()) starts[series + 1]++;
    for (let series = 0; series < seriesCount; series++) starts[series + 1] += starts[series];
    const next = starts.slice();
    const values = new Float64Array(this.size);
    const weights = new Float64Array(this.size);
    for (let i = 0; i < this.size; i++) values[next[this.#series.items[i]]++] = this.#values.items[i];
    for (let series = 0; series < seriesCount; series++) {
      values.subarray(starts[series], starts[series + 1]).sort();
      for (let i = starts[series]; i < starts[series + 1]; i++) {
        weights[i] = this.#weights.items[this.#slots[this.#slotOf(series, values[i])] - 1];
      }
    }
    return classLookup(starts, values, weights);
  }

  /** Where the entry is, or where it would go. */
  #slotOf(series: number, value: number): number {
    DOUBLE[0] = value;
    let hash = Math.imul(DOUBLE_WORDS[1] ^ Math.imul(DOUBLE_WORDS[0], 0x27d4eb2f), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ Math.imul(series, 0x85ebca6b), 0xc2b2ae35);
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot] - 1;
      if (entry < 0 || (this.#values.items[entry] === value && this.#series.items[entry] === series)) return slot;
    }
  }

  #rehash(): void {
    this.#slots = new Int32Array(2 * this.#slots.length);
    for (let i = 0; i < this.size; i++) this.#slots[this.#slotOf(this.#series.items[i], this.#values.items[i])] = i + 1;
  }
}

/** Apart from the class, so that the lookup does not keep the hash table alive. */
function classLookup(starts: Int32Array, values: Float64Array, weights: Float64Array): (series: number) => Classes {
  return (series) => {
    const [start, end] = [starts[series], starts[series + 1]];
    return { values: values.subarray(start, end), weights: weights.subarray(start, end) };
  };
}

/** To the nearest double with so few bits, of at most 21. The relative error is at most 2 to the minus that many. */
function round(value: number, significantBits: number | undefined): number {
  if (significantBits === undefined || !Number.isFinite(value)) return value;
  const dropped = 21 - significantBits;
  DOUBLE[0] = value;
  DOUBLE_WORDS[0] = 0;
  DOUBLE_WORDS[1] = ((DOUBLE_WORDS[1] + (1 << (dropped - 1))) >> dropped) << dropped;
  return DOUBLE[0];
}
