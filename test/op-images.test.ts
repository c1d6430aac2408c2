// How the kinds of OpImage relate to their sources: what they say that they read, and what they do read.
import {
  create,
  createEngine,
  defineOperator,
  defineUntiledOperator,
  fromArray,
  getRendering,
  Raster,
  registerOperator,
  SourcelessOpImage,
  UntiledOpImage,
} from "rastergraph";
import { afterEach, describe, expect, test } from "vitest";
import { errorOf, everyEngine, grid, textOf } from "./support/helpers.js";

const engines = everyEngine();
const PLACE = { geoTransform: [500_000, 30, 0, 5_000_000, 0, -30], crs: "EPSG:32632" };

const rect = (x, y, width, height) => ({ x, y, width, height });
const holds = (area, x, y) => x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;

describe("mapping", () => {
  const LAYOUT = { width: 12, height: 10, tileWidth: 4, tileHeight: 5, ...PLACE };
  const ramp = (changedPixel) => {
    const samples = Array.from({ length: 120 }, (_, i) => (i === changedPixel ? 1000 : i));
    return fromArray([samples, samples], LAYOUT);
  };
  const coarse = grid("0 0 0 / 0 0 0", { ...PLACE, geoTransform: [500_010, 100, 0, 5_000_000, 0, -130] });

  const NODES = {
    point: (source) => source.apply("Magnitude"),
    area: (source) =>
      source.apply("Convolve", { kernel: { width: 3, height: 2, xOrigin: 0, data: [1, 2, 3, 4, 5, 6] } }),
    bordered: (source) => source.apply("Border", { leftPad: 3, bottomPad: 2 }),
    terrain: (source) => source.apply("BandSelect", { bandIndices: [0] }).apply("Slope"),
    regions: (source) => source.apply("Regionalize", { tolerance: 50 }),
    statistics: (source) => source.apply("ZonalStats", { stats: ["MEAN"] }),
    scaled: (source) => source.apply("Scale", { xScale: 2.5, yScale: 0.7, interpolation: "BICUBIC" }),
    turned: (source) => source.apply("Rotate", { angle: 0.5, interpolation: "BILINEAR" }),
    reduced: (source) => source.apply("SubsampleAverage", { scaleX: 0.4 }),
    warped: (source) => source.apply("Warp", { warp: (x, y) => ({ x: (x * x) / 10, y }) }),
    projected: (source) => source.apply("Reproject", { crs: "EPSG:4326", method: "BILINEAR" }),
    "projected and reduced": (source) =>
      source.apply("Reproject", { crs: "EPSG:32633", resolution: 70, method: "AVERAGE" }),
    aligned: (source) => source.apply("Reproject", { like: coarse, method: "AVERAGE" }),
    rolled: (source) => source.apply("PeriodicShift"),
    untiled: (source) => source.apply("DFT"),
  };

  test.each(Object.keys(NODES))("%s: rectangles and tiles hold all that a changed pixel changes", async (kind) => {
    const image = await getRendering(NODES[kind](ramp()));
    const { minX, minY, width, tileWidth, tileHeight } = image.layout;
    const [before] = (await NODES[kind](ramp()).getData()).bands;
    let changes = 0;
    for (const pixel of [0, 29, 54, 66, 119]) {
      const [x, y] = [pixel % 12, Math.floor(pixel / 12)];
      const [after] = (await NODES[kind](ramp(pixel)).getData()).bands;
      const reached = image.mapSourceRect(rect(x, y, 1, 1), 0);
      for (const i of [...after.keys()].filter((each) => !Object.is(after[each], before[each]))) {
        const [column, row] = [i % width, Math.floor(i / width)];
        expect(holds(reached, minX + column, minY + row)).toBe(true);
        expect(holds(image.mapDestRect(rect(minX + column, minY + row, 1, 1), 0), x, y)).toBe(true);
        const tiles = image.getTileDependencies(Math.floor(column / tileWidth), Math.floor(row / tileHeight), 0);
        expect(tiles).toContainEqual({ x: Math.floor(x / 4), y: Math.floor(y / 5) });
        changes++;
      }
    }
    expect(changes).toBeGreaterThan(0);
  });

  test.each(["point", "area", "statistics", "scaled", "turned", "reduced", "projected", "aligned", "rolled"])(
    "%s: a point comes back to where it was",
    async (kind) => {
      const image = await getRendering(NODES[kind](ramp()));
      const { x, y } = image.mapDestPoint(image.mapSourcePoint({ x: 2, y: 7 }));
      expect(Math.hypot(x - 2, y - 7)).toBeLessThan(1e-6);
    },
  );

  describe.each(["COPY", "REFLECT", "WRAP"])("a changed pixel reaches the places where %s repeats it", (type) => {
    const lopsided = (xOrigin) => ({ width: 4, height: 1, xOrigin, data: [1, 2, 3, 4] });
    test.each([
      ["Border", { type, leftPad: 3, rightPad: 14, topPad: 1, bottomPad: 2 }],
      ["Convolve", { kernel: lopsided(0) }],
      ["Convolve", { kernel: lopsided(3) }],
    ])("%s %j", async (name, parameters) => {
      const nodeOf = (pixel) => ramp(pixel).apply(name, parameters, { borderExtender: type });
      const image = await getRendering(nodeOf());
      const { minX, minY, width } = image.layout;
      const [before] = (await nodeOf().getData()).bands;
      for (const pixel of [0, 13, 26, 54, 105, 106, 119]) {
        const [after] = (await nodeOf(pixel).getData()).bands;
        const reached = image.mapSourceRect(rect(pixel % 12, Math.floor(pixel / 12), 1, 1), 0);
        const changed = [...after.keys()].filter((i) => after[i] !== before[i]);
        expect(changed).not.toEqual([]);
        expect(changed.filter((i) => !holds(reached, minX + (i % width), minY + Math.floor(i / width)))).toEqual([]);
      }
    });
  });

  test("the answers are no wider than they need be", async () => {
    const doubled = ramp().apply("Scale", { xScale: 2, yScale: 2 }, { tileWidth: 8, tileHeight: 20 });
    const image = await getRendering(doubled);
    expect(image.mapSourcePoint({ x: 1, y: 0 })).toEqual({ x: 2.5, y: 0.5 });
    expect(image.mapSourceRect(rect(1, 2, 3, 1), 0)).toEqual(rect(2, 4, 6, 2));
    expect(image.mapDestRect(rect(2, 4, 6, 2), 0)).toEqual(rect(1, 2, 3, 1));
    expect(image.getTileDependencies(1, 0, 0)).toEqual([
      { x: 1, y: 0 },
      { x: 1, y: 1 },
    ]);
    expect((await getRendering(NODES.statistics(doubled))).mapDestRect(rect(2, 4, 6, 2), 0)).toEqual(rect(2, 4, 6, 2));
    expect((await getRendering(NODES.rolled(ramp()))).mapDestRect(rect(7, 0, 2, 2), 0)).toEqual(rect(1, 5, 2, 2));
    expect((await getRendering(NODES.aligned(ramp()))).getTileDependencies(0, 0, 1)).toEqual([]);
  });

  test("a parameter that comes from a property counts with its real value", async () => {
    const source = ramp();
    source.setProperty("size", 7);
    const filtered = source.apply("MedianFilter", { maskSize: source.property("size") });
    expect((await getRendering(filtered)).mapDestRect(rect(5, 5, 1, 1), 0)).toEqual(rect(2, 2, 7, 7));
  });

  test("under WRAP, a pixel at one edge reaches the other", async () => {
    const wrapped = ramp().apply("Scale", { xScale: 2, interpolation: "BILINEAR" }, { borderExtender: "WRAP" });
    expect(holds((await getRendering(wrapped)).mapSourceRect(rect(0, 4, 1, 1), 0), 23, 4)).toBe(true);
  });

  test("a Mosaic answers for each source", async () => {
    const east = fromArray([[1], [1]], {
      width: 1,
      height: 1,
      ...PLACE,
      geoTransform: [500_600, 30, 0, 5_000_000, 0, -30],
    });
    const image = await getRendering(create("Mosaic", { sources: [ramp(), east] }, { tileWidth: 16 }));
    expect(image.mapSourcePoint({ x: 0, y: 0 }, 1)).toEqual({ x: 20, y: 0 });
    expect([0, 1].map((tileX) => image.getTileDependencies(tileX, 0, 1).length)).toEqual([0, 1]);
  });

  test("a transform depends on everything, and its points have no place", async () => {
    const image = await getRendering(NODES.untiled(ramp()));
    expect(image.mapDestRect(rect(0, 0, 1, 1), 0)).toEqual(rect(0, 0, 12, 10));
    expect(image.mapSourceRect(rect(0, 0, 1, 1), 0)).toEqual(rect(0, 0, 16, 16));
    expect(image.getTileDependencies(0, 0, 0)).toHaveLength(6);
    expect([image.mapDestPoint({ x: 0, y: 0 }), image.mapSourcePoint({ x: 0, y: 0 })]).toEqual([undefined, undefined]);
  });

  test.each(["point", "scaled", "rolled", "untiled"])("%s: a source that is not there is refused", async (kind) => {
    const error = await errorOf(async () => (await getRendering(NODES[kind](ramp()))).getTileDependencies(0, 0, 1));
    expect(error.code).toBe("OUT_OF_BOUNDS");
  });
});

describe("a strong reduction", () => {
  const SIDE = 2400;
  let largestRequest = 0;

  /** 0 in the top third, and 3 below. */
  class StripesImage extends SourcelessOpImage {
    computeRect(_, dest, { y, width, height }) {
      largestRequest = Math.max(largestRequest, width * height);
      dest.bands[0].fill(3, Math.max(0, SIDE / 3 - y) * width);
    }
  }
  registerOperator(
    defineOperator({
      name: "Stripes",
      description: "Notes what it is asked for.",
      sources: {},
      parameters: {},
      layout: () => ({ width: SIDE, height: SIDE, dataType: "uint8", ...PLACE }),
      image: (setup) => new StripesImage(setup),
    }),
  );
  const whole = 30 * SIDE;

  test.each([
    ["SubsampleAverage", { scaleX: 3 / SIDE }, "0 0 0 / 3 3 3 / 3 3 3"],
    ["SubsampleAverage", { scaleX: 1 / SIDE }, "2"],
    ["Scale", { xScale: 3 / SIDE, yScale: 3 / SIDE, interpolation: "BILINEAR" }, "0 0 0 / 3 3 3 / 3 3 3"],
    ["Reproject", { resolution: whole, method: "MODE" }, "3"],
    ["Reproject", { crs: "+proj=tmerc +lon_0=9 +datum=WGS84", resolution: whole, method: "AVERAGE" }, "2"],
  ])("%s %j reads its source in parts", async (name, parameters, wanted) => {
    largestRequest = 0;
    const source = create("Stripes", {}, { engine: createEngine({ threads: 0 }) });
    expect(await textOf(source.apply(name, parameters))).toBe(wanted);
    expect(largestRequest).toBeGreaterThan(0);
    expect(largestRequest).toBeLessThanOrEqual(2 ** 21);
  });

  test("also where the source fills only a corner of the tile", async () => {
    largestRequest = 0;
    const geoTransform = [500_000, 3000, 0, 5_000_000, 0, -3000];
    const like = fromArray(new Uint8Array(10_000), { width: 100, height: 100, ...PLACE, geoTransform });
    const source = create("Stripes", {}, { engine: createEngine({ threads: 0 }) });
    expect((await source.apply("Reproject", { like, method: "AVERAGE" }).getData()).getSample(23, 23)).toBe(3);
    expect(largestRequest).toBeLessThanOrEqual(2 ** 21);
  });
});

describe("UntiledOpImage", () => {
  let computations = 0;

  class RunningSumImage extends UntiledOpImage {
    computeImage([source], dest) {
      computations++;
      let sum = 0;
      for (const [i, sample] of source.bands[0].entries()) {
        sum += sample;
        dest.bands[0][i] = sum;
      }
    }
  }
  const RunningSum = defineUntiledOperator({
    name: "RunningSum",
    description: "Adds up samples in reading order.",
    sources: { source0: { help: "One band" } },
    parameters: {},
    image: (setup) => new RunningSumImage(setup),
  });
  registerOperator(RunningSum);

  const { maxBytes } = UntiledOpImage;
  afterEach(() => {
    UntiledOpImage.maxBytes = maxBytes;
  });

  test("a band's own mask beats the no-data value, though another band has none", async () => {
    class HalfMaskedImage extends UntiledOpImage {
      computeImage(_sources, dest) {
        dest.masks[0] = Uint8Array.of(1, 0);
      }
    }
    const HalfMasked = defineUntiledOperator({
      name: "HalfMasked",
      description: "Zeros, with a mask for the first band alone.",
      sources: { source0: { help: "Two bands" } },
      parameters: {},
      image: (setup) => new HalfMaskedImage(setup),
    });
    registerOperator(HalfMasked);
    const source = fromArray([Uint8Array.of(1, 2), Uint8Array.of(3, 4)], { width: 2, height: 1, noData: 0 });
    const raster = await source.apply(HalfMasked).getData();
    const validityIn = (band) => [0, 1].map((x) => raster.isValid(x, 0, band));
    expect([0, 1].map(validityIn)).toEqual([
      [true, false],
      [false, false],
    ]);
  });

  test("it has one tile, from cobbled sources, computed once for all who ask", async () => {
    computations = 0;
    const engine = createEngine({ cacheBytes: 0 });
    const sums = grid("1 2 3 / 4 5 6", { tileWidth: 1, tileHeight: 1, engine }).apply(RunningSum, {}, { tileWidth: 2 });
    await getRendering(sums);
    expect([sums.numXTiles, sums.numYTiles, computations]).toEqual([1, 1, 0]);
    const flipped = sums.apply("Transpose", { type: "ROTATE_180" }, { tileWidth: 1, tileHeight: 1 });
    const texts = await Promise.all([textOf(sums), textOf(flipped), sums.copyData(Raster.create(sums.layout))]);
    expect(texts.slice(0, 2)).toEqual(["1 3 6 / 10 15 21", "21 15 10 / 6 3 1"]);
    await flipped.getTile(2, 1);
    expect(computations).toBe(1);
  });

  test("workers read the one result", async () => {
    const { engine } = engines.find(({ name }) => name === "simd, 2 threads");
    const source = fromArray(new Uint8Array(64 * 64).fill(128), { width: 64, height: 64, engine });
    const dithered = source.apply("ErrorDiffusion", { colorMap: { data: [[0, 255]] } });
    const tiled = dithered.apply("Translate", {}, { tileWidth: 4, tileHeight: 4 });
    expect(tiled.explain()).toMatch(/worker/);
    const before = engine.stats().tilesComputed;
    const [ones] = (await tiled.getData()).bands;
    expect(engine.stats().tilesComputed - before).toBe(1 + 256);
    expect(ones).toEqual((await dithered.getData()).bands[0]);
  });

  test("create refuses more than 2 GiB, and says how much", async () => {
    const vast = create("Constant", { width: 40_000, height: 40_000, bandValues: [1] }, { dataType: "uint8" });
    const calls = [["DFT"], ["DCT"], [RunningSum], ["ErrorDiffusion", { colorMap: { data: [[0, 255]] } }]];
    const errors = await Promise.all(calls.map((call) => errorOf(() => vast.apply(...call))));
    expect(errors.map(({ code }) => code)).toEqual(Array(4).fill("LIMIT_EXCEEDED"));
    expect(errors[1].message).toMatch(
      /DCT: .*65536 x 65536 .*needs 16384 MiB; the limit is 2048 MiB.*UntiledOpImage.maxBytes/,
    );
    UntiledOpImage.maxBytes = 2 ** 34;
    expect(vast.apply("DCT").width).toBe(65536);
    UntiledOpImage.maxBytes = 7;
    expect((await errorOf(() => grid("1").apply(RunningSum))).code).toBe("LIMIT_EXCEEDED");
  });
});
