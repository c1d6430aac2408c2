import { Field, type MomentTable } from "./moments.js";
import type { Classes } from "./tally.js";

/** Cumulative weights this close, relative to the total, are a tie that rounding has blurred. */
const TIE = 1e-11;

/**
 * The hunt for one quantile of one series. The answer blends the first value at which the cumulative weight passes
 * `lowerMark` with the first at which it passes `upperMark`. Both are known to lie in [low, high].
 */
export interface QuantileSearch {
  readonly series: number;
  readonly lowerMark: number;
  readonly upperMark: number;
  readonly blend: number;
  low: number;
  high: number;
  /** The weight of the values below `low`. */
  below: number;
  /** How many pixels lie in [low, high]. */
  candidates: number;
  answer: number | undefined;
}

/** Ascending, disjoint stretches of values. An empty one has no weight. */
export interface Bins {
  readonly weights: Float64Array;
  readonly mins: Float64Array;
  readonly maxes: Float64Array;
  readonly counts?: Float64Array;
}

/**
 * With equal weights a quantile interpolates between ranks, as NumPy's does. Otherwise it is the value at which the
 * cumulative weight passes the share, or the mean of two values when it falls between them.
 */
export function startSearch(moments: MomentTable, series: number, share: number): QuantileSearch {
  const read = (field: Field): number => moments.get(series, field);
  const [count, weight, low, high] = [read(Field.Accepted), read(Field.Weight), read(Field.Min), read(Field.Max)];
  const answer = count === 0 ? Number.NaN : share === 1 ? high : share === 0 || low === high ? low : undefined;
  const search = { series, low, high, below: 0, candidates: count, answer };
  if (read(Field.LeastWeight) < read(Field.GreatestWeight) * (1 - TIE)) {
    return { ...search, lowerMark: (share - TIE) * weight, upperMark: (share + TIE) * weight, blend: 0.5 };
  }
  const rank = share * (count - 1);
  const markAt = (whole: number): number => ((whole + 0.5) * weight) / count;
  return { ...search, lowerMark: markAt(Math.floor(rank)), upperMark: markAt(Math.ceil(rank)), blend: rank % 1 };
}

/** Takes the candidates sorted into bins, and either finds the answer or keeps just one bin. */
export function narrowSearch(search: QuantileSearch, { weights, mins, maxes, counts }: Bins): void {
  let lower = 0;
  let upper = 0;
  let belowLower = search.below;
  for (let bin = 0, below = search.below; bin < weights.length && below <= search.upperMark; below += weights[bin++]) {
    if (weights[bin] === 0) continue;
    upper = bin;
    if (below > search.lowerMark && below > search.below) continue;
    lower = bin;
    belowLower = below;
  }
  // In different bins, the two values are the last of one and the first of the other.
  if (lower !== upper) search.answer = maxes[lower] * (1 - search.blend) + mins[upper] * search.blend;
  else if (mins[lower] === maxes[lower]) search.answer = mins[lower];
  else Object.assign(search, { low: mins[lower], high: maxes[lower], below: belowLower, candidates: counts?.[lower] });
}

/** Ends a search, given every candidate. */
export function answerFromClasses(search: QuantileSearch, { values, weights }: Classes): void {
  narrowSearch(search, { weights, mins: values, maxes: values });
  // Rounded values can lie just outside the true ones.
  search.answer = Math.min(search.high, Math.max(search.low, search.answer as number));
}
