// Statistics that need a neighbourhood's values in order. NaN is passed over, and a neighbourhood of none gives NaN.
import {
  accessPlane,
  allocatePlane,
  type BandValues,
  ExtremeFilter,
  Formula,
  type Rectangle,
  type SamplePlane,
  type Tap,
  tapIndices,
  withWeight,
} from "@rastergraph/core";
import { px, type Scratch } from "@rastergraph/kernel";
import { MOST_TAPS_IN_A_NETWORK, selectRank } from "./sorting-network.js";

/** Reads the first `count` values, of which there is at least one. */
export type SortedMeasure = (sorted: Float64Array, count: number) => number;

/** The most frequent value; of several, the smallest. */
export const modeOf: SortedMeasure = (sorted, count) => {
  let mode = sorted[0];
  let longest = 0;
  for (let start = 0, end = 1; end <= count; end++) {
    if (end < count && sorted[end] === sorted[start]) continue;
    if (end - start > longest) {
      mode = sorted[start];
      longest = end - start;
    }
    start = end;
  }
  return mode;
};

export const varietyOf: SortedMeasure = (sorted, count) => {
  let variety = 1;
  for (let i = 1; i < count; i++) if (sorted[i] !== sorted[i - 1]) variety++;
  return variety;
};

/** Up to here, inserting each value in its place beats the engine's own sort. */
const MOST_TAPS_INSERTED = 40;

/** Returns how many values there are. */
function gatherSorted(samples: Float64Array, from: number, indices: Int32Array, sorted: Float64Array): number {
  const inserts = indices.length <= MOST_TAPS_INSERTED;
  let count = 0;
  for (let tap = 0; tap < indices.length; tap++) {
    const value = samples[from + indices[tap]];
    if (Number.isNaN(value)) continue;
    let place = count++;
    for (; inserts && place > 0 && sorted[place - 1] > value; place--) sorted[place] = sorted[place - 1];
    sorted[place] = value + 0;
  }
  if (!inserts) sorted.subarray(0, count).sort();
  return count;
}

/** Writes the measure to every pixel of the target, or to just those where `wanted` is not 0. */
function measureInto(
  scratch: Scratch,
  source: SamplePlane,
  taps: readonly Tap[],
  measure: SortedMeasure,
  { samples: results, rect }: SamplePlane<"float64">,
  wanted?: Uint8Array,
): void {
  const { samples } = accessPlane(scratch, source, "float64");
  const indices = tapIndices(scratch, source.rect, rect, taps);
  const sorted = scratch.allocate("float64", taps.length);
  for (let row = 0, to = 0; row < rect.height; row++) {
    for (let from = row * source.rect.width, end = from + rect.width; from < end; from++, to++) {
      if (wanted?.[to] === 0) continue;
      const count = gatherSorted(samples, from, indices, sorted);
      results[to] = count > 0 ? measure(sorted, count) : Number.NaN;
    }
  }
}

export function measureSorted(
  scratch: Scratch,
  source: SamplePlane,
  rect: Rectangle,
  taps: readonly Tap[],
  measure: SortedMeasure,
): SamplePlane {
  const target = allocatePlane(scratch, rect, "float64");
  measureInto(scratch, source, taps, measure, target);
  return target;
}

const IS_NAN = new Formula((value) => px.select(px.isNoData(value), 1, 0));

/** A median or percentile, which interpolates between ranks as NumPy's does. */
export class QuantileFilter {
  readonly #anyUnderTaps: ExtremeFilter;
  /** Of a neighbourhood without NaN. */
  readonly #rank: number;
  readonly #blend: Formula;

  constructor(
    private readonly taps: readonly Tap[],
    private readonly share: number,
  ) {
    this.#anyUnderTaps = new ExtremeFilter("max", withWeight(taps, 0));
    this.#rank = share * (taps.length - 1);
    const part = this.#rank % 1;
    this.#blend = new Formula((low, high) =>
      px.select(px.eq(low, high), low, px.add(px.mul(low, 1 - part), px.mul(high, part))),
    );
  }

  readonly #measure: SortedMeasure = (sorted, count) => {
    const rank = this.share * (count - 1);
    const [low, high, part] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)], rank % 1];
    const value = low === high ? low : low * (1 - part) + high * part;
    return Number.isNaN(value) ? Number.NaN : value;
  };

  apply(scratch: Scratch, source: BandValues, rect: Rectangle): SamplePlane {
    const { taps } = this;
    if (!scratch.simd || taps.length > MOST_TAPS_IN_A_NETWORK) {
      return measureSorted(scratch, source, rect, taps, this.#measure);
    }
    let result = selectRank(scratch, source, rect, taps, Math.floor(this.#rank));
    if (!Number.isInteger(this.#rank)) {
      const next = selectRank(scratch, source, rect, taps, Math.ceil(this.#rank));
      result = this.#blend.apply(scratch, rect, "float64", result, next);
    }
    if (!source.hasNaN) return result;
    // Beside no-data the rank differs from pixel to pixel, so those are sorted one by one.
    const isBesideNaN = this.#anyUnderTaps.apply(scratch, IS_NAN.apply(scratch, source.rect, "bit", source), rect);
    const mended = accessPlane(scratch, result, "float64");
    measureInto(scratch, source, taps, this.#measure, mended, isBesideNaN.samples);
    return mended;
  }
}
