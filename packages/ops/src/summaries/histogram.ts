import { defineOperator, type NodeContext, type PropertyContext, param, runJob, type Task } from "@rastergraph/core";
import { forBand } from "../parameters.js";
import { Sampler } from "../statistics/sampler.js";
import { type Binning, Histogram } from "./histogram-result.js";
import { groupByLattice, planSampling, SAMPLED_SOURCE, SAMPLING_PARAMETERS, type Sampling } from "./sampling.js";

/** Every run in flight holds all the bins, at eight bytes each. */
const MOST_BINS = 2 ** 22;

const parameters = {
  ...SAMPLING_PARAMETERS,
  numBins: param.list(param.integer("The number of bins, for each band or for all", { min: 1 })).default([256]),
  lowValue: param.list(param.number("Where the first bin starts, for each band or for all")).default([0]),
  highValue: param.list(param.number("Where the last bin ends. The value itself is not counted")).default([256]),
};

type Sources = typeof SAMPLED_SOURCE;
type Parameters = typeof parameters;

function binningsOf({ sources, parameters }: NodeContext<Sources, Parameters>): Binning[] {
  const { numBands } = sources.source0;
  return Array.from({ length: numBands }, (_, band) => ({
    numBins: forBand(parameters.numBins, band, sources.source0),
    low: forBand(parameters.lowValue, band, sources.source0),
    high: forBand(parameters.highValue, band, sources.source0),
  }));
}

function validate(context: NodeContext<Sources, Parameters>): string | undefined {
  const binnings = binningsOf(context);
  const total = binnings.reduce((bins, { numBins }) => bins + numBins, 0);
  if (total > MOST_BINS) return `"numBins" may be at most ${MOST_BINS} in all bands together; found ${total}`;
  const band = binnings.findIndex(({ low, high, numBins }) => !(low < high && Number.isFinite((high - low) * numBins)));
  if (band < 0) return undefined;
  const found = `found ${binnings[band].low} and ${binnings[band].high} for band ${band}`;
  return `"lowValue" must be below "highValue", and their distance finite; ${found}`;
}

function countValues(values: Float64Array, { numBins, low, high }: Binning, counts: Float64Array): void {
  const span = high - low;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    // Multiplying first is exact for whole numbers, so one on the edge of a bin is never rounded into the bin below.
    if (value >= low && value < high) counts[Math.min(numBins - 1, (((value - low) * numBins) / span) | 0)]++;
  }
}

const emptyBins = (binnings: readonly Binning[]): Float64Array[] =>
  binnings.map(({ numBins }) => new Float64Array(numBins));

export const histogramTask: Task<Sampling & { readonly binnings: readonly Binning[] }, Float64Array[]> = {
  name: "histogram",
  start: ({ lattice, selection, binnings }, context) => {
    const counts = emptyBins(binnings);
    const sampler = new Sampler(selection, groupByLattice(lattice, context), context, {
      isWanted: () => true,
      accept: (_, band, { values }) => countValues(values, binnings[band], counts[band]),
    });
    return { add: (rect) => sampler.sample(rect), finish: () => counts };
  },
};

async function histogram(context: PropertyContext<Sources, Parameters>): Promise<Histogram> {
  const { inputs, ...sampling } = planSampling(context);
  const binnings = binningsOf(context);
  const totals = emptyBins(binnings);
  await runJob(context, {
    task: histogramTask,
    setup: { ...sampling, binnings },
    inputs: inputs.states,
    schedule: inputs.schedule(),
    cost: 2 * binnings.length,
    merge: (bands) => {
      for (const [band, counts] of bands.entries())
        for (let bin = 0; bin < counts.length; bin++) totals[band][bin] += counts[bin];
    },
  });
  return new Histogram(binnings, totals);
}

export const HistogramDescriptor = defineOperator({
  name: "Histogram",
  description: "Counts each band's valid samples in equal bins. The pixels pass through; the result is a property.",
  sources: SAMPLED_SOURCE,
  parameters,
  validate,
  compose: ({ sources }) => sources.source0,
  properties: { histogram },
});
