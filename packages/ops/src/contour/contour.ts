import { defineOperator, type NodeContext, param, type Request, workGridOf } from "@rastergraph/core";
import {
  CONTOUR_BANDS,
  CONTOUR_LINES,
  type ContourBand,
  type JstsLineString,
  type JstsPolygon,
  roiParameter,
} from "@rastergraph/geometry";
import { toIntervals } from "../intervals.js";
import { type GeometrySource, geometryProperty } from "../tracing/geometry-source.js";
import { checkSweep, planSweep, type SweepPlan } from "../tracing/sweep.js";
import { runTrace } from "../tracing/trace-job.js";
import { assembleBands, contourBandsTask } from "./bands.js";
import { classesOf } from "./classes.js";
import { chooseLevels, MOST_LEVELS } from "./levels.js";
import { assembleLines, contourLinesTask, type LineSetup } from "./lines.js";

export const CONTOUR_PROPERTY_NAME = "contours";
export const CONTOUR_BANDS_PROPERTY_NAME = "contourBands";

const sources = { source0: { help: "The surface. Sample (x, y) lies at the point (x, y)" } };

const parameters = {
  roi: roiParameter("Samples outside it are no-data").optional(),
  band: param.integer("The band to contour, counted from 0", { min: 0 }).default(0),
  levels: param
    .list(param.number("The values to draw lines at. They win over an interval"), { minLength: 0 })
    .optional(),
  interval: param.number("Draw a line at every whole multiple of this").optional(),
  nodata: param
    .list(param.range("Values that are no-data, beside the image's own, NaN, the infinities and the largest double"), {
      minLength: 0,
    })
    .default([]),
  strictNodata: param
    .boolean("Skip every cell of 2 x 2 samples with no-data. If false, a cell with one such sample is drawn in part")
    .default(true),
  simplify: param.boolean("Leave out vertices that lie on a straight course").default(true),
  mergeTiles: param.boolean("Join lines across tiles. Filled bands are always joined").default(true),
  smooth: param.boolean("Round the lines with Bézier curves. Filled bands are never smoothed").default(false),
};

type Context = NodeContext<typeof sources, typeof parameters>;

function validate({ sources, parameters: { levels = [], interval, band, roi } }: Context): string | undefined {
  const infinite = levels.find((level) => !Number.isFinite(level));
  if (infinite !== undefined) return `"levels" must be finite; found ${infinite}`;
  if (levels.length > MOST_LEVELS)
    return `too many levels: at most ${MOST_LEVELS} can be drawn; found ${levels.length}`;
  if (levels.length === 0 && interval === undefined) return 'give "levels" or an "interval"; found neither';
  if (levels.length === 0 && interval !== undefined && !(interval > 0 && Number.isFinite(interval)))
    return `"interval" must be finite and above 0; found ${interval}`;
  return checkSweep("Contour", sources.source0, band, roi);
}

async function prepareTracing(
  context: Context & Request,
): Promise<{ plan: SweepPlan; setup: LineSetup; rest: Request }> {
  const image = context.sources.source0;
  const { band, roi, nodata, strictNodata, mergeTiles, simplify, smooth } = context.parameters;
  const plan = planSweep(image, band, roi, mergeTiles ? undefined : workGridOf(image.layout));
  const { levels, rest } = await chooseLevels(image, context.parameters, context);
  const classes = classesOf(levels, toIntervals(nodata, image.layout));
  const setup = { sweep: plan.sweep, classes, isStrict: strictNodata, endsAtTiles: !mergeTiles, simplify, smooth };
  return { plan, setup, rest };
}

export const contourLines: GeometrySource<Context> = {
  tracing: CONTOUR_LINES,
  sortsByValue: true,
  open: async (context) => {
    const { plan, setup, rest } = await prepareTracing(context);
    return {
      userDataOf: (level) => level,
      run: (emit) =>
        runTrace(rest, plan, { task: contourLinesTask, setup }, (packer) => assembleLines(setup, packer), emit),
    };
  },
};

export const contourBands: GeometrySource<Context> = {
  tracing: CONTOUR_BANDS,
  sortsByValue: true,
  open: async (context) => {
    const { plan, setup, rest } = await prepareTracing(context);
    const { levels } = setup.classes;
    return {
      userDataOf: (band) => ({
        min: levels[band - 1] ?? Number.NEGATIVE_INFINITY,
        max: levels[band] ?? Number.POSITIVE_INFINITY,
      }),
      run: (emit) =>
        runTrace(rest, plan, { task: contourBandsTask, setup }, (packer) => assembleBands(setup, packer), emit),
    };
  },
};

export const ContourDescriptor = Object.assign(
  defineOperator({
    name: "Contour",
    description:
      "Contour lines, and the filled bands between them. The pixels pass through; the geometry is a property.",
    sources,
    parameters,
    validate,
    compose: ({ sources }) => sources.source0,
    properties: {
      [CONTOUR_PROPERTY_NAME]: geometryProperty<Context, JstsLineString<number>>(contourLines),
      [CONTOUR_BANDS_PROPERTY_NAME]: geometryProperty<Context, JstsPolygon<ContourBand>>(contourBands),
    },
  }),
  { CONTOUR_PROPERTY_NAME, CONTOUR_BANDS_PROPERTY_NAME } as const,
);
