// What the author of an operator is told about a slip, where the result would otherwise be wrong or the message obscure.
import {
  AreaOpImage,
  defineOperator,
  definePointOperator,
  GeometricOpImage,
  PointOpImage,
  px,
  ROIShape,
  registerOperator,
  roiParameter,
} from "rastergraph";
import { expect, test } from "vitest";
import { errorOf, grid, textOf } from "./support/helpers.js";

let count = 0;

function apply(define, members, args = {}) {
  const name = `Draft${count++}`;
  registerOperator(define({ name, description: "", sources: { source0: { help: "" } }, parameters: {}, ...members }));
  return grid("1 2 3").apply(name, args);
}

class Late extends PointOpImage {
  async computeRect() {}
}

class Still extends GeometricOpImage {
  mapDestPoint(point) {
    return point;
  }
}

test.each([
  ["image returns nothing", { image: () => {} }, /^Draft\d+: image must return a kind of OpImage.*found undefined/],
  ["image returns a plain object", { image: () => ({ computeRect() {} }) }, /image must return a kind of OpImage/],
  ["computeRect is async", { image: (setup) => new Late(setup) }, /computeRect cannot be async/],
  ["compose returns nothing", { compose: () => {} }, /^Draft\d+: compose must return a node; found undefined/],
  ["compose is async", { compose: async ({ sources }) => sources.source0 }, /must return a node; found a promise/],
  [
    "the interpolation is unknown",
    { image: (setup) => new Still(setup, { interpolation: "CUBIC" }) },
    /one of NEAREST/,
  ],
])("%s", async (_, members, message) => {
  const error = await errorOf(() => apply(defineOperator, members).getData());
  expect(error).toMatchObject({ name: "RasterGraphError", message: expect.stringMatching(message) });
});

test.each([
  ["arithmetic", (source) => px.abs(source.band(0)) * 2, "px.mul(a, b) for a * b"],
  ["a comparison", (source) => (source.band(0) > 1 ? 1 : 0), "px.gt(a, b) for a > b"],
  ["a source in place of its band", (source) => px.add(source, 1), "such as source.band(0)"],
])("JavaScript in a sample function: %s", async (_, sample, advice) => {
  const node = apply(definePointOperator, { sample: ({ sources }) => sample(sources.source0) });
  expect((await errorOf(() => node.getData())).message).toContain(advice);
});

test("the mask of an ROI parameter follows the sources", async () => {
  class Inside extends AreaOpImage {
    computeRect([source, mask], dest) {
      dest.bands[0].set(source.bands[0].map((sample, i) => sample * mask.bands[0][i]));
    }
  }
  const members = { parameters: { roi: roiParameter("Where") }, image: (setup) => new Inside(setup, {}) };
  const roi = new ROIShape({ x: 1, y: 0, width: 1, height: 1 });
  expect(await textOf(apply(defineOperator, members, { roi }))).toBe("0 2 0");
});
