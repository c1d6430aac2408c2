import type { TaskContext } from "@rastergraph/core";
import { isFloat, type Scratch, type SumsWanted, sumByLabel, sumSpans } from "@rastergraph/kernel";
import type { Batch } from "./batch.js";
import { MomentTable } from "./moments.js";
import type { BatchSink, GroupKey } from "./sampler.js";
import { Tally, type TallyData } from "./tally.js";

/** What the first pass keeps beside counts and sums. */
export interface SurveyPlan extends SumsWanted {
  readonly pass: "survey";
  readonly tally?: { readonly significantBits?: number };
}

export interface SurveyData {
  readonly keys: readonly GroupKey[];
  readonly moments: Float64Array;
  readonly tally?: TallyData;
}

/** The first pass's accumulators: those of one run on a worker, or the merged ones on the calling thread. */
export class Survey {
  /** The position of each group, in the order in which they were met. */
  readonly groups = new Map<GroupKey, number>();
  readonly moments = new MomentTable();
  tally: Tally | undefined;

  constructor(
    private readonly plan: SurveyPlan,
    readonly seriesPerGroup: number,
  ) {
    this.tally = plan.tally && new Tally();
  }

  /** Lists the group if it is new. */
  firstSeriesOf(key: GroupKey): number {
    let group = this.groups.get(key);
    if (group === undefined) {
      group = this.groups.size;
      this.groups.set(key, group);
    }
    return group * this.seriesPerGroup;
  }

  add(scratch: Scratch, series: number, batch: Batch, areIntegers: boolean): void {
    this.moments.add(scratch, series, batch, this.plan.withScatter);
    this.tally?.addBatch(scratch, series, batch, areIntegers, this.plan.tally?.significantBits);
  }

  merge({ keys, moments, tally }: SurveyData): void {
    const count = this.seriesPerGroup;
    const firsts = keys.map((key) => this.firstSeriesOf(key));
    const seriesOf = (other: number): number => firsts[Math.floor(other / count)] + (other % count);
    for (let other = 0; other < keys.length * count; other++) this.moments.merge(seriesOf(other), moments, other);
    if (tally) this.tally?.merge(tally, seriesOf);
  }

  toData(): SurveyData {
    return { keys: [...this.groups.keys()], moments: this.moments.toArray(), tally: this.tally?.toData() };
  }
}

export function startSurvey(
  plan: SurveyPlan,
  seriesPerGroup: number,
  { scratch, layouts }: TaskContext,
): BatchSink & { finish(): SurveyData } {
  const survey = new Survey(plan, seriesPerGroup);
  const areIntegers = !isFloat(layouts[0].dataType);
  return {
    isWanted: () => true,
    accept: (key, series, batch) => survey.add(scratch, survey.firstSeriesOf(key) + series, batch, areIntegers),
    acceptSpans: (key, series, offered, { dataType, samples }, spans) => {
      const sums = plan.tally ? undefined : sumSpans(scratch, dataType, samples, spans, plan);
      if (sums) survey.moments.addSums(survey.firstSeriesOf(key) + series, offered, sums);
      return sums !== undefined;
    },
    acceptLabelled: (labels, bands) => {
      const mark = scratch.mark();
      const byLabel = plan.tally ? undefined : sumByLabel(scratch, labels, bands, plan);
      scratch.release(mark);
      for (const [key, sums] of byLabel ?? []) {
        const first = survey.firstSeriesOf(key);
        for (const [band, own] of sums.entries()) survey.moments.addSums(first + band, own.count, own);
      }
      return byLabel !== undefined;
    },
    finish: () => survey.toData(),
  };
}
