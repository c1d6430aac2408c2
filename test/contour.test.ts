import fc from "fast-check";
import {
  CONTOUR_BANDS_PROPERTY_NAME,
  CONTOUR_PROPERTY_NAME,
  create,
  engineStats,
  fromArray,
  Range,
  ROIShape,
  toGeoJSON,
} from "rastergraph";
import { describe, expect, test } from "vitest";
import { faultOf, totalOf, toWkt } from "./support/geometry.js";
import { errorOf, everyEngine, expectClose, grid, seededRandom, textOf } from "./support/helpers.js";
import { oneOf, RUNS, smallImages, toImage } from "./support/random-images.js";

const engines = everyEngine();
const linesOf = (image, args) => image.apply("Contour", args).getProperty(CONTOUR_PROPERTY_NAME);
const bandsOf = (image, args) => image.apply("Contour", args).getProperty(CONTOUR_BANDS_PROPERTY_NAME);
const describeAll = (geometries) => geometries.map((each) => `${JSON.stringify(each.getUserData())} ${toWkt(each)}`);
const drawn = async (image, args) => describeAll(await linesOf(image, args));
const levelsOf = (lines) => [...new Set(lines.map((line) => line.getUserData()))];
const RAMP = "0 5 10 / 0 5 10 / 0 5 10";

describe.each(engines)("on $name", ({ engine }) => {
  test("samples equal to a level give one line", async () => {
    expect(await drawn(grid(RAMP, { engine }), { levels: [5] })).toEqual(["5 LINESTRING (1 2, 1 0)"]);
  });

  test.each([
    ["0 5 0 / 0 5 0 / 0 5 0", 2],
    ["0 0 0 / 5 5 5 / 0 0 0", 2],
    ["0 0 0 0 / 0 5 5 0 / 0 0 0 0", 1],
  ])("a ridge on the level is drawn once: %s", async (text, length) => {
    const lines = await linesOf(grid(text, { engine, tileWidth: 1, tileHeight: 1 }), { levels: [5] });
    expect(lines.map((line) => line.getLength())).toEqual([length]);
  });

  test.each([
    [{ noData: 3.4028235e38 }, {}],
    [{ noData: 3.40282e38 }, {}],
    [{ noData: 3.4028234663852886e38 }, {}],
    [{}, { nodata: [3.4028235e38] }],
    [{}, { nodata: [3.40282e38] }],
    [{}, { nodata: [Range.create(1e38, true, null, false)] }],
  ])("a fill value near 3.4e38 is masked, declared as %j %j", async (layout, args) => {
    const image = grid("0 1 / 1 3.4028235e38", { engine, ...layout });
    expect(await linesOf(image, { interval: 0.1, ...args })).toEqual([]);
    expect(levelsOf(await linesOf(image, { interval: 0.1, strictNodata: false, ...args }))).toEqual([
      0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9,
    ]);
  });

  test.each(["bit", "uint8", "int8", "uint16", "int16", "uint32", "int32", "float32", "float64"])(
    "%s samples are contoured",
    async (dataType) => {
      const samples = Array.from({ length: 80 }, (_, i) => (i % 40 < 27 ? 0 : 1));
      const image = fromArray(samples, { width: 40, height: 2, dataType, engine });
      expect(await drawn(image, { levels: [0.25] })).toEqual(["0.25 LINESTRING (26.25 1, 26.25 0)"]);
    },
  );

  test("infinities and the largest double are no-data", async () => {
    const image = grid(`-Infinity 0 10 Infinity ${Number.MAX_VALUE} / 0 0 10 10 10`, { engine, dataType: "float64" });
    expect(await drawn(image, { interval: 8 })).toEqual(["8 LINESTRING (1.8 1, 1.8 0)"]);
  });
});

test("an undeclared fill value is named, before anything is traced", async () => {
  const error = await errorOf(() => linesOf(grid("0 1 / 1 3.4028235e38"), { interval: 0.1 }));
  expect(error.code).toBe("LIMIT_EXCEEDED");
  expect(error.message).toMatch(/too many levels.* from 0 to 3\.4028235e\+38.*no-data/);
});

test("100,000 levels are drawn, and one more is refused", async () => {
  const ramp = (top) => grid(`1 ${top} / 1 ${top}`);
  expect((await linesOf(ramp(100_000), { interval: 1 })).length).toBe(99_999);
  expect((await errorOf(() => linesOf(ramp(100_001), { interval: 1 }))).code).toBe("LIMIT_EXCEEDED");
});

test("the pixels pass through", async () => {
  expect(await textOf(grid("1 N").apply("Contour", { interval: 1 }))).toBe("1 N");
});

test("a summit exactly on the level gives neither a line nor a band", async () => {
  const summit = grid("0 0 0 / 0 5 0 / 0 0 0");
  expect(await linesOf(summit, { levels: [5] })).toEqual([]);
  expect(describeAll(await bandsOf(summit, { levels: [5] }))).toEqual([
    '{"min":null,"max":5} POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))',
  ]);
});

test("every parameter changes the result", async () => {
  const image = fromArray(
    [Array.from({ length: 16 }, (_, i) => (i % 4) * 10), Array.from({ length: 16 }, (_, i) => i)],
    { width: 4, height: 4, tileHeight: 2 },
  );
  const length = async (args) => totalOf(await linesOf(image, { band: 1, levels: [7], ...args }), "getLength");
  expect(await drawn(image, { levels: [15], interval: 1 })).toEqual(["15 LINESTRING (1.5 3, 1.5 0)"]);
  expect(levelsOf(await linesOf(image, { interval: 12 }))).toEqual([12, 24]);
  expect(await drawn(image, { levels: [2], band: 1 })).toEqual(["2 LINESTRING (0 0.5, 2 0)"]);
  expect(await drawn(image, { levels: [15], roi: new ROIShape({ x: 0, y: 1, width: 4, height: 2 }) })).toEqual([
    "15 LINESTRING (1.5 2, 1.5 1)",
  ]);
  expect(await drawn(image, { levels: [15], mergeTiles: false })).toEqual([
    "15 LINESTRING (1.5 1, 1.5 0)",
    "15 LINESTRING (1.5 3, 1.5 1)",
  ]);
  expect((await linesOf(image, { levels: [15], simplify: false }))[0].getNumPoints()).toBe(7);
  expect((await linesOf(image, { levels: [15], smooth: true }))[0].getNumPoints()).toBe(30);
  expect(await length({ nodata: [8] })).toBeCloseTo(((await length({})) * 2) / 3, 12);
  expect(await length({ nodata: [8], strictNodata: false })).toBeGreaterThan(await length({ nodata: [8] }));
});

test("a smoothed ring is closed, and has no kink where it starts", async () => {
  const [ring] = await linesOf(grid("0 0 0 / 0 10 0 / 0 0 0"), { levels: [2], smooth: true });
  const points = ring.getCoordinates();
  expect(ring.isClosed()).toBe(true);
  // The summit is symmetric about both diagonals, so the ring is too.
  const has = ({ x, y }) => points.some((other) => Math.hypot(other.x - y, other.y - x) < 1e-12);
  expect(points.every(has)).toBe(true);
});

test("tiles outside an ROI are not read, however large the image", async () => {
  const image = create("Constant", { width: 1e6, height: 1e6, bandValues: 2 });
  const before = engineStats().tilesComputed;
  const roi = new ROIShape({ x: 5e5, y: 5e5, width: 4, height: 3 });
  expect((await bandsOf(image, { levels: [1], roi })).map((band) => band.getArea())).toEqual([6]);
  expect(engineStats().tilesComputed - before).toBeLessThanOrEqual(4);
});

test.each([
  [{}, /give "levels" or an "interval"/],
  [{ interval: 0 }, /"interval" must be finite and above 0; found 0/],
  [{ levels: [1, Number.NaN] }, /must be finite; found NaN/],
  [{ levels: Array.from({ length: 100_001 }, (_, i) => i) }, /too many levels/],
  [{ interval: 1, band: 1 }, /"band" is 1, but the image has 1/],
])("wrong call %# is refused by create", (args, message) => {
  expect(() => grid(RAMP).apply("Contour", args)).toThrow(message);
});

describe("filled bands", () => {
  test("they lie between the levels, and beyond the outer ones", async () => {
    const bands = await bandsOf(grid(RAMP), { levels: [5, 7.5] });
    expect(bands.map((band) => [band.getUserData(), toWkt(band)])).toEqual([
      [{ min: -1 / 0, max: 5 }, "POLYGON ((0 0, 1 0, 1 2, 0 2, 0 0))"],
      [{ min: 5, max: 7.5 }, "POLYGON ((1 0, 1.5 0, 1.5 2, 1 2, 1 0))"],
      [{ min: 7.5, max: 1 / 0 }, "POLYGON ((1.5 0, 2 0, 2 2, 1.5 2, 1.5 0))"],
    ]);
  });

  test.each(["float32", "uint8"])("with an interval every band of %s has finite ends", async (dataType) => {
    const bands = await bandsOf(grid("1 9 / 1 9", { dataType }), { interval: 5 });
    expect(bands.map((band) => band.getUserData())).toEqual([
      { min: 0, max: 5 },
      { min: 5, max: 10 },
    ]);
  });

  test("an island in a crater's lake has its own polygon, and each hole its own shell", async () => {
    const samples = Array.from(
      { length: 81 },
      (_, i) => 10 * (Math.max(Math.abs((i % 9) - 4), Math.abs(Math.floor(i / 9) - 4)) % 2),
    );
    const bands = await bandsOf(fromArray(samples, { width: 9, height: 9 }), { levels: [4] });
    expect(bands.map((band) => band.getNumInteriorRing())).toEqual([1, 1, 0, 1, 1]);
    expect(bands.map(faultOf).filter(Boolean)).toEqual([]);
  });
});

/** The triangles that CONREC draws, each a quarter of a cell, as the values at their corners. */
function trianglesOf({ samples, layout: { width, height } }, strictNodata) {
  const triangles = [];
  for (let pixel = 0; pixel < width * (height - 1); pixel++) {
    if (pixel % width === width - 1) continue;
    const corners = [pixel, pixel + 1, pixel + width + 1, pixel + width].map((i) => samples[i]);
    const known = corners.filter((value) => value !== -1);
    if (known.length < (strictNodata ? 4 : 3)) continue;
    const centre = known.reduce((a, b) => a + b) / known.length;
    triangles.push(
      ...corners.map((value, i) => [value, corners[(i + 1) % 4], centre]).filter((each) => !each.includes(-1)),
    );
  }
  return triangles;
}

/** The share of a sloping triangle that lies below a level. */
function shareBelow(values, level) {
  const [a, b, c] = values.toSorted((p, q) => p - q);
  if (level <= a || level > c) return level <= a ? 0 : 1;
  return level <= b ? (level - a) ** 2 / ((b - a) * (c - a)) : 1 - (c - level) ** 2 / ((c - a) * (c - b));
}

describe.each([
  ["many samples on the levels", oneOf(0, 0, 1, 1, 1, 2, 2, 2, 3, 4, 0, 1, 2, 3, -1)],
  ["ridges and gaps", oneOf(0, 0, 0, 1, 1, 2, -1)],
  ["samples a hair from the levels, and spikes", oneOf(0, 1, 2, 1 - 2 ** -40, 1 + 2 ** -40, 2.5, 0.3, 1e30, -1)],
])("with %s", (_, sample) => {
  const levels = [1, 2, 2.5];
  const settings = { seed: 4, numRuns: RUNS };

  test("lines and bands are the same on any tiles, threads and back end", async () => {
    const options = fc.record({ strictNodata: fc.boolean(), simplify: fc.boolean(), smooth: fc.boolean() });
    const property = fc.asyncProperty(
      smallImages(sample),
      options,
      oneOf(...engines),
      async (image, args, { engine }) => {
        const [whole, tiled] = [toImage(image), toImage(image, { ...image.tiles, engine })];
        for (const trace of [linesOf, bandsOf])
          expect(describeAll(await trace(tiled, { levels, ...args }))).toEqual(
            describeAll(await trace(whole, { levels, ...args })),
          );
      },
    );
    await fc.assert(property, settings);
  });

  test("bands are valid, and have the area that their triangles have", async () => {
    const property = fc.asyncProperty(
      smallImages(sample),
      fc.boolean(),
      fc.boolean(),
      async (image, strictNodata, simplify) => {
        const bands = await bandsOf(toImage(image, image.tiles), { levels, strictNodata, simplify });
        const triangles = trianglesOf(image, strictNodata);
        expect(bands.map(faultOf).filter(Boolean)).toEqual([]);
        expectClose(totalOf(bands, "getArea"), triangles.length / 4, 1e-12);
        for (const level of levels) {
          const below = bands.filter((band) => band.getUserData().max <= level);
          const want = triangles.reduce((sum, values) => sum + shareBelow(values, level) / 4, 0);
          expect(Math.abs(totalOf(below, "getArea") - want)).toBeLessThan(1e-3);
        }
      },
    );
    await fc.assert(property, settings);
  });
});

test("no stretch of a line is drawn twice", async () => {
  const property = fc.asyncProperty(
    smallImages(oneOf(0, 0, 0, 1, 1, 2, 3, -1)),
    fc.boolean(),
    async (image, strictNodata) => {
      const lines = await linesOf(toImage(image, image.tiles), { levels: [1], simplify: false, strictNodata });
      const segments = lines.flatMap((line) => {
        const points = line.getCoordinates().map(({ x, y }) => `${x} ${y}`);
        return points.slice(1).map((end, i) => [points[i], end].sort().join());
      });
      expect(new Set(segments).size).toBe(segments.length);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: RUNS });
});

test("on noise over many runs of tiles, every line is closed or ends at the image's edge", async () => {
  const samples = Float32Array.from({ length: 120 * 90 }, seededRandom(1));
  const image = fromArray(samples, { width: 120, height: 90, tileWidth: 7, tileHeight: 5, engine: engines[1].engine });
  const isOnEdge = ({ x, y }) => x === 0 || x === 119 || y === 0 || y === 89;
  const open = (await linesOf(image, { interval: 0.25 })).filter((line) => !line.isClosed());
  expect(open.length).toBeGreaterThan(100);
  expect(open.flatMap((line) => [line.getCoordinates()[0], line.getCoordinates().at(-1)]).every(isOnEdge)).toBe(true);
  expect((await bandsOf(image, { interval: 0.25 })).map(faultOf).filter(Boolean)).toEqual([]);
});

test("toGeoJSON puts lines and bands through pixel centres", async () => {
  const image = grid(RAMP, { geoTransform: [1000, 10, 0, 500, 0, -10], crs: "EPSG:32632" });
  const [lines, bands] = [await linesOf(image, { levels: [5] }), await bandsOf(image, { levels: [5] })];
  const { crs, features } = toGeoJSON([...lines, bands[0]], image);
  expect(crs).toEqual({ type: "name", properties: { name: "urn:ogc:def:crs:EPSG::32632" } });
  expect(features.map(({ properties, geometry }) => JSON.stringify([properties, geometry.coordinates]))).toEqual([
    '[{"level":5},[[1015,475],[1015,495]]]',
    '[{"min":null,"max":5},[[[1005,495],[1005,475],[1015,475],[1015,495],[1005,495]]]]',
  ]);
});
