// Counts, sums and extremes of many series, in one flat array. Batches are summed about a centre and then merged by
// the pairwise formula of Chan, Golub and LeVeque (1979), so that a large mean does not drown the variance.
import { deviationsOf, Growable, type Scratch, type SpanSums, type Totals } from "@rastergraph/kernel";
import type { Batch } from "./batch.js";

/** Fields that merge alike are neighbours. */
export enum Field {
  Offered,
  NotANumber,
  NoData,
  Accepted,
  Weight,
  SquaredWeight,
  Sum,
  Min,
  LeastWeight,
  Max,
  GreatestWeight,
  /** The mean is Centre + Offset / Weight, which is more exact than one double can be. */
  Centre,
  Offset,
  /** Σw(v − mean)² */
  Scatter,
}

const FIELDS = Field.Scatter + 1;

export class MomentTable {
  readonly #records = new Growable("float64");
  readonly #batch = new Float64Array(FIELDS);

  get(series: number, field: Field): number {
    return this.#records.items[series * FIELDS + field] ?? 0;
  }

  get byteLength(): number {
    return this.#records.items.byteLength;
  }

  toArray(): Float64Array {
    return this.#records.toArray();
  }

  add(scratch: Scratch, series: number, batch: Batch, withScatter: boolean): void {
    const { values, weights, totals } = batch;
    const record = this.#startRecord(batch, values.length, totals);
    if (weights) summarizeWeighted(record, values, weights);
    else if (withScatter) {
      const centre = totals.sum / values.length;
      const { sum, squares } = deviationsOf(scratch, values, centre);
      recordScatter(record, centre, sum, squares);
    }
    this.merge(series, record, 0);
  }

  /** The offered pixels that were not summed are no-data. */
  addSums(series: number, offered: number, { count, totals, deviations }: SpanSums): void {
    const record = this.#startRecord({ offered, notANumber: 0, noData: offered - count }, count, totals);
    if (deviations) recordScatter(record, deviations.centre, deviations.sum, deviations.squares);
    this.merge(series, record, 0);
  }

  /** As if every weight were 1. */
  #startRecord(
    counts: Pick<Batch, "offered" | "notANumber" | "noData">,
    accepted: number,
    totals: Totals,
  ): Float64Array {
    const record = this.#batch.fill(0);
    record[Field.Offered] = counts.offered;
    record[Field.NotANumber] = counts.notANumber;
    record[Field.NoData] = counts.noData;
    record[Field.Accepted] = accepted;
    record[Field.Weight] = accepted;
    record[Field.SquaredWeight] = accepted;
    record[Field.LeastWeight] = 1;
    record[Field.GreatestWeight] = 1;
    record[Field.Sum] = totals.sum;
    record[Field.Min] = totals.min;
    record[Field.Max] = totals.max;
    return record;
  }

  /** Merges in one series of another table's array. */
  merge(series: number, others: Float64Array, otherSeries: number): void {
    const [own, other] = [series * FIELDS, otherSeries * FIELDS];
    const records = this.#records.reserve(own + FIELDS);
    this.#records.length = Math.max(this.#records.length, own + FIELDS);
    for (let field = Field.Offered; field <= Field.NoData; field++) records[own + field] += others[other + field];
    if (others[other + Field.Accepted] === 0) return;
    if (records[own + Field.Accepted] === 0) {
      for (let field = Field.Accepted; field < FIELDS; field++) records[own + field] = others[other + field];
      return;
    }
    const [weight, otherWeight] = [records[own + Field.Weight], others[other + Field.Weight]];
    const shift = others[other + Field.Centre] - records[own + Field.Centre];
    const meanGap = shift + (others[other + Field.Offset] / otherWeight - records[own + Field.Offset] / weight);
    const between = meanGap * meanGap * ((weight * otherWeight) / (weight + otherWeight));
    records[own + Field.Scatter] += others[other + Field.Scatter] + between;
    records[own + Field.Offset] += others[other + Field.Offset] + otherWeight * shift;
    for (let field = Field.Accepted; field <= Field.Sum; field++) records[own + field] += others[other + field];
    for (let field = Field.Min; field <= Field.LeastWeight; field++) {
      records[own + field] = Math.min(records[own + field], others[other + field]);
    }
    for (let field = Field.Max; field <= Field.GreatestWeight; field++) {
      records[own + field] = Math.max(records[own + field], others[other + field]);
    }
  }

  /** With reliability weights: the divisor is sum(w) - sum(w^2) / sum(w), which is n - 1 when all weights are 1. */
  variance(series: number): number {
    if (this.get(series, Field.Accepted) < 2) return Number.NaN;
    const weight = this.get(series, Field.Weight);
    return this.get(series, Field.Scatter) / (weight - this.get(series, Field.SquaredWeight) / weight);
  }
}

function summarizeWeighted(record: Float64Array, values: Float64Array, weights: Float64Array): void {
  let total = 0;
  let squared = 0;
  let sum = 0;
  let least = Number.POSITIVE_INFINITY;
  let greatest = 0;
  for (let i = 0; i < values.length; i++) {
    const weight = weights[i];
    total += weight;
    squared += weight * weight;
    sum += weight * values[i];
    if (weight < least) least = weight;
    if (weight > greatest) greatest = weight;
  }
  const centre = sum / total;
  let offset = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const deviation = values[i] - centre;
    offset += weights[i] * deviation;
    squares += weights[i] * deviation * deviation;
  }
  record[Field.Weight] = total;
  record[Field.SquaredWeight] = squared;
  record[Field.LeastWeight] = least;
  record[Field.GreatestWeight] = greatest;
  record[Field.Sum] = sum;
  recordScatter(record, centre, offset, squares);
}

function recordScatter(record: Float64Array, centre: number, offset: number, squares: number): void {
  record[Field.Centre] = centre;
  record[Field.Offset] = offset;
  record[Field.Scatter] = Math.max(0, squares - (offset * offset) / record[Field.Weight]);
}
