import { definePointOperator, param } from "@rastergraph/core";
import { px } from "@rastergraph/kernel";
import { finite } from "../parameters.js";
import { ONE_SOURCE } from "./common.js";

export const BandSelectDescriptor = definePointOperator({
  name: "BandSelect",
  description: "Picks, reorders and repeats bands.",
  sources: ONE_SOURCE,
  parameters: { bandIndices: param.list(param.integer("The source's band for each band of the result", { min: 0 })) },
  validate: ({ parameters, layouts: [{ numBands }] }) => {
    const absent = parameters.bandIndices.find((band) => band >= numBands);
    return absent === undefined ? absent : `the source has ${numBands} band(s), counted from 0; found band ${absent}`;
  },
  layout: ({ parameters }) => ({ numBands: parameters.bandIndices.length }),
  onlyMovesSamples: true,
  sample: ({ sources, parameters, band }) => sources.source0.band(parameters.bandIndices[band]),
});

export const BandMergeDescriptor = definePointOperator({
  name: "BandMerge",
  description: "The bands of several images, one after the other.",
  sources: { sources: { help: "The images", many: "list" } },
  parameters: {},
  layout: ({ layouts }) => ({ numBands: layouts.reduce((sum, { numBands }) => sum + numBands, 0) }),
  sample: ({ sources: { sources }, band }) => {
    let [index, rest] = [0, band];
    while (rest >= sources[index].layout.numBands) rest -= sources[index++].layout.numBands;
    return sources[index].band(rest);
  },
});

const ROW = finite("A row for each band of the result: a factor for each band of the source, then an offset");

export const BandCombineDescriptor = definePointOperator({
  name: "BandCombine",
  description: "Makes each band a weighted sum of the source's bands, plus an offset.",
  sources: ONE_SOURCE,
  parameters: { matrix: param.list(param.list(ROW)) },
  validate: ({ parameters, layouts: [{ numBands }] }) => {
    const wrong = parameters.matrix.find((row) => row.length !== numBands + 1);
    const expected = `${numBands + 1} numbers, a factor for each of ${numBands} band(s) and an offset`;
    return wrong && `"matrix" must be a list of rows of ${expected}; found a row of ${wrong.length}`;
  },
  layout: ({ parameters }) => ({ numBands: parameters.matrix.length }),
  sample: ({ sources: { source0 }, parameters, band }) => {
    const terms = parameters.matrix[band].map((factor, column) =>
      column < source0.layout.numBands ? px.mul(source0.band(column), px.constant(factor)) : px.constant(factor),
    );
    return terms.reduce((sum, term) => px.add(sum, term));
  },
});
