import { defineOperator, generateOnce, type PropertyContext, param, stageOf, stateOf } from "@rastergraph/core";
import { locateValues, type PixelRun } from "./locations.js";
import { measureBands, SAMPLED_SOURCE, SAMPLING_PARAMETERS } from "./sampling.js";

const parameters = {
  ...SAMPLING_PARAMETERS,
  saveLocations: param
    .boolean("Find where the extrema lie. Without it, minLocations and maxLocations are null")
    .default(false),
  maxRuns: param.integer("The most runs [x, y, length] to list for each extreme of each band", { min: 1 }).default(1),
};

type Context = PropertyContext<typeof SAMPLED_SOURCE, typeof parameters>;
type Extrema = readonly [minimum: readonly number[], maximum: readonly number[]];
type Locations = readonly (readonly PixelRun[])[] | null;

/** One pass serves all the properties. */
function extremaOf(context: Context): Promise<Extrema> {
  return generateOnce(stateOf(context.node), "extrema", context, context.warn, async (shared) => {
    const [minimum, maximum] = await measureBands(shared as Context, ["MIN", "MAX"]);
    return Object.freeze([minimum, maximum] as const);
  });
}

async function locationsOf(context: Context, extreme: 0 | 1): Promise<Locations> {
  if (!context.parameters.saveLocations) return null;
  const extrema = await extremaOf({ ...context, ...stageOf(context, 0, 0.5) });
  return locateValues({ ...context, ...stageOf(context, 0.5, 1) }, extrema[extreme], context.parameters.maxRuns);
}

export const ExtremaDescriptor = defineOperator({
  name: "Extrema",
  description: "The least and greatest valid sample of each band. The pixels pass through; the results are properties.",
  sources: SAMPLED_SOURCE,
  parameters,
  compose: ({ sources }) => sources.source0,
  properties: {
    extrema: extremaOf,
    minimum: async (context): Promise<readonly number[]> => (await extremaOf(context))[0],
    maximum: async (context): Promise<readonly number[]> => (await extremaOf(context))[1],
    minLocations: (context): Promise<Locations> => locationsOf(context, 0),
    maxLocations: (context): Promise<Locations> => locationsOf(context, 1),
  },
});
