import { spawnSync } from "node:child_process";
import fc from "fast-check";
import {
  create,
  createEngine,
  defineOperator,
  definePointOperator,
  fromArray,
  PointOpImage,
  px,
  Range,
  Raster,
  ROIShape,
  registerOperator,
} from "rastergraph";
import { afterAll, describe, expect, test, vi } from "vitest";
import { NormalizedDifference } from "./fixtures/normalized-difference.js";
import { errorOf, everyEngine, grid, seededRandom, textOf } from "./support/helpers.js";
import { ROOT } from "./support/needs.js";

const engines = everyEngine();
const inline = engines[0].engine;

class CopyImage extends PointOpImage {
  computeRect([source], dest) {
    for (const [band, samples] of source.bands.entries()) dest.bands[band].set(samples);
  }
}

/** Stands between nodes that must not be fused. */
registerOperator(
  defineOperator({
    name: "Barrier",
    description: "Copies its source.",
    sources: { source0: { help: "Any image" } },
    parameters: {},
    layout: ({ sources }) => sources.source0.layout,
    image: (setup) => new CopyImage(setup),
  }),
);

describe("random graphs", () => {
  const threeThreads = createEngine({ threads: 3, inlinePixels: 0 });
  afterAll(() => threeThreads.close());

  const TYPES = ["bit", "uint8", "int8", "uint16", "int16", "uint32", "int32", "float32", "float64"];
  const NUMBERS = [0, -0, 1, -1, 2, 0.5, -2.5, 0.1, 7, 100, 255, 40000, 2 ** 24 + 1, -(2 ** 31), 1e-40, 1e30];
  const [WIDTH, HEIGHT] = [23, 9];

  /** The same seed gives the same graph, whatever the tiling and `between`. */
  function randomGraph(seed, tiling, between) {
    const random = seededRandom(seed);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const number = () => (random() < 0.5 ? pick(NUMBERS) : Math.round(random() * 800 - 200) / 4);
    const numbers = () => Array.from({ length: pick([1, 3]) }, number);
    const source = () => {
      const dataType = pick(TYPES);
      const samples = () =>
        Array.from({ length: WIDTH * HEIGHT }, () => pick([number(), number(), 1, pick([NaN, Infinity, 3])]));
      const place = { width: WIDTH, height: HEIGHT, minX: pick([-2, 0, 1]), minY: pick([0, 1]), ...tiling() };
      return fromArray(Array.from({ length: pick([1, 1, 3]) }, samples), {
        ...place,
        dataType,
        noData: pick([undefined, 1]),
      });
    };
    const nodes = [source(), source(), source()];
    const other = () => ({ source1: pick(nodes) });
    const bounds = () => ({ low: [-Math.abs(number())], high: [Math.abs(number())] });
    const OPERATORS = {
      "Add Subtract Multiply Divide Min Max And Or Xor Overlay": other,
      "AddConst SubtractConst SubtractFromConst MultiplyConst DivideByConst DivideIntoConst": () => ({
        constants: numbers(),
      }),
      "AndConst OrConst XorConst": () => ({ constants: [pick([-2, 5, 0xff00])] }),
      "Absolute Invert Exp Log Not Null": () => ({}),
      Rescale: () => ({ constants: numbers(), offsets: numbers() }),
      Clamp: bounds,
      Threshold: () => ({ ...bounds(), constants: [pick([NaN, number()])] }),
      Binarize: () => ({ threshold: number() }),
      Format: () => ({ dataType: pick(TYPES) }),
      BandSelect: () => ({ bandIndices: pick([[0], [2, 0]]) }),
      BandMerge: () => ({ sources: [pick(nodes)] }),
      BandCombine: (node) => ({ matrix: [Array.from({ length: node.numBands + 1 }, number)] }),
      Crop: () => ({ x: 2, y: 1, width: 17, height: 7 }),
      Mask: () => ({
        roi: new ROIShape([
          [1, 0],
          [19, 2],
          [4, 8],
        ]),
        invert: random() < 0.5,
      }),
      Piecewise: () => ({
        breakPoints: [
          [
            [-5, 3, 90],
            [number(), number(), number()],
          ],
        ],
      }),
      RangeLookup: () => ({
        table: {
          entries: [0, 1, 2].map(() => ({ range: Range.create(number(), true, null, false), value: number() })),
        },
        default: pick([NaN, 4]),
      }),
    };
    const choices = Object.entries(OPERATORS).flatMap(([names, args]) => names.split(" ").map((name) => [name, args]));
    for (const length = 5 + Math.floor(random() * 9); nodes.length < length; ) {
      const [[name, args], node] = [pick(choices), pick(nodes.slice(-2))];
      const hints = { dataType: random() < 0.2 ? pick(TYPES) : undefined, ...tiling() };
      try {
        nodes.push(between(node.apply(name, args(node), hints)));
      } catch (error) {
        // Not every operator takes every type and number of bands.
        if (error.code !== "INVALID_PARAMETER") throw error;
      }
    }
    return nodes.at(-1);
  }

  async function bitsOf(node, engine, intoSharedMemory) {
    const root = node.apply("Null", {}, { engine });
    const raster = intoSharedMemory ? Raster.create(root.layout) : await root.getData();
    if (intoSharedMemory) await root.copyData(raster);
    const validity = (band) =>
      Array.from(raster.bands[band], (sample, i) => Number(raster.masks[band]?.[i] !== 0 && !Number.isNaN(sample)));
    return raster.bands.map(
      (samples, band) => `${Buffer.from(samples.slice().buffer).toString("hex")} ${validity(band).join("")}`,
    );
  }

  test("give the same bits fused and unfused, on any back end, tiling and number of threads", async () => {
    const tiles = fc.infiniteStream(
      fc.record({ tileWidth: fc.integer({ min: 3, max: 25 }), tileHeight: fc.integer({ min: 2, max: 10 }) }),
    );
    const property = fc.asyncProperty(fc.noBias(fc.integer()), tiles, async (seed, stream) => {
      const tiling = () => stream.next().value;
      const unfused = randomGraph(
        seed,
        () => ({}),
        (node) => node.apply("Barrier", {}),
      );
      expect(unfused.explain()).not.toMatch(/fused/);
      const want = await bitsOf(unfused, engines[2].engine, false);
      expect(await bitsOf(unfused, inline, false)).toEqual(want);
      for (const [index, engine] of [...engines.map((each) => each.engine), threeThreads].entries()) {
        expect(
          await bitsOf(
            randomGraph(seed, tiling, (node) => node),
            engine,
            index % 2 === 0,
          ),
        ).toEqual(want);
      }
    });
    await fc.assert(property, { seed: 3, numRuns: Number(process.env.FUSION_RUNS ?? 60), endOnFailure: true });
  }, 600_000);
});

describe("large graphs", () => {
  let expressed = 0;
  const Increment = definePointOperator({
    name: "CountedIncrement",
    description: "Adds 1.",
    sources: { source0: { help: "Any image" } },
    parameters: {},
    sample: ({ sources, band }) => {
      expressed++;
      return px.add(sources.source0.band(band), 1);
    },
  });
  registerOperator(Increment);
  const start = (engine) => grid("0 1 / 2 N", { dataType: "float64", engine });

  test.each([engines[1], engines[2]])(
    "a chain of 10,000 nodes evaluates on $name",
    async ({ engine }) => {
      let node = start(engine);
      for (let i = 0; i < 10_000; i++) node = node.apply("AddConst", { constants: [i] });
      expect(await textOf(node)).toBe("49995000 49995001 / 49995002 N");
    },
    60_000,
  );

  test.each([
    ["fused", (node) => node],
    ["unfused", (node) => node.apply("Barrier", {})],
  ])("a ladder of 50 diamonds does the work of each node once, %s", async (_, between) => {
    let node = start(inline);
    for (let i = 0; i < 50; i++) {
      node = between(create(Increment, { source0: node }).apply("Max", { source1: node.apply("Absolute", {}) }));
    }
    expressed = 0;
    expect(await textOf(node)).toBe("50 51 / 52 N");
    expect(expressed).toBe(50);
  });
});

test.each(engines)("a tile of many strips, with gaps and a ragged end, on $name", async ({ engine }) => {
  const samples = Float32Array.from({ length: 100_003 }, (_, i) => (i % 32_767 === 0 ? NaN : i));
  const source = fromArray(samples, { width: samples.length, height: 1, tileWidth: samples.length, engine });
  const halves = await source.apply("DivideByConst", { constants: [2] }, { dataType: "int32" }).getData();
  const isRight = (sample, x) =>
    Number.isNaN(sample) ? !halves.isValid(x, 0) : halves.isValid(x, 0) && halves.getSample(x, 0) === Math.round(x / 2);
  expect(samples.findIndex((sample, x) => !isRight(sample, x))).toBe(-1);
});

test("changing a constant or a table compiles nothing", async () => {
  const scaled = grid("1 2 3", { engine: inline }).apply("MultiplyConst", { constants: [2] });
  const clamped = scaled.apply("Clamp", { high: [5] });
  const tableOf = (...ranges) => ({ entries: ranges.map((range) => ({ range, value: 1 })), defaultValue: 0 });
  const classes = clamped.apply("RangeLookup", { table: tableOf(4) });
  const compile = vi.spyOn(WebAssembly, "Module");
  expect(await textOf(classes)).toBe("0 1 0");
  expect(compile).toHaveBeenCalledTimes(1);
  scaled.setParameter("constants", [3.1]);
  clamped.setParameter("high", [6]);
  classes.setParameter("table", tableOf(6));
  expect(await textOf(classes)).toBe("0 1 1");
  expect(compile).toHaveBeenCalledTimes(1);
  compile.mockRestore();
});

describe("explain", () => {
  const ndviOn = (engine) => {
    const [nir, red] = [grid("3 5", { engine }), grid("1 3")];
    return nir.apply("Subtract", { source1: red }).apply("Divide", { source1: nir.apply("Add", { source1: red }) });
  };

  test("shows a diamond as one kernel, and what parts two kernels", () => {
    const lines = ndviOn(inline).apply("Barrier", {}).apply("Absolute", {}).explain().split("\n");
    expect(lines.slice(-3)).toEqual([
      "Kernel 1: fused #3 Subtract, #4 Add, #5 Divide. Back end: SIMD.",
      "Kernel 2: #7 Absolute. Back end: SIMD.",
      "#6 Barrier runs by itself as scalar JavaScript, because it is not an expression.",
    ]);
  });

  test("gives the reason for a fallback, and the engine agrees", async () => {
    expect(ndviOn(engines[2].engine).explain()).toContain("Back end: scalar, because the engine's back end is scalar");
    const cube = fromArray(
      Array.from({ length: 1000 }, () => [1]),
      { width: 1, height: 1, engine: inline },
    );
    const sum = cube.apply("BandCombine", { matrix: [Array(1001).fill(1)] });
    expect(sum.explain()).toContain("Back end: scalar, because it has too many bands and tables");
    const before = inline.stats();
    expect(await textOf(sum)).toBe("1001");
    expect(inline.stats()).toMatchObject({ simdTiles: before.simdTiles, scalarTiles: before.scalarTiles + 1 });
  });

  test("says so where WebAssembly is forbidden, and the result is the same", () => {
    const script = `
      WebAssembly.Module = function () { throw new WebAssembly.CompileError("refused by the content policy"); };
      const { fromArray } = await import("rastergraph");
      const node = fromArray([1, 2], { width: 2, height: 1 }).apply("Exp", {}).apply("Format", {});
      console.log(node.explain(), (await node.getData()).bands[0].join());`;
    const flags = ["--disallow-code-generation-from-strings", "--input-type=module", "-e", script];
    const { stdout, stderr } = spawnSync(process.execPath, flags, { cwd: ROOT, encoding: "utf8" });
    expect(stdout, stderr).toMatch(
      /fused #2 Exp, #3 Format. Back end: scalar, because WebAssembly SIMD is missing.* 2,7/,
    );
  });
});

describe("an operator of one's own", () => {
  test.each(engines)("fuses, and keeps no-data that its expression would lose, on $name", async ({ engine }) => {
    const [a, b] = ["3 1 N", "1 0 2"].map((text) => grid(text, { dataType: "int16", engine }));
    const node = create(NormalizedDifference, { a, b, dark: 1 }).apply("MultiplyConst", { constants: [10] });
    expect(node.explain()).toContain("fused #3 NormalizedDifference, #4 MultiplyConst");
    expect(await textOf(node)).toBe("5 0 N");
  });

  test.each([
    ["Forgetful", () => undefined, /must return a number or an expression/],
    ["Greedy", ({ sources }) => sources.source0.band(1), /read band 1 of a source with 1 band/],
  ])("is told what is wrong with its expression: %s", async (name, sample, message) => {
    registerOperator(
      definePointOperator({ name, description: "", sources: { source0: { help: "" } }, parameters: {}, sample }),
    );
    expect((await errorOf(() => grid("1").apply(name, {}).getData())).message).toMatch(message);
  });
});
