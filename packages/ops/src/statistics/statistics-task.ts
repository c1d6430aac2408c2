import type { Task, TaskContext } from "@rastergraph/core";
import { type RefinementData, type RefinementPlan, startRefinement } from "./refinement.js";
import { type Grouper, Sampler, type Selection, seriesPerGroup } from "./sampler.js";
import { type SurveyData, type SurveyPlan, startSurvey } from "./survey.js";

export interface StatisticsSetup<Grouping> {
  readonly grouping: Grouping;
  readonly selection: Selection;
  readonly plan: SurveyPlan | RefinementPlan;
}

export type StatisticsTask<Grouping> = Task<StatisticsSetup<Grouping>, SurveyData | RefinementData>;

/** All that a statistics operator has to supply is how a tile falls into groups. */
export function defineStatisticsTask<Grouping>(
  name: string,
  openGrouper: (grouping: Grouping, context: TaskContext) => Grouper,
): StatisticsTask<Grouping> {
  return {
    name,
    start: ({ grouping, selection, plan }, context) => {
      const series = seriesPerGroup(selection);
      const sink = plan.pass === "survey" ? startSurvey(plan, series, context) : startRefinement(plan, series);
      const sampler = new Sampler(selection, openGrouper(grouping, context), context, sink);
      return { add: (rect) => sampler.sample(rect), finish: () => sink.finish() };
    },
  };
}
