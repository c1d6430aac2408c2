// Operators that move or cut the range of the samples.
import { definePointOperator, type Layout, param } from "@rastergraph/core";
import { px } from "@rastergraph/kernel";
import { forBand } from "../parameters.js";
import { finiteByBand, layoutWithGaps, numbersByBand, ONE_SOURCE } from "./common.js";

function checkBounds(low: readonly number[], high: readonly number[], layout: Layout): string | undefined {
  for (let band = 0; band < layout.numBands; band++) {
    const [from, to] = [forBand(low, band, layout), forBand(high, band, layout)];
    if (!(from <= to)) return `"low" must be at most "high"; found ${from} and ${to} for band ${band}`;
  }
  return undefined;
}

export const RescaleDescriptor = definePointOperator({
  name: "Rescale",
  description: "Multiplies by a constant, then adds an offset.",
  sources: ONE_SOURCE,
  parameters: {
    constants: finiteByBand("The factors").default([1]),
    offsets: finiteByBand("What to add").default([0]),
  },
  sample: ({ sources, parameters: { constants, offsets }, band, layout }) => {
    const scaled = px.mul(sources.source0.band(band), px.constant(forBand(constants, band, layout)));
    return px.add(scaled, px.constant(forBand(offsets, band, layout)));
  },
});

export const ClampDescriptor = definePointOperator({
  name: "Clamp",
  description: "Limits the samples to a range.",
  sources: ONE_SOURCE,
  parameters: {
    low: numbersByBand("The least result").default([0]),
    high: numbersByBand("The greatest result").default([255]),
  },
  validate: ({ parameters: { low, high }, layouts }) => checkBounds(low, high, layouts[0]),
  sample: ({ sources, parameters: { low, high }, band, layout }) => {
    // Rounding keeps order, so bounds that are rounded first give the same result, in the cheaper type.
    const [from, to] = [low, high].map((bounds) => px.sample(forBand(bounds, band, layout), layout.dataType));
    return px.clamp(px.cast(sources.source0.band(band), layout.dataType), from, to);
  },
});

export const ThresholdDescriptor = definePointOperator({
  name: "Threshold",
  description: "Replaces the samples from low to high, both included, with a constant, and keeps the rest.",
  sources: ONE_SOURCE,
  parameters: {
    low: numbersByBand("The least sample to replace"),
    high: numbersByBand("The greatest sample to replace"),
    constants: numbersByBand("What to put in their place, NaN for no-data"),
  },
  validate: ({ parameters: { low, high }, layouts }) => checkBounds(low, high, layouts[0]),
  layout: (context) => (context.parameters.constants.some(Number.isNaN) ? layoutWithGaps(context) : {}),
  handlesNoData: true,
  sample: ({ sources, parameters: { low, high, constants }, band, layout }) => {
    const value = sources.source0.band(band);
    const isReplaced = px.within(value, forBand(low, band, layout), forBand(high, band, layout));
    return px.select(isReplaced, px.sample(forBand(constants, band, layout), layout.dataType), value);
  },
});

export const BinarizeDescriptor = definePointOperator({
  name: "Binarize",
  description: "A one-bit image that is 1 where the sample is at least a threshold.",
  sources: { source0: { help: "An image with one band" } },
  parameters: { threshold: param.number("The least sample that gives 1") },
  validate: ({ layouts: [{ numBands }], parameters }) => {
    if (numBands > 1) return `it takes one band; found ${numBands}. Pick one first, with BandSelect`;
    return Number.isNaN(parameters.threshold) ? '"threshold" must be a number; found NaN' : undefined;
  },
  layout: () => ({ dataType: "bit" }),
  sample: ({ sources, parameters }) =>
    px.select(px.within(sources.source0.band(0), parameters.threshold, Number.POSITIVE_INFINITY), 1, 0),
});
