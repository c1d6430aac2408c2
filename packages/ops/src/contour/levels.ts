import { create, type RangeLike, RasterGraphError, type RenderedOp, type Request, stageOf } from "@rastergraph/core";
import type { ROI } from "@rastergraph/geometry";
import { isFloat, limitsOf } from "@rastergraph/kernel";
import { ZONAL_STATS_PROPERTY, ZonalStatsDescriptor } from "../zonal/zonal-stats.js";

export const MOST_LEVELS = 100_000;

/** The share of the progress that finding the data's range takes. */
const RANGE_STAGE = 0.4;

interface LevelParameters {
  readonly band: number;
  readonly roi: ROI | undefined;
  readonly levels: readonly number[] | undefined;
  readonly interval: number | undefined;
  readonly nodata: readonly RangeLike[];
}

const ALWAYS_NO_DATA = [Number.NEGATIVE_INFINITY, Number.MAX_VALUE, Number.POSITIVE_INFINITY];

/** The least and greatest value that will be contoured. NaN when there is none. */
async function findRange(
  image: RenderedOp,
  { band, roi, nodata }: LevelParameters,
  request: Request,
): Promise<number[]> {
  const measure = async (noDataRanges: readonly (RangeLike | number)[]): Promise<number[]> => {
    const args = { dataImage: image, stats: ["MIN", "MAX"], bands: [band], roi, noDataRanges } as const;
    const node = create(ZonalStatsDescriptor, args, { engine: request.engine }).on("warning", () => undefined);
    const stats = await node.getProperty(ZONAL_STATS_PROPERTY, request);
    return stats.results().map(({ value }) => value);
  };
  // No-data ranges slow the statistics down, and few images hold these values.
  const range = await measure(nodata);
  return range.some((end) => ALWAYS_NO_DATA.includes(end)) ? measure([...nodata, ...ALWAYS_NO_DATA]) : range;
}

/** One multiple beyond those that enclose `min` and `max`, at each end, so that every filled band has two finite ends. */
function multiplesAround(min: number, max: number, interval: number): Float64Array {
  if (Number.isNaN(min)) return new Float64Array(0);
  const first = Math.floor(min / interval) - 1;
  const length = Math.floor(max / interval) - first + 3;
  // Three times 0.1 is meant to be 0.3.
  const tidy = (level: number): number => (Number.isInteger(interval) ? level : Number(level.toPrecision(15)));
  return Float64Array.from(new Set(Array.from({ length }, (_, i) => tidy((first + i) * interval))));
}

function countMultiples(min: number, max: number, interval: number): number {
  return Math.floor(max / interval) - Math.ceil(min / interval) + 1;
}

/** The levels, ascending and distinct, and what is left of the request for the tracing. */
export async function chooseLevels(
  image: RenderedOp,
  parameters: LevelParameters,
  request: Request,
): Promise<{ levels: Float64Array; rest: Request }> {
  const { levels, interval } = parameters;
  if (levels?.length || interval === undefined)
    return { levels: Float64Array.from(new Set(levels)).sort(), rest: request };
  // Levels that the data does not reach cost nothing, so a narrow type saves the pass that finds its range.
  const limits = limitsOf(image.dataType);
  if (!isFloat(image.dataType) && countMultiples(...limits, interval) <= MOST_LEVELS)
    return { levels: multiplesAround(...limits, interval), rest: request };

  const [min, max] = await findRange(image, parameters, stageOf(request, 0, RANGE_STAGE));
  const count = countMultiples(min, max, interval);
  if (!Number.isNaN(min) && !(count <= MOST_LEVELS)) {
    const [low, high] = [min, max].map((end) => describeSample(end, image));
    const problem = `too many levels: the data runs from ${low} to ${high}, which at an interval of ${interval} makes more than ${MOST_LEVELS}`;
    const remedy =
      "Use a larger interval or a list of levels. If one of these values marks missing pixels, declare it as no-data";
    throw new RasterGraphError("LIMIT_EXCEEDED", `Contour: ${problem}. ${remedy}`);
  }
  return { levels: multiplesAround(min, max, interval), rest: stageOf(request, RANGE_STAGE, 1) };
}

/** A float32 in the fewest digits that name it, as its file's own tools print it. */
function describeSample(value: number, { dataType }: RenderedOp): number {
  for (let digits = 1; dataType === "float32" && digits <= 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return value;
}
