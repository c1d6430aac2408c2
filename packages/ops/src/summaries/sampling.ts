// What Extrema, Mean and Histogram share: every band of the pixels that an ROI and a period leave.
import { areaOf, type Point, type PropertyContext, param, type Rectangle } from "@rastergraph/core";
import { roiParameter } from "@rastergraph/geometry";
import type { Scratch, Spans } from "@rastergraph/kernel";
import { JobInputs } from "../statistics/job-inputs.js";
import { measure } from "../statistics/measure.js";
import type { Grouper, Selection } from "../statistics/sampler.js";
import type { Statistic } from "../statistics/statistic.js";
import { defineStatisticsTask } from "../statistics/statistics-task.js";

export const SAMPLED_SOURCE = { source0: { help: "The values to measure" } } as const;

export const SAMPLING_PARAMETERS = {
  roi: roiParameter("Only pixels inside it are sampled").optional(),
  xPeriod: param.integer("Sample every nth column, from the image's first", { min: 1 }).default(1),
  yPeriod: param.integer("Sample every nth row, from the image's first", { min: 1 }).default(1),
};

export type SamplingContext = PropertyContext<typeof SAMPLED_SOURCE, typeof SAMPLING_PARAMETERS>;

/** The sampled pixels: the origin, and those a whole number of periods from it. */
export interface Lattice {
  readonly origin: Point;
  readonly xPeriod: number;
  readonly yPeriod: number;
}

export function latticeSpans(scratch: Scratch, { origin, xPeriod, yPeriod }: Lattice, rect: Rectangle): Spans {
  if (xPeriod === 1 && yPeriod === 1) return Int32Array.of(0, areaOf(rect));
  const firstAfter = (offset: number, period: number): number => (period - (offset % period)) % period;
  const [left, top] = [firstAfter(rect.x - origin.x, xPeriod), firstAfter(rect.y - origin.y, yPeriod)];
  const [step, spanLength] = xPeriod === 1 ? [rect.width, rect.width] : [xPeriod, 1];
  const spans = scratch.allocate("int32", 2 * Math.ceil(rect.width / step) * Math.ceil(rect.height / yPeriod));
  let length = 0;
  for (let row = top; row < rect.height; row += yPeriod) {
    for (let column = left; column < rect.width; column += step) {
      spans[length++] = row * rect.width + column;
      spans[length++] = row * rect.width + column + spanLength;
    }
  }
  return spans.subarray(0, length);
}

/** One group, or none in a tile that the lattice misses, which is then not read. */
export function groupByLattice(lattice: Lattice, { scratch }: { readonly scratch: Scratch }): Grouper {
  return async (rect) => {
    const whole = latticeSpans(scratch, lattice, rect);
    return whole.length > 0 ? [{ key: 0, whole }] : [];
  };
}

export interface Sampling {
  readonly lattice: Lattice;
  readonly selection: Selection;
}

export function planSampling({ sources: { source0 }, parameters }: SamplingContext): Sampling & { inputs: JobInputs } {
  const { roi, xPeriod, yPeriod } = parameters;
  const inputs = new JobInputs(source0, roi);
  const bands = Array.from({ length: source0.numBands }, (_, band) => band);
  return {
    inputs,
    lattice: { origin: { x: source0.minX, y: source0.minY }, xPeriod, yPeriod },
    selection: { bands, roi: inputs.roi, noData: [], filters: [undefined] },
  };
}

export const bandStatisticsTask = defineStatisticsTask<Lattice>("bandStatistics", groupByLattice);

/** For each statistic, its value in each band. They are frozen, since every caller gets the same lists. */
export async function measureBands(
  context: SamplingContext,
  statistics: readonly Statistic[],
): Promise<(readonly number[])[]> {
  const { inputs, lattice, selection } = planSampling(context);
  const measurements = await measure(context, {
    task: bandStatisticsTask,
    grouping: lattice,
    selection,
    statistics,
    inputs: inputs.states,
    schedule: () => inputs.schedule(),
    knownKeys: [0],
  });
  return statistics.map((statistic) =>
    Object.freeze(selection.bands.map((band) => measurements.figures(0, band, statistic)[0].value)),
  );
}
