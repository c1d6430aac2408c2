// Exact quantiles in bounded memory. Each further pass sorts the remaining candidates of every search into bins and
// keeps one bin, until the candidates are few enough to list.
import { toShared } from "@rastergraph/kernel";
import type { Batch } from "./batch.js";
import { answerFromClasses, narrowSearch, type QuantileSearch } from "./quantile.js";
import type { BatchSink, GroupKey } from "./sampler.js";
import type { Survey } from "./survey.js";
import { Tally, type TallyData } from "./tally.js";

/** The most different values that quantiles may keep in memory. */
export const MOST_LISTED_VALUES = 2 ** 20;
const BIN_BUDGET = 2 ** 19;
const BINS_PER_SEARCH = { least: 16, most: 4096 };

/** A histogram is four rows of bins. */
enum Row {
  Weights,
  Counts,
  Mins,
  Maxes,
}

export interface RefinementPlan {
  readonly pass: "refinement";
  /** The groups with open searches. */
  readonly keys: readonly GroupKey[];
  /** For each series of those groups, where its searches start; then their number. */
  readonly firstSearches: Int32Array;
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** 0 lists the candidates. */
  readonly bins: number;
}

export interface RefinementData {
  /** The searches that have a histogram here, in its order. */
  readonly searches: readonly number[];
  readonly histograms: Float64Array;
  readonly tally: TallyData;
}

function clearHistogram(histogram: Float64Array, bins: number): Float64Array {
  histogram.fill(Number.POSITIVE_INFINITY, Row.Mins * bins, Row.Maxes * bins);
  return histogram.fill(Number.NEGATIVE_INFINITY, Row.Maxes * bins);
}

function addToHistogram(histogram: Float64Array, low: number, high: number, { values, weights }: Batch): void {
  const bins = histogram.length / 4;
  // The two ends get bins of their own, which peels off infinities and makes sure that every pass makes headway.
  const inner = bins - 2;
  const halfSpan = high / 2 - low / 2;
  const scale = Number.isFinite(inner / halfSpan) && Number.isFinite(halfSpan) ? inner / halfSpan : 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < low || value > high) continue;
    const position = Math.min(inner - 1, ((value / 2 - low / 2) * scale) | 0);
    const bin = value === low ? 0 : value === high ? bins - 1 : 1 + position;
    histogram[bin] += weights ? weights[i] : 1;
    histogram[Row.Counts * bins + bin]++;
    if (value < histogram[Row.Mins * bins + bin]) histogram[Row.Mins * bins + bin] = value;
    if (value > histogram[Row.Maxes * bins + bin]) histogram[Row.Maxes * bins + bin] = value;
  }
}

/** Built once for each pass on each thread, and not for each run. */
const groupsByPlan = new WeakMap<RefinementPlan, Map<GroupKey, number>>();

export function startRefinement(
  plan: RefinementPlan,
  seriesPerGroup: number,
): BatchSink & { finish(): RefinementData } {
  const { firstSearches, lows, highs, bins } = plan;
  const groups = groupsByPlan.get(plan) ?? new Map(plan.keys.map((key, group) => [key, group]));
  groupsByPlan.set(plan, groups);
  const histograms = new Map<number, Float64Array>();
  const tally = new Tally();
  const addToSearch = (search: number, batch: Batch): void => {
    const [low, high] = [lows[search], highs[search]];
    if (batch.totals.max < low || batch.totals.min > high) return;
    if (bins > 0) {
      const histogram = histograms.get(search) ?? clearHistogram(new Float64Array(4 * bins), bins);
      histograms.set(search, histogram);
      addToHistogram(histogram, low, high, batch);
      return;
    }
    const { values, weights } = batch;
    for (let i = 0; i < values.length; i++) {
      if (values[i] >= low && values[i] <= high) tally.add(search, values[i], weights ? weights[i] : 1);
    }
  };
  return {
    isWanted: (key) => groups.has(key),
    accept: (key, series, batch) => {
      const position = (groups.get(key) as number) * seriesPerGroup + series;
      for (let search = firstSearches[position]; search < firstSearches[position + 1]; search++)
        addToSearch(search, batch);
    },
    finish: () => {
      const joined = new Float64Array(histograms.size * 4 * bins);
      for (const [index, histogram] of [...histograms.values()].entries()) joined.set(histogram, index * 4 * bins);
      return { searches: [...histograms.keys()], histograms: joined, tally: tally.toData() };
    },
  };
}

/** One pass, as the calling thread sees it. */
export class Refinement {
  readonly plan: RefinementPlan;
  readonly #histograms: Float64Array;
  readonly #tally = new Tally();

  /** The searches must be in the order of their series. */
  constructor(
    private readonly searches: readonly QuantileSearch[],
    { groups, seriesPerGroup }: Survey,
  ) {
    const allKeys = [...groups.keys()];
    const open = [...new Set(searches.map(({ series }) => Math.floor(series / seriesPerGroup)))];
    const firstSearches = new Int32Array(open.length * seriesPerGroup + 1).fill(searches.length);
    for (let position = 0, search = 0; position < open.length * seriesPerGroup; position++) {
      const series = open[Math.floor(position / seriesPerGroup)] * seriesPerGroup + (position % seriesPerGroup);
      while (search < searches.length && searches[search].series < series) search++;
      firstSearches[position] = search;
    }
    const fitsInList = searches.reduce((total, { candidates }) => total + candidates, 0) <= MOST_LISTED_VALUES;
    const { least, most } = BINS_PER_SEARCH;
    const bins = fitsInList ? 0 : Math.max(least, Math.min(most, Math.floor(BIN_BUDGET / searches.length)));
    this.plan = {
      pass: "refinement",
      keys: open.map((group) => allKeys[group]),
      firstSearches: toShared(firstSearches),
      lows: toShared(Float64Array.from(searches, ({ low }) => low)),
      highs: toShared(Float64Array.from(searches, ({ high }) => high)),
      bins,
    };
    this.#histograms = new Float64Array(searches.length * 4 * bins);
    for (let search = 0; bins > 0 && search < searches.length; search++)
      clearHistogram(this.#histogramOf(search), bins);
  }

  merge({ searches, histograms, tally }: RefinementData): void {
    const { bins } = this.plan;
    this.#tally.merge(tally, (search) => search);
    searches.forEach((search, index) => {
      const own = this.#histogramOf(search);
      const other = index * 4 * bins;
      for (let i = 0; i < Row.Mins * bins; i++) own[i] += histograms[other + i];
      for (let i = Row.Mins * bins; i < Row.Maxes * bins; i++) own[i] = Math.min(own[i], histograms[other + i]);
      for (let i = Row.Maxes * bins; i < own.length; i++) own[i] = Math.max(own[i], histograms[other + i]);
    });
  }

  narrowSearches(): void {
    const { bins } = this.plan;
    const classesOf = this.#tally.sort(this.searches.length);
    this.searches.forEach((search, index) => {
      const row = (which: Row): Float64Array => this.#histogramOf(index).subarray(which * bins, (which + 1) * bins);
      if (bins === 0) answerFromClasses(search, classesOf(index));
      else
        narrowSearch(search, {
          weights: row(Row.Weights),
          counts: row(Row.Counts),
          mins: row(Row.Mins),
          maxes: row(Row.Maxes),
        });
    });
  }

  #histogramOf(search: number): Float64Array {
    const length = 4 * this.plan.bins;
    return this.#histograms.subarray(search * length, (search + 1) * length);
  }
}
