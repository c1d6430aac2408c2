import { defineOperator } from "@rastergraph/core";
import { measureBands, SAMPLED_SOURCE, SAMPLING_PARAMETERS } from "./sampling.js";

export const MeanDescriptor = defineOperator({
  name: "Mean",
  description: "The mean of each band's valid samples. The pixels pass through; the result is a property.",
  sources: SAMPLED_SOURCE,
  parameters: SAMPLING_PARAMETERS,
  compose: ({ sources }) => sources.source0,
  properties: { mean: async (context): Promise<readonly number[]> => (await measureBands(context, ["MEAN"]))[0] },
});
