import { definePointOperator, param } from "@rastergraph/core";
import { isFloat, px } from "@rastergraph/kernel";
import { ONE_SOURCE } from "./common.js";

export const FormatDescriptor = definePointOperator({
  name: "Format",
  description: "Converts the samples to another type. Integer types drop the fraction, and clamp.",
  sources: ONE_SOURCE,
  parameters: { dataType: param.dataType("The type of the result").default("uint8") },
  layout: ({ parameters, hints, layouts: [source] }) => {
    const dataType = hints.dataType ?? parameters.dataType;
    return { dataType, palette: isFloat(dataType) ? undefined : source.palette };
  },
  onlyMovesSamples: true,
  sample: ({ sources, band, layout }) => px.truncate(sources.source0.band(band), layout.dataType),
});

export const NullDescriptor = definePointOperator({
  name: "Null",
  description: "Passes the pixels on unchanged: a place in a graph for hints, properties or a source that will change.",
  sources: ONE_SOURCE,
  parameters: {},
  onlyMovesSamples: true,
  sample: ({ sources, band }) => sources.source0.band(band),
});
