import { definePointOperator, describeValue, findName, param, RasterGraphError } from "@rastergraph/core";
import { forBand } from "../parameters.js";
import { ONE_SOURCE } from "../point/common.js";
import { Histogram } from "../summaries/histogram-result.js";
import { interpolate } from "./piecewise.js";

const HISTOGRAM = "histogram";

/** Shares that are equal but for rounding count as reached. */
const ROUNDING = 1e-9;

function refuse(problem: string): never {
  throw new RasterGraphError("INVALID_PARAMETER", `MatchCDF: ${problem}`);
}

/** The start of each bin, and the start of the first bin at which the target has reached that bin's share. */
function breakPointsOf(histogram: Histogram, band: number, given: readonly number[] | undefined): number[][] {
  const counts = histogram.getBins(band);
  const target = given ?? counts.map((_, bin) => (bin + 1) / counts.length);
  if (target.length !== counts.length) {
    refuse(`"CDF" needs a share for each of the ${counts.length} bins of band ${band}; found ${target.length}`);
  }
  const starts = counts.map((_, bin) => histogram.getBinLowValue(band, bin));
  const total = histogram.getSubTotal(band, 0, counts.length - 1);
  let [below, match] = [0, 0];
  const matches = counts.map((count) => {
    below += count;
    while (match < counts.length - 1 && target[match] < below / total - ROUNDING) match++;
    return starts[match];
  });
  return [starts, matches];
}

export const MatchCDFDescriptor = definePointOperator({
  name: "MatchCDF",
  description: 'Remaps the samples towards a cumulative distribution. The source needs a "histogram" property.',
  sources: ONE_SOURCE,
  parameters: {
    CDF: param
      .list(
        param.list(
          param.number("For each band, the share of pixels up to each bin. By default even, which equalises", {
            min: 0,
            max: 1,
          }),
        ),
      )
      .optional(),
  },
  validate: ({ sources, parameters: { CDF = [] } }) => {
    if (!findName(HISTOGRAM, sources.source0.getPropertyNames())) {
      return `the source has no "${HISTOGRAM}" property. Apply Histogram to it first`;
    }
    const rises = (shares: readonly number[]): boolean => shares.every((share, i) => !(share < shares[i - 1]));
    const band = CDF.findIndex((shares) => !rises(shares) || shares[shares.length - 1] < 1 - ROUNDING);
    return band < 0 ? undefined : `"CDF" must never fall, and must end at 1; that of band ${band} does not`;
  },
  prepare: async ({ sources: { source0 }, parameters: { CDF }, signal }) => {
    const histogram: unknown = await source0.getProperty(HISTOGRAM as string, { signal });
    if (!(histogram instanceof Histogram) || histogram.getNumBands() !== source0.numBands) {
      return refuse(
        `"${HISTOGRAM}" must be a Histogram of ${source0.numBands} band(s); found ${describeValue(histogram)}`,
      );
    }
    return Array.from({ length: source0.numBands }, (_, band) =>
      breakPointsOf(histogram, band, CDF && forBand(CDF, band, source0)),
    );
  },
  // It would describe the samples as they were.
  inherit: { [HISTOGRAM]: null },
  sample: ({ sources, prepared, band }) =>
    interpolate(prepared[band][0], prepared[band][1], sources.source0.band(band)),
});
