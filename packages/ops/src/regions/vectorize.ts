import { defineOperator, type NodeContext, param, type RangeLike, type Request, stageOf } from "@rastergraph/core";
import { type JstsMultiPolygon, type JstsPolygon, REGION_POLYGONS, roiParameter } from "@rastergraph/geometry";
import { toIntervals } from "../intervals.js";
import { type GeometrySource, type GeometryStream, geometryProperty } from "../tracing/geometry-source.js";
import { checkSweep, planSweep } from "../tracing/sweep.js";
import { type Emit, runTrace } from "../tracing/trace-job.js";
import { absorbSmallRegions, preferAtRandom, preferLargest } from "./absorb.js";
import { takeCensus } from "./census.js";
import { assemblePolygons, type PolygonSetup, polygonsTask } from "./polygons.js";

export const VECTOR_PROPERTY_NAME = "vectors";

const FILTERS = {
  FILTER_MERGE_LARGEST: "FILTER_MERGE_LARGEST",
  FILTER_MERGE_RANDOM: "FILTER_MERGE_RANDOM",
  FILTER_DELETE: "FILTER_DELETE",
} as const;

const sources = { source0: { help: "The classes. Pixel (x, y) is the square from (x, y) to (x + 1, y + 1)" } };

const parameters = {
  roi: roiParameter("Pixels outside it belong to no polygon").optional(),
  band: param.integer("The band to trace, counted from 0", { min: 0 }).default(0),
  outsideValues: param
    .list(param.range("Values that belong to no polygon, beside NaN and the image's no-data"), { minLength: 0 })
    .default([]),
  insideEdges: param
    .boolean(
      "Trace the edges between values. If false, all inside is one value: the largest finite outside value plus 1",
    )
    .default(true),
  removeCollinear: param.boolean("Keep only the corners. If false, there is a vertex at every pixel").default(true),
  filterThreshold: param.number("Polygons of fewer pixels than this are merged or deleted", { min: 0 }).default(0),
  filterMethod: param
    .choice("What becomes of a small polygon. One with no neighbour to merge into is deleted", Object.values(FILTERS))
    .default(FILTERS.FILTER_MERGE_LARGEST),
  seed: param.integer("Decides the choices of FILTER_MERGE_RANDOM").default(0),
  diagonal: param
    .boolean("8-connectivity: equal pixels that meet at a corner are one region, which may be a MultiPolygon")
    .default(false),
};

type Context = NodeContext<typeof sources, typeof parameters>;

function valueOfInside(outsideValues: readonly RangeLike[]): number {
  const ends = outsideValues.flatMap(({ min, max }) => [min, max]).filter((end): end is number => Number.isFinite(end));
  return ends.length > 0 ? ends.reduce((a, b) => Math.max(a, b)) + 1 : 1;
}

async function open(context: Context & Request): Promise<GeometryStream> {
  const image = context.sources.source0;
  const { band, roi, outsideValues, insideEdges, diagonal, removeCollinear } = context.parameters;
  const { filterThreshold, filterMethod, seed } = context.parameters;
  const rules = {
    outside: toIntervals(outsideValues, image.layout),
    insideValue: insideEdges ? undefined : valueOfInside(outsideValues),
    diagonal,
  };
  const trace = (request: Request, emit: Emit, merged?: PolygonSetup["merged"]): Promise<void> => {
    const plan = planSweep(image, band, roi);
    const setup = { ...rules, sweep: plan.sweep, removeCollinear, leastArea: filterThreshold, merged };
    return runTrace(request, plan, { task: polygonsTask, setup }, (packer) => assemblePolygons(setup, packer), emit);
  };
  // No region is smaller than a pixel, and without inside edges none has a neighbour.
  if (filterThreshold <= 1 || !insideEdges || filterMethod === FILTERS.FILTER_DELETE)
    return { userDataOf: (value) => value, run: (emit) => trace(context, emit) };

  // A first pass decides what merges, so that the second traces the merged regions and nothing is ever united.
  const census = await takeCensus(stageOf(context, 0, 0.5), planSweep(image, band, roi), rules, filterThreshold);
  const preference = filterMethod === FILTERS.FILTER_MERGE_RANDOM ? preferAtRandom(seed) : preferLargest(census);
  const owners = absorbSmallRegions(census, filterThreshold, preference);
  const { map, values } = census;
  for (let label = 0; label < map.regions.length; label++) map.regions[label] = owners[map.regions[label]];
  return { userDataOf: (region) => values[region], run: (emit) => trace(stageOf(context, 0.5, 1), emit, map) };
}

export const regionPolygons: GeometrySource<Context> = { tracing: REGION_POLYGONS, sortsByValue: false, open };

export const VectorizeDescriptor = Object.assign(
  defineOperator({
    name: "Vectorize",
    description: "Traces regions of equal value as polygons. The pixels pass through; the polygons are a property.",
    sources,
    parameters,
    validate: ({ sources, parameters }) => checkSweep("Vectorize", sources.source0, parameters.band, parameters.roi),
    compose: ({ sources }) => sources.source0,
    properties: {
      [VECTOR_PROPERTY_NAME]: geometryProperty<Context, JstsPolygon<number> | JstsMultiPolygon<number>>(regionPolygons),
    },
  }),
  { VECTOR_PROPERTY_NAME, ...FILTERS } as const,
);
