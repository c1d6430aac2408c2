import fc from "fast-check";
import { create, defineOperator, fromArray, GeometricOpImage, ROIShape, registerOperator } from "rastergraph";
import { describe, expect, test } from "vitest";
import { errorOf, everyEngine, grid, seededRandom, textOf } from "./support/helpers.js";

const engines = everyEngine();
const PLACE = { geoTransform: [500_000, 30, 0, 5_000_000, 0, -30], crs: "EPSG:32632" };

const bounds = ({ minX, minY, width, height }) => [minX, minY, width, height];

function noise(seed, { width = 23, height = 17, gaps = 0, ...options }) {
  const random = seededRandom(seed);
  const band = () => Array.from({ length: width * height }, () => (random() < gaps ? 255 : Math.floor(100 * random())));
  return fromArray([band(), band()], { width, height, noData: gaps > 0 ? 255 : undefined, ...PLACE, ...options });
}

const hundredths = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
const interpolation = fc.constantFrom("NEAREST", "BILINEAR", "BICUBIC");
const method = fc.constantFrom("NEAREST", "BILINEAR", "BICUBIC", "AVERAGE", "MODE");
const call = (name, parameters) => fc.tuple(fc.constant(name), fc.record(parameters));
const factor = fc.oneof(hundredths(0.25, 3), fc.constantFrom(0.5, 1, 2, -1));

const AFFINE_CALLS = [
  call("Scale", { xScale: factor, yScale: factor, xTrans: hundredths(-3, 3), interpolation }),
  call("Translate", { xTrans: hundredths(-3, 3), yTrans: fc.integer({ min: -3, max: 3 }), interpolation }),
  call("Rotate", { angle: hundredths(-4, 4), xOrigin: hundredths(0, 9), interpolation }),
  call("Affine", {
    transform: fc.tuple(factor, hundredths(0, 0.2), hundredths(-0.2, 0), factor, factor, factor),
    interpolation,
  }),
  call("Transpose", { type: fc.constantFrom("FLIP_ANTIDIAGONAL", "FLIP_VERTICAL", "ROTATE_90", "ROTATE_270") }),
  call("Reproject", { resolution: fc.integer({ min: 12, max: 100 }), method }),
];
const ANY_CALL = fc.oneof(
  ...AFFINE_CALLS,
  call("SubsampleAverage", { scaleX: hundredths(0.25, 1), scaleY: hundredths(0.25, 1) }),
  call("Reproject", { crs: fc.constantFrom("EPSG:4326", "EPSG:32634"), method }),
  call("Warp", {
    warp: fc.constant({ xCoeffs: [1, 1, 0, 0.01, 0, 0], yCoeffs: [0, 0.1, 1, 0, -0.02, 0] }),
    interpolation,
  }),
  call("PeriodicShift", { shiftX: fc.integer({ min: -30, max: 30 }) }),
);
const SOURCES = fc.record({
  minX: fc.integer({ min: -20, max: 20 }),
  minY: fc.integer({ min: -20, max: 20 }),
  dataType: fc.constantFrom("uint8", "int16", "uint32", "float32", "float64"),
  gaps: fc.constantFrom(0, 0.2),
});

const forAll = (arbitraries, numRuns, check) =>
  fc.assert(fc.asyncProperty(...arbitraries, check), { seed: 5, numRuns });

describe("for any operator", () => {
  const side = fc.integer({ min: 2, max: 20 });
  const tiling = fc.record({ tileWidth: side, tileHeight: side });
  const borderExtender = fc.constantFrom(undefined, undefined, "ZERO", "REFLECT", "WRAP");

  test("the result does not depend on tiling, threads or back end", () =>
    forAll(
      [ANY_CALL, SOURCES, tiling, tiling, fc.constantFrom(...engines), borderExtender],
      150,
      async ([name, parameters], options, sourceTiles, tiles, { engine }, borderExtender) => {
        const whole = noise(1, options).apply(name, parameters, { borderExtender });
        const tiled = noise(1, { ...options, ...sourceTiles, engine }).apply(name, parameters, {
          ...tiles,
          borderExtender,
        });
        expect(await textOf(tiled, 1)).toBe(await textOf(whole, 1));
      },
    ));

  test("averages have the same bits on both back ends, whether or not their footprints line up", () => {
    const scale = fc.oneof(hundredths(0.03, 1), fc.constantFrom(0.5, 1 / 3));
    const averages = fc.oneof(
      call("SubsampleAverage", { scaleX: scale, scaleY: scale }),
      call("Reproject", { resolution: fc.integer({ min: 12, max: 400 }), method: fc.constant("AVERAGE") }),
      call("Reproject", { crs: fc.constantFrom("EPSG:4326", "EPSG:32634"), method: fc.constant("AVERAGE") }),
    );
    const [simd, scalar] = ["simd", "scalar"].map((backend) => engines.find(({ name }) => name.startsWith(backend)));
    const dataType = fc.constantFrom("float32", "float64");
    return forAll([averages, dataType, fc.nat(), tiling], 60, async ([name, parameters], dataType, seed, tiles) => {
      const random = seededRandom(seed);
      const rare = [Number.NaN, Number.NaN, Number.POSITIVE_INFINITY, -0];
      const samples = Array.from({ length: 47 * 37 }, () => rare[Math.floor(200 * random())] ?? Math.tan(3 * random()));
      const averaged = async ({ engine }, hints) => {
        const source = fromArray(samples, { width: 47, height: 37, minX: -9, dataType, engine, ...PLACE });
        return Array.from((await source.apply(name, parameters, hints).getData()).bands[0]);
      };
      expect(await averaged(simd, tiles)).toEqual(await averaged(scalar, {}));
    });
  });

  test("no-data never bleeds into a valid pixel", () =>
    forAll([ANY_CALL, SOURCES], 60, async ([name, parameters], options) => {
      const random = seededRandom(2);
      const samples = Array.from({ length: 400 }, () => (random() < 0.3 ? 255 : 8));
      const { gaps: _, ...layout } = options;
      const result = fromArray(samples, { ...layout, ...PLACE, width: 20, height: 20, noData: 255 }).apply(
        name,
        parameters,
      );
      const values = (await textOf(result)).split(/[ /]+/).filter((word) => word !== "N");
      expect([...new Set(values.map((word) => Number(word).toFixed(9)))]).toEqual(["8.000000000"]);
    }));

  test("each pixel stays where it was on the map", () =>
    forAll([fc.oneof(...AFFINE_CALLS), SOURCES], 60, async ([name, parameters], { minX, minY }) => {
      const placeOf = ({ geoTransform: [x0, a, b, y0, c, d], ...layout }, i) => {
        const [x, y] = [layout.minX + (i % layout.width) + 0.5, layout.minY + Math.floor(i / layout.width) + 0.5];
        return [x0 + a * x + b * y, y0 + c * x + d * y];
      };
      const layout = { minX, minY, width: 12, height: 9, ...PLACE, noData: -1 };
      const places = [0, 1].map((axis) => Array.from({ length: 108 }, (_, i) => placeOf(layout, i)[axis]));
      const nearest = Object.fromEntries(
        Object.entries(parameters).filter(([key]) => !/interpolation|method/.test(key)),
      );
      const result = fromArray(places, layout).apply(name, nearest);
      const { bands } = await result.getData();
      const gaps = [...bands[0].keys()]
        .filter((i) => bands[0][i] !== -1)
        .flatMap((i) => placeOf(result.layout, i).map((place, axis) => Math.abs(place - bands[axis][i])));
      expect(gaps.length).toBeGreaterThan(0);
      expect(Math.max(...gaps)).toBeLessThan(15.001);
      expect(result.layout.crs).toBe(PLACE.crs);
    }));

  test("the ROI property follows the pixels", () =>
    forAll([ANY_CALL], 40, async ([name, parameters]) => {
      const isInside = (i) => i % 20 >= 4 && i % 20 < 13 && i >= 40 && i < 220;
      const marked = Array.from({ length: 300 }, (_, i) => Number(isInside(i)));
      const source = fromArray(marked, { width: 20, height: 15, dataType: "uint8", ...PLACE });
      source.setProperty("ROI", new ROIShape({ x: 4, y: 2, width: 9, height: 9 }));
      const roi = await source.apply(name, parameters).getProperty("ROI");
      const { interpolation: _, method: __, ...nearest } = parameters;
      const [mask, moved] = [await roi.getAsImage().getData(), await source.apply(name, nearest).getData()];
      expect(bounds(mask)).toEqual(bounds(moved));
      expect([...mask.bands[0]]).toEqual([...moved.bands[0]]);
      expect(mask.bands[0]).toContain(1);
    }));
});

describe("interpolation", () => {
  const halfway = (text, interpolation, hints) =>
    textOf(grid(text).apply("Translate", { xTrans: -0.5, interpolation }, hints));

  test("each method, halfway between pixels", async () => {
    expect(await halfway("0 0 16 0 0", "NEAREST")).toBe("0 0 16 0 0");
    expect(await halfway("0 0 16 0 0", "BILINEAR")).toBe("0 0 8 8 0");
    expect(await halfway("0 0 16 0 0", "BICUBIC")).toBe("0 -1 9 9 -1");
  });

  test("a gap keeps its shape", async () => {
    for (const interpolation of ["BILINEAR", "BICUBIC"]) {
      expect(await textOf(grid("4 N 8").apply("Scale", { xScale: 2, interpolation }))).toBe("4 4 N N 8 8");
    }
  });

  test("the edge is repeated, unless an extender says otherwise", async () => {
    expect(await halfway("8 4", "BILINEAR")).toBe("8 6");
    expect(await halfway("8 4", "BILINEAR", { borderExtender: "ZERO" })).toBe("4 6");
    expect(await halfway("8 4", "BILINEAR", { borderExtender: "WRAP" })).toBe("6 6");
  });

  test("integers round and clamp, unless a dataType hint keeps the fractions", async () => {
    const step = grid("0 0 255 255", { dataType: "uint8" });
    const moved = (hints) => textOf(step.apply("Translate", { xTrans: -0.5, interpolation: "BICUBIC" }, hints));
    expect(await moved()).toBe("0 0 128 255");
    expect(await moved({ dataType: "float32" })).toBe("0 -15.9375 127.5 270.9375");
  });

  test("only methods that pick samples keep a palette", () => {
    const indexed = fromArray([[1], [2], [3]], { width: 1, height: 1, dataType: "uint8" }).apply("OrderedDither");
    expect(indexed.apply("Scale", { xScale: 2 }).layout.palette).toEqual(indexed.layout.palette);
    expect(indexed.apply("Scale", { xScale: 2, interpolation: "BILINEAR" }).layout.palette).toBeUndefined();
  });
});

describe("the operators", () => {
  const source = grid("1 2 3 / 4 5 6");
  const shear = [1, 0, 1, 1, 0, 0];

  test.each([
    ["Scale", { xScale: 2 }, [0, 0, 6, 2], "1 1 2 2 3 3 / 4 4 5 5 6 6"],
    ["Scale", { yScale: 0.5, xTrans: 4, yTrans: -1 }, [4, -1, 3, 1], "4 5 6"],
    ["Translate", { xTrans: -7, yTrans: 2 }, [-7, 2, 3, 2], "1 2 3 / 4 5 6"],
    ["Rotate", { angle: Math.PI / 2 }, [-2, 0, 2, 3], "4 1 / 5 2 / 6 3"],
    ["Rotate", { angle: Math.PI, xOrigin: 2, yOrigin: 5 }, [1, 8, 3, 2], "6 5 4 / 3 2 1"],
    ["Affine", { transform: shear }, [0, 0, 5, 2], "1 2 3 0 0 / 0 4 5 6 0"],
    ["Affine", { transform: shear, backgroundValues: [9] }, [0, 0, 5, 2], "1 2 3 9 9 / 9 4 5 6 9"],
    ["Transpose", { type: "FLIP_DIAGONAL" }, [0, 0, 2, 3], "1 4 / 2 5 / 3 6"],
    ["PeriodicShift", {}, [0, 0, 3, 2], "5 6 4 / 2 3 1"],
    ["PeriodicShift", { shiftX: -1, shiftY: 0 }, [0, 0, 3, 2], "3 1 2 / 6 4 5"],
    ["SubsampleAverage", {}, [0, 0, 1, 1], "3"],
    ["SubsampleAverage", { scaleX: 1, scaleY: 0.5 }, [0, 0, 3, 1], "2.5 3.5 4.5"],
    ["Warp", { warp: { xCoeffs: [1, 1, 0], yCoeffs: [0, 0, 1] } }, [-1, 0, 3, 2], "1 2 3 / 4 5 6"],
    ["Warp", { warp: { xCoeffs: [0, 0, 0, 1, 0, 0], yCoeffs: [0, 0, 1, 0, 0, 0] } }, [0, 0, 3, 2], "1 3 0 / 4 6 0"],
    ["Warp", { warp: { perspective: [1, 0, 0, 0, 1, 0, 0, 0, 2] } }, [0, 0, 3, 2], "1 1 2 / 1 1 2"],
    ["Warp", { warp: (x, y) => (x === y ? undefined : { x, y }), backgroundValues: 9 }, [0, 0, 3, 2], "9 2 3 / 4 9 6"],
    [
      "Warp",
      { warp: (x) => ({ x: x / 2, y: 0 }), interpolation: "BILINEAR", bounds: { x: 1, y: 5, width: 3, height: 1 } },
      [1, 5, 3, 1],
      "1.5 2 2.5",
    ],
    [
      "Warp",
      {
        warp: {
          xStart: 0,
          xStep: 2,
          xNumCells: 1,
          yStart: 0,
          yStep: 1,
          yNumCells: 1,
          warpPositions: [2, 1, 0, 1, 0, 0, 0, 0],
        },
      },
      [0, 0, 3, 2],
      "6 5 3 / 4 5 6",
    ],
  ])("%s %j", async (name, parameters, wantedBounds, wanted) => {
    const result = source.apply(name, parameters);
    expect([bounds(result), await textOf(result)]).toEqual([wantedBounds, wanted]);
  });

  test.each([
    ["Affine", { transform: [2, 0, 0, 1, 0, 0] }, { interpolation: "BILINEAR" }],
    ["Rotate", { angle: 0.8 }, { interpolation: "BICUBIC" }],
    ["Rotate", { angle: 0.8 }, { backgroundValues: 9 }],
  ])("%s %j heeds %j", async (name, parameters, more) => {
    const plain = await textOf(source.apply(name, parameters));
    expect(await textOf(source.apply(name, { ...parameters, ...more }))).not.toBe(plain);
  });

  test("beyond a source that has no-data is no-data", async () => {
    expect(await textOf(grid("1 N / 3 4").apply("Affine", { transform: shear }))).toBe("1 N N N / N 3 4 N");
  });

  test("the corners of a turned map are no-data, not 0", async () => {
    for (const dataType of ["uint8", "float32"]) {
      const map = grid("1 2 / 3 4", { ...PLACE, dataType });
      expect(await textOf(map.apply("Affine", { transform: shear }))).toBe("1 2 N N / N 3 4 N");
      expect(await textOf(map.apply("Affine", { transform: shear, backgroundValues: 0 }))).toBe("1 2 0 0 / 0 3 4 0");
    }
  });

  test("SubsampleAverage weighs by area and leaves out no-data", async () => {
    expect(await textOf(grid("3 6 12").apply("SubsampleAverage", { scaleX: 2 / 3, scaleY: 1 }))).toBe("4 10");
    expect(await textOf(grid("1 N N N / 2 6 N N").apply("SubsampleAverage"))).toBe("3 N");
  });

  test("a bent image has no georeferencing", () => {
    const { layout } = grid("1", PLACE).apply("Warp", { warp: (x, y) => ({ x, y }) });
    expect([layout.geoTransform, layout.crs]).toEqual([undefined, undefined]);
  });

  test.each([
    ["Scale", { xScale: 0 }, /no inverse/],
    ["Scale", { xScale: Number.NaN }, /finite number/],
    ["Scale", { xScale: 1e12 }, /width must be a whole number/],
    ["Affine", { transform: [1, 2, 2, 4, 0, 0] }, /no inverse/],
    ["SubsampleAverage", { scaleX: 2 }, /from 0 to 1/],
    ["SubsampleAverage", { scaleY: 0 }, /above 0/],
    ["Warp", { warp: { xCoeffs: [1, 2], yCoeffs: [1, 2] } }, /3, 6, 10/],
  ])("%s refuses %j", async (name, parameters, message) => {
    expect((await errorOf(() => source.apply(name, parameters))).message).toMatch(message);
  });

  test("a user's own GeometricOpImage needs only mapDestPoint", async () => {
    class MirrorImage extends GeometricOpImage {
      mapDestPoint({ x, y }) {
        return { x: Math.abs(x - 1.5), y };
      }
    }
    const Mirror = defineOperator({
      name: "Mirror",
      description: "Folds an image.",
      sources: { source0: { help: "Any image" } },
      parameters: {},
      image: (setup) => new MirrorImage(setup, { interpolation: "BILINEAR" }),
    });
    registerOperator(Mirror);
    expect(await textOf(create(Mirror, { source0: source }, { tileWidth: 1 }))).toBe("2.5 1.5 1.5 / 5.5 4.5 4.5");
  });
});
