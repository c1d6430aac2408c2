import {
  accessValues,
  COMPUTE_AREA,
  defineOperator,
  ExtremeFilter,
  Formula,
  GATES,
  kernelParameter,
  type Layout,
  NeighbourhoodImage,
  nonZeroTapsOf,
  type OpImageSetup,
  onIndices,
  param,
  type Rectangle,
  rotateKernel,
  type SamplePlane,
  type Tap,
  type Tile,
  tileOfPlanes,
  withWeight,
} from "@rastergraph/core";
import { roiParameter } from "@rastergraph/geometry";
import { type DataType, px, type Scratch } from "@rastergraph/kernel";
import { checkBand } from "../parameters.js";
import { isPerClass, quantileOf, type Statistic, statisticsParameter } from "../statistics/statistic.js";
import { sumSquaredDeviations } from "./filters/deviations.js";
import { measureSorted, modeOf, QuantileFilter, varietyOf } from "./filters/order-statistics.js";
import { SumFilter } from "./filters/sums.js";
import { layoutForNil, Masking, type Neighbourhoods, nilValueFor, nilValueParameter, sumOfCells } from "./masking.js";
import { checkAnyPixelFits, layoutOfMagnitudes, readsAround, turnedPadding } from "./neighbourhood.js";

const PARAMETERS = {
  stats: statisticsParameter("The statistics to compute, one band each"),
  kernel: kernelParameter("The neighbourhood: the cells that are not 0, turned by 180°. Their values do not matter"),
  band: param.integer("The band to measure, counted from 0", { min: 0 }).default(0),
  roi: roiParameter("The mask for maskSource and maskDest").optional(),
  maskSource: param.boolean("Only pixels inside the ROI are measured").default(false),
  maskDest: param.boolean("Only pixels inside the ROI get a result").default(false),
  ignoreNaN: param.boolean("Pass over no-data. If false, a neighbourhood with any gets the nil value").default(true),
  nilValue: nilValueParameter,
};

const DIFFERENCE = new Formula(px.sub);
const QUOTIENT = new Formula(px.div);
const ROOT = new Formula(px.sqrt);
// An infinite mean has no deviations, and must give NaN.
const SAMPLE_VARIANCE = new Formula((squares, count, mean) =>
  px.add(px.div(squares, px.sub(count, 1)), px.sub(mean, mean)),
);

/** Computes one statistic. `other` gives those that it builds on, each computed once. */
type Measure = (scratch: Scratch, cells: Neighbourhoods, other: (statistic: Statistic) => SamplePlane) => SamplePlane;

function measureFor(statistic: Statistic, taps: readonly Tap[]): Measure {
  const derived =
    (formula: Formula, ...parts: Statistic[]): Measure =>
    (scratch, { rect }, other) =>
      formula.apply(scratch, rect, "float64", ...parts.map(other));
  switch (statistic) {
    case "MIN":
    case "MAX": {
      const extremes = new ExtremeFilter(statistic === "MIN" ? "min" : "max", withWeight(taps, 0));
      return (scratch, { values, rect }) => extremes.apply(scratch, values, rect);
    }
    case "SUM": {
      const sums = SumFilter.of(withWeight(taps, 1));
      return (scratch, cells) => sumOfCells(scratch, sums, cells);
    }
    case "COUNT":
      return (_, { counts }) => counts;
    case "RANGE":
      return derived(DIFFERENCE, "MAX", "MIN");
    case "MEAN":
      return derived(QUOTIENT, "SUM", "COUNT");
    case "SDEV":
      return derived(ROOT, "VARIANCE");
    case "VARIANCE":
      return (scratch, { values, counts, rect }, other) => {
        const means = other("MEAN") as SamplePlane<"float64">;
        const squares = sumSquaredDeviations(scratch, values, taps, means);
        return SAMPLE_VARIANCE.apply(scratch, rect, "float64", squares, counts, means);
      };
    case "MODE":
    case "VARIETY":
      return (scratch, { values, rect }) =>
        measureSorted(scratch, values, rect, taps, statistic === "MODE" ? modeOf : varietyOf);
    default: {
      const quantiles = new QuantileFilter(taps, quantileOf(statistic) as number);
      return (scratch, { values, rect }) => quantiles.apply(scratch, values, rect);
    }
  }
}

function memoize<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key) as Result;
  };
}

class KernelStatsImage extends NeighbourhoodImage {
  readonly #masking: Masking;
  readonly #measureFor: (statistic: Statistic) => Measure;

  constructor(private readonly setup: OpImageSetup<typeof PARAMETERS>) {
    super(onIndices(setup), turnedPadding(setup.parameters));
    const { kernel, maskSource, maskDest, ignoreNaN, nilValue } = setup.parameters;
    const taps = nonZeroTapsOf(rotateKernel(kernel));
    const nil = nilValueFor(setup.inputs[0].layout, nilValue);
    this.#masking = new Masking(taps, {
      maskSource,
      maskDest,
      noData: [],
      isStrict: !ignoreNaN,
      minCells: 1,
      nilValue: nil,
    });
    this.#measureFor = memoize((statistic) => measureFor(statistic, taps));
  }

  override [GATES](input: number): readonly number[] {
    return this.#masking.gatesOf(input);
  }

  override [COMPUTE_AREA]([source, roi]: readonly Tile[], rect: Rectangle, scratch: Scratch): Tile {
    const { stats, band } = this.setup.parameters;
    const cells = this.#masking.open(scratch, accessValues(scratch, source, band), roi, rect);
    const resultOf: (statistic: Statistic) => SamplePlane = memoize((statistic) =>
      this.#measureFor(statistic)(scratch, cells, resultOf),
    );
    return tileOfPlanes(stats.map((statistic) => cells.orNil(resultOf(statistic), this.layout.dataType)));
  }
}

/** As in JAITools, statistics that are whole for whole samples keep the source's type. One bit is too few for a sum. */
function resultType(stats: readonly Statistic[], { dataType }: Layout): DataType {
  const whole = ["MIN", "MAX", "RANGE", "MODE", ...(dataType === "bit" ? [] : ["SUM"])];
  return dataType === "float32" || stats.every((statistic) => whole.includes(statistic)) ? dataType : "float64";
}

const MAGNITUDES: readonly Statistic[] = ["RANGE", "SUM", "SDEV", "VARIANCE", "COUNT", "VARIETY"];

export const KernelStatsDescriptor = defineOperator({
  name: "KernelStats",
  description: "Focal statistics: for each pixel, statistics of the valid pixels in its neighbourhood.",
  cost: 24,
  sources: { source0: { help: "The image to measure. With a palette, its indices are measured" } },
  parameters: PARAMETERS,
  validate: (context) => {
    const { stats, kernel, band, roi, maskSource, maskDest } = context.parameters;
    const perClass = stats.find(isPerClass);
    if (perClass)
      return `${perClass} has a value for each class, which a band cannot hold. Take the MEAN of a class's mask`;
    if (nonZeroTapsOf(kernel).length === 0) return "every cell of the kernel is 0. Put 1 in those of the neighbourhood";
    if (!roi && (maskSource || maskDest)) return `"${maskSource ? "maskSource" : "maskDest"}" needs an "roi"`;
    return (
      checkBand(band, context.sources.source0.layout) ?? checkAnyPixelFits(turnedPadding(context.parameters), context)
    );
  },
  layout: ({
    sources: {
      source0: { layout },
    },
    parameters: { stats, nilValue },
  }) => ({
    numBands: stats.length,
    dataType: resultType(stats, layout),
    palette: stats.length === 1 && stats[0] === "MODE" ? layout.palette : undefined,
    ...(stats.some((statistic) => MAGNITUDES.includes(statistic)) && layoutOfMagnitudes(layout)),
    ...layoutForNil(layout, nilValue),
  }),
  image: (setup) => new KernelStatsImage(setup),
  ...readsAround(turnedPadding),
});
