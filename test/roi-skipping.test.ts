import { create, Kernel, ROI, ROIShape, registerOperator } from "rastergraph";
import { describe, expect, test } from "vitest";
import { CALLS, MODULE, Probe } from "./fixtures/operators.js";
import { everyEngine, textOf } from "./support/helpers.js";

registerOperator(Probe, { module: MODULE });

const bounds = { x: 0, y: 0, width: 80, height: 80 };
const TILES = { tileWidth: 8, tileHeight: 8 };
const square = (x, y) => new ROIShape({ x, y, width: 2, height: 2 });
/** Its bounds touch all 100 tiles, and its pixels two. */
const corners = square(3, 3).add(square(75, 75));
const kernel = new Kernel({ width: 3, height: 3, data: new Array(9).fill(1) });

const OPERATORS = {
  Mask: (source, roi) => source.apply("Mask", { roi }),
  "a fused Mask": (source, roi) =>
    source
      .apply("AddConst", { constants: [1] })
      .apply("Mask", { roi })
      .apply("Absolute"),
  Mosaic: (source, roi) => create("Mosaic", { sources: [source], sourceROI: [roi] }, TILES),
  MaskedConvolve: (source, roi) => source.apply("MaskedConvolve", { kernel, roi, nilValue: -1 }),
  KernelStats: (source, roi) =>
    source.apply("KernelStats", { kernel, roi, stats: ["MEDIAN"], maskDest: true }, { borderExtender: "REFLECT" }),
};

let tag = 0;

describe.each(everyEngine().slice(1, 3))("tiles outside an ROI are not computed: $name", ({ engine }) => {
  async function run(read) {
    const counters = new Int32Array(new SharedArrayBuffer(8));
    const result = await read(create("Probe", { bounds, counters, tag: tag++ }, { ...TILES, engine }));
    return { result, tiles: counters[CALLS] };
  }

  test.each(Object.keys(OPERATORS))("%s", async (name) => {
    const through = (roi) => run((source) => textOf(OPERATORS[name](source, roi)));
    // An ROI of pixels has no outline by which to skip.
    const ofPixels = new ROI(corners.getAsImage().apply("Format", { dataType: "uint8" }), 1);
    const { result } = await through(ofPixels);
    expect(await through(corners)).toEqual({ result, tiles: 2 });
    expect(await through(ofPixels.intersect(corners))).toEqual({ result, tiles: 2 });
    expect((await through(square(3, 3).add(ofPixels))).result).toBe(result);
    expect((await through(ofPixels.subtract(square(40, 40)))).result).toBe(result);
  });

  test.each([
    ["Contour", { levels: [3500] }, "contours"],
    ["Vectorize", {}, "vectors"],
  ])("%s", async (name, args, property) => {
    const { tiles } = await run((source) => source.apply(name, { ...args, roi: corners }).getProperty(property));
    expect(tiles).toBe(2);
  });
});
