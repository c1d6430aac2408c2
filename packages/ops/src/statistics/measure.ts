import { type NodeState, RasterGraphError, type Request, runJob, type Schedule, stageOf } from "@rastergraph/core";
import { bytesPerSample } from "@rastergraph/kernel";
import { Measurements } from "./measurements.js";
import { answerFromClasses, type QuantileSearch, startSearch } from "./quantile.js";
import { MOST_LISTED_VALUES, Refinement, type RefinementData, type RefinementPlan } from "./refinement.js";
import { type GroupKey, type Selection, seriesPerGroup } from "./sampler.js";
import { needsClasses, quantileOf, type Statistic } from "./statistic.js";
import type { StatisticsTask } from "./statistics-task.js";
import { Survey, type SurveyData, type SurveyPlan } from "./survey.js";

/** About half a gigabyte while they are counted. */
const MOST_CLASSES = 2 ** 24;
/** Makes APPROX_MEDIAN's relative error at most 2⁻¹⁰, and leaves integers up to 1,024 as they are. */
const APPROXIMATE_BITS = 10;
/** The share of the progress that the first pass gets when others may follow. */
const FIRST_PASS_SHARE = 0.35;

export interface Measurement<Grouping> {
  readonly task: StatisticsTask<Grouping>;
  readonly grouping: Grouping;
  readonly selection: Selection;
  readonly statistics: readonly Statistic[];
  /** The values come first. */
  readonly inputs: readonly NodeState[];
  /** Asked again for each pass. */
  readonly schedule: () => Schedule;
  /** Groups to list even if they have no pixel. */
  readonly knownKeys?: Iterable<GroupKey>;
}

function planSurvey({ statistics, inputs, schedule, selection }: Omit<Measurement<unknown>, "task">): SurveyPlan {
  const withScatter = statistics.includes("SDEV") || statistics.includes("VARIANCE");
  const quantiles = statistics.filter((statistic) => quantileOf(statistic) !== undefined);
  const withExtremes = quantiles.length > 0 || statistics.some((each) => ["MIN", "MAX", "RANGE"].includes(each));
  const plan = { pass: "survey", withScatter, withExtremes } as const;
  const hasFewValues =
    bytesPerSample(inputs[0].layout.dataType) <= 2 || schedule().pixels * selection.bands.length <= MOST_LISTED_VALUES;
  if (statistics.some(needsClasses) || (quantiles.length > 0 && hasFewValues)) return { ...plan, tally: {} };
  const isApproximate = quantiles.length > 0 && quantiles.every((statistic) => statistic === "APPROX_MEDIAN");
  return { ...plan, tally: isApproximate ? { significantBits: APPROXIMATE_BITS } : undefined };
}

/** Computes statistics for every group: in one pass, unless quantiles of many different values need more. */
export async function measure<Grouping>(request: Request, measurement: Measurement<Grouping>): Promise<Measurements> {
  const { task, grouping, selection, statistics, inputs } = measurement;
  const runPass = <Data>(
    stage: Request,
    plan: SurveyPlan | RefinementPlan,
    merge: (data: Data) => void,
  ): Promise<void> => {
    const setup = { grouping, selection, plan };
    return runJob(stage, {
      task,
      setup,
      inputs,
      schedule: measurement.schedule(),
      merge: (data) => merge(data as Data),
    });
  };
  const shares = [...new Set(statistics.map(quantileOf))].filter((share) => share !== undefined);
  const plan = planSurvey(measurement);
  const survey = new Survey(plan, seriesPerGroup(selection));
  for (const key of measurement.knownKeys ?? []) survey.firstSeriesOf(key);

  let progress = shares.length === 0 ? 1 : plan.tally ? 1 - FIRST_PASS_SHARE : FIRST_PASS_SHARE;
  await runPass(stageOf(request, 0, progress), plan, (data: SurveyData) => {
    survey.merge(data);
    limitTally(survey, statistics);
  });

  const seriesCount = survey.groups.size * survey.seriesPerGroup;
  const classesOf = survey.tally?.sort(seriesCount);
  const searches: QuantileSearch[] = [];
  for (let series = 0; series < seriesCount; series++) {
    for (const share of shares) searches.push(startSearch(survey.moments, series, share));
  }
  const unanswered = (): QuantileSearch[] => searches.filter(({ answer }) => answer === undefined);
  if (classesOf) for (const search of unanswered()) answerFromClasses(search, classesOf(search.series));
  for (let open = unanswered(); open.length > 0; open = unanswered()) {
    const refinement = new Refinement(open, survey);
    const from = progress;
    progress = refinement.plan.bins === 0 ? 1 : (1 + progress) / 2;
    await runPass(stageOf(request, from, progress), refinement.plan, (data: RefinementData) => refinement.merge(data));
    refinement.narrowSearches();
  }
  if (progress < 1) request.onProgress?.(1);
  const quantiles = Float64Array.from(searches, ({ answer }) => answer as number);
  return new Measurements(survey, shares, quantiles, statistics.some(needsClasses) ? classesOf : undefined);
}

/** Quantiles can do without a tally that grows too large. Statistics of classes cannot. */
function limitTally(survey: Survey, statistics: readonly Statistic[]): void {
  const size = survey.tally?.size ?? 0;
  const dependent = statistics.filter(needsClasses);
  if (dependent.length === 0 && size > MOST_LISTED_VALUES) survey.tally = undefined;
  if (size <= MOST_CLASSES) return;
  const problem = `${dependent.join(" and ")} met more than ${MOST_CLASSES} different values, counted zone by zone`;
  throw new RasterGraphError("LIMIT_EXCEEDED", `${problem}. They suit classes: round or reclassify the image first`);
}
