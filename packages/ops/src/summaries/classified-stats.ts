import {
  boundsOf,
  defineOperator,
  engineChosenFor,
  type NodeContext,
  type Parameter,
  type PropertyContext,
  param,
  RenderedOp,
  snapshotOf,
  stateOf,
} from "@rastergraph/core";
import { isFloat } from "@rastergraph/kernel";
import { JobInputs } from "../statistics/job-inputs.js";
import { measure } from "../statistics/measure.js";
import {
  checkSelection,
  rangesBySeries,
  SELECTION_PARAMETERS,
  toSelection,
} from "../statistics/selection-parameters.js";
import { type ClassifiedStats, toClassifiedStats } from "./classified-stats-result.js";
import { type Classifier, classifiedTask } from "./classified-task.js";

export const CLASSIFIED_STATS_PROPERTY = "ClassifiedStatsProperty";

/** A parameter as in JAITools, and not a source. Like any parameter it is captured: later edits do not reach it. */
function classifierParameter(help: string): Parameter<RenderedOp, RenderedOp, true> {
  return param.custom({
    help,
    kind: "image",
    expects: "a node",
    capture: (input) => (input instanceof RenderedOp ? snapshotOf(stateOf(input), engineChosenFor(input)) : undefined),
    toImage: (image: RenderedOp) => image,
  });
}

const noDataParameter = (help: string): Parameter<number | ArrayLike<number>, readonly number[], false> =>
  param.list(param.number(help), { minLength: 0 }).default([]);

const sources = { dataImage: { help: "The values to measure" } } as const;

const parameters = {
  classifiers: param.list(classifierParameter("Images of integers. Pixels that agree in all of them form a group")),
  pivotClassifiers: param
    .list(classifierParameter("Each is put before the classifiers in turn, and gives results of its own"), {
      minLength: 0,
    })
    .default([]),
  ...SELECTION_PARAMETERS,
  noDataClassifiers: noDataParameter("For each classifier, a value whose pixels are dropped, or NaN"),
  noDataPivotClassifiers: noDataParameter("For each pivot, a value whose pixels are dropped from it, or NaN"),
};

type Sources = typeof sources;
type Parameters = typeof parameters;

function checkClassifiers(
  name: string,
  images: readonly RenderedOp[],
  noDataName: string,
  noData: readonly number[],
): string | undefined {
  const position = images.findIndex(({ dataType }) => isFloat(dataType));
  if (position >= 0) {
    const remedy =
      'Make classes with RangeLookup, or convert whole numbers with apply("Format", { dataType: "int32" })';
    return `"${name}[${position}]" must hold integers; found ${images[position].dataType}. ${remedy}`;
  }
  if (noData.length === 0 || noData.length === images.length) return undefined;
  return `"${noDataName}" needs a value or NaN for each of the ${images.length} "${name}"; found ${noData.length}`;
}

function validate({ sources, parameters }: NodeContext<Sources, Parameters>): string | undefined {
  const { classifiers, pivotClassifiers, noDataClassifiers, noDataPivotClassifiers } = parameters;
  return (
    checkClassifiers("classifiers", classifiers, "noDataClassifiers", noDataClassifiers) ??
    checkClassifiers("pivotClassifiers", pivotClassifiers, "noDataPivotClassifiers", noDataPivotClassifiers) ??
    checkSelection(parameters, sources.dataImage.layout)
  );
}

async function generate(context: PropertyContext<Sources, Parameters>): Promise<ClassifiedStats> {
  const { sources, parameters } = context;
  const inputs = new JobInputs(sources.dataImage, parameters.roi);
  const connect = (images: readonly RenderedOp[], noData: readonly number[]): Classifier[] =>
    images.map((image, position) => ({ input: inputs.add(image), noData: noData[position] ?? Number.NaN }));
  const grouping = {
    classifiers: connect(parameters.classifiers, parameters.noDataClassifiers),
    pivots: connect(parameters.pivotClassifiers, parameters.noDataPivotClassifiers),
  };
  const selection = { ...toSelection(parameters, sources.dataImage.layout), roi: inputs.roi };
  const statistics = [...new Set(parameters.stats)];
  const measurements = await measure(context, {
    task: classifiedTask,
    grouping,
    selection,
    statistics,
    inputs: inputs.states,
    schedule: () => inputs.schedule(parameters.classifiers.map(({ layout }) => boundsOf(layout))),
  });
  const axes = { bands: selection.bands, rangeLists: rangesBySeries(parameters), statistics };
  return toClassifiedStats(measurements, axes, grouping.pivots.length);
}

export const ClassifiedStatsDescriptor = Object.assign(
  defineOperator({
    name: "ClassifiedStats",
    description: "Statistics for each combination of classes. The pixels pass through; the results are a property.",
    sources,
    parameters,
    validate,
    compose: ({ sources }) => sources.dataImage,
    properties: { [CLASSIFIED_STATS_PROPERTY]: generate },
  }),
  { CLASSIFIED_STATS_PROPERTY } as const,
);
