// What is read from a file, and how often, shows in the engine's count of bytes.
import { statSync } from "node:fs";
import { create, createEngine, openRaster, ZONAL_STATS_PROPERTY } from "rastergraph";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { gdalRasters } from "./support/gdal-rasters.js";
import { fromBase64, gdalReports } from "./support/gdal-report.js";
import { box, collection, polygon, seededRandom, temporaryFolder } from "./support/helpers.js";
import { has, needs } from "./support/needs.js";

needs("gdal");

const inFolder = temporaryFolder();
const engines = [];
afterAll(() => Promise.all(engines.map((engine) => engine.close())));

/** Gives the node, and a function for the share of the file that was read since it was last called. */
async function openCounted(path, settings, options) {
  const engine = createEngine({ threads: 0, inlinePixels: 0, ...settings });
  engines.push(engine);
  let before = 0;
  const shareRead = () => {
    const bytes = engine.stats().bytesRead - before;
    before += bytes;
    return bytes / statSync(path).size;
  };
  return { node: await openRaster(path, { engine, ...options }), shareRead };
}

const sums = async (dataImage, zones) =>
  (await create("ZonalStats", { dataImage, zones, stats: ["SUM"] }).getProperty(ZONAL_STATS_PROPERTY))
    .results()
    .map(({ value }) => value);

describe("blocks of ordinary size", () => {
  const SIDE = 2048;
  const paths = {};
  beforeAll(() => {
    if (!has("gdal")) return;
    const forms = [
      "TILED=YES BLOCKXSIZE=128 BLOCKYSIZE=128",
      "TILED=YES COMPRESS=DEFLATE ZLEVEL=1",
      "COMPRESS=LZW",
      "",
    ];
    const specs = forms.map((options) => ({
      width: SIDE,
      height: SIDE,
      geoTransform: [0, 1, 0, SIDE, 0, -1],
      options,
    }));
    [paths.plainTiles, paths.tiles, paths.strips, paths.plainStrips] = gdalRasters(inFolder, specs);
  });

  test("opening reads the header, and a window only the tiles under it, once", async () => {
    const { node, shareRead } = await openCounted(paths.plainTiles);
    const inTiles = () => (shareRead() * statSync(paths.plainTiles).size) / 128 ** 2;
    expect(inTiles()).toBeLessThan(0.25);
    await node.getData({ x: 130, y: 130, width: 5, height: 5 });
    expect(inTiles()).toBeCloseTo(1, 9);
    await node.getData({ x: 250, y: 250, width: 10, height: 10 });
    expect(inTiles()).toBeCloseTo(3, 9);
  });

  test.each(["strips", "plainStrips"])("a window of %s reads only those near it", async (form) => {
    const { node, shareRead } = await openCounted(paths[form]);
    await node.getData({ x: 1000, y: 1000, width: 5, height: 5 });
    expect(shareRead()).toBeLessThan(0.04);
  });

  test.each(["strips", "plainStrips"])(
    "%s are read once for all the tiles that cross them, with no cache",
    async (form) => {
      const { node, shareRead } = await openCounted(
        paths[form],
        { cacheBytes: 0 },
        { tileWidth: 100, tileHeight: 100 },
      );
      await node.getData();
      expect(shareRead()).toBeCloseTo(1, 2);
    },
  );

  test.each([
    ["tiles", 0],
    ["tiles", 2],
    ["strips", 0],
    ["strips", 2],
  ])("a zonal pass reads each of the %s once, in any order of zones (%i threads)", async (form, threads) => {
    const cells = Array.from({ length: 400 }, (_, i) => [(i % 20) * 102, Math.floor(i / 20) * 102]);
    const random = seededRandom(1);
    const shuffled = cells
      .map((_, i) => [random(), i])
      .sort(([a], [b]) => a - b)
      .map(([, i]) => i);
    const results = [];
    for (const order of [[...cells.keys()], shuffled]) {
      const { node, shareRead } = await openCounted(paths[form], { threads, cacheBytes: 0 });
      const zones = collection(...order.map((i) => cells[i]).map(([x, y]) => polygon(box(x, y, x + 110, y + 110))));
      results.push(await sums(node, zones));
      expect(shareRead()).toBeCloseTo(1, 2);
    }
    expect(results[1]).toEqual(shuffled.map((i) => results[0][i]));
  });

  test("a small zone reads only its tile", async () => {
    const { node, shareRead } = await openCounted(paths.plainTiles);
    shareRead();
    await sums(node, collection(polygon(box(300, 300, 320, 320))));
    expect(shareRead() * statSync(paths.plainTiles).size).toBeCloseTo(128 ** 2, 5);
  });
});

describe.each([
  { options: "COMPRESS=DEFLATE ZLEVEL=1 PREDICTOR=2" },
  { options: "COMPRESS=LZW ENDIANNESS=BIG" },
  { options: "COMPRESS=PACKBITS" },
  { options: "COMPRESS=ZSTD ZSTD_LEVEL=1" },
  { options: "COMPRESS=NONE" },
  { driver: "PNG", options: "ZLEVEL=1" },
])("one huge strip: %j", ({ driver, options }) => {
  const [width, height] = [2300, 2300];
  let path: string;
  let wanted: Uint16Array;
  beforeAll(() => {
    if (!has("gdal")) return;
    const spec = {
      width,
      height,
      type: "UInt16",
      noise: 0.0005,
      driver,
      options: driver ? options : `${options} BLOCKYSIZE=${height}`,
    };
    [path] = gdalRasters(inFolder, [spec]);
    wanted = fromBase64(gdalReports(path)[0].bands[0].samples, Uint16Array);
  });

  async function expectRows(node, y, rows) {
    const [samples] = (await node.getData({ x: 0, y, width, height: rows })).bands;
    expect(Buffer.from(samples.buffer).equals(Buffer.from(wanted.buffer, 2 * y * width, 2 * rows * width))).toBe(true);
  }

  test("is read once for all its tiles, with no cache", async () => {
    const { node, shareRead } = await openCounted(path, { cacheBytes: 0 }, { tileWidth: 256, tileHeight: 256 });
    await expectRows(node, 0, height);
    expect(shareRead()).toBeCloseTo(1, 2);
  });

  test("is read at most once by each worker", async () => {
    const { node, shareRead } = await openCounted(path, { threads: 2 });
    await expectRows(node, 0, height);
    expect(shareRead()).toBeLessThan(2.01);
  });

  // Only these two codecs have a decoder for each back end.
  test.each(/DEFLATE|LZW/.test(options) ? ["simd", "scalar"] : ["simd"])(
    "is read only as far as is needed, and resumed from a checkpoint (%s)",
    async (backend) => {
      const { node, shareRead } = await openCounted(path, { backend, cacheBytes: 2 ** 24 });
      await expectRows(node, 0, 3);
      expect(shareRead()).toBeLessThan(0.15);
      await expectRows(node, height - 3, 3);
      expect(shareRead()).toBeLessThan(1);
      await expectRows(node, 2100, 3);
      // ZSTD's state is too large to keep copies of.
      expect(shareRead()).toBeLessThan(options.includes("ZSTD") ? 1 : 0.3);
    },
  );
});

test.each(["LZW", "DEFLATE"])("a huge strip with vast flat stretches, in %s", async (codec) => {
  const spec = { width: 3000, height: 3000, hole: 2999, noData: 9, options: `COMPRESS=${codec} BLOCKYSIZE=3000` };
  const [path] = gdalRasters(inFolder, [spec]);
  const { bands } = await (await openCounted(path)).node.getData();
  expect(Buffer.from(bands[0]).toString("base64") === gdalReports(path)[0].bands[0].samples).toBe(true);
});
