// Large images are streamed by strips. With small tiles the same images are not, and must give the same.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  create,
  createEngine,
  createWritableImage,
  fromArray,
  Kernel,
  openGeoTiff,
  Range,
  RangeLookupTable,
  Raster,
  writeGeoTiff,
  ZONAL_STATS_PROPERTY,
} from "rastergraph";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";

const SIZE = { width: 2051, height: 1030, minX: -7, minY: 5 };
const PIXELS = SIZE.width * SIZE.height;
const HEIGHTS = Int16Array.from({ length: PIXELS }, (_, i) => (i % 997 === 0 ? -1 : ((i * 31) % 1009) + (i >> 14)));
const ZONES = Uint8Array.from({ length: PIXELS }, (_, i) => ((i % SIZE.width) >> 8) + 10 * (i >> 19));
const SMALL_TILES = { tileWidth: 300, tileHeight: 200 };

const bytesOf = (array) => array && Buffer.from(array.buffer, array.byteOffset, array.byteLength);

const GRAPHS = {
  "a float kernel": (image) =>
    image.apply("Format", { dataType: "float32" }).apply("DivideByConst", { constants: [7] }),
  "an integer kernel": (image) => image.apply("Add", { source1: image }),
  "a script with positions and neighbours": (src) =>
    create("Jiffle", { script: "options { outside = 0; } dest = src[1, -1] + x() - y();", images: { src } }),
  "an area operator": (image) =>
    image.apply("Dilate", { kernel: new Kernel({ width: 3, height: 5, data: new Array(15).fill(1) }) }),
  "the source itself": (image) => image,
};

describe.each([
  { backend: "simd", threads: 2 },
  { backend: "scalar", threads: 0 },
])("on $backend with $threads threads", (options) => {
  const engine = createEngine(options);
  afterAll(() => engine.close());
  const both = (samples, more) =>
    [{}, SMALL_TILES].map((tiles) => fromArray(samples, { ...SIZE, ...tiles, ...more, engine }));

  test.each(Object.keys(GRAPHS))("%s gives the same samples and masks by strips as by tiles", async (name) => {
    const copies = both(HEIGHTS, { noData: -1 }).map(async (source) => {
      const node = GRAPHS[name](source);
      const raster = Raster.create(node.layout);
      await node.copyData(raster);
      return raster;
    });
    const [byStrips, byTiles] = await Promise.all(copies);
    expect(bytesOf(byStrips.bands[0]).equals(bytesOf(byTiles.bands[0]))).toBe(true);
    expect(bytesOf(byStrips.masks[0])?.equals(bytesOf(byTiles.masks[0]))).toBe(byTiles.masks[0] && true);
  });

  test("zonal statistics equal those of a plain loop", async () => {
    const [[dataImage], [zoneImage]] = [both(HEIGHTS), both(ZONES)];
    const stats = await create("ZonalStats", { dataImage, zoneImage, stats: ["SUM", "MAX"] }).getProperty(
      ZONAL_STATS_PROPERTY,
    );
    const expected = {};
    for (const [i, zone] of ZONES.entries()) {
      expected[zone] ??= { SUM: 0, MAX: -1 };
      expected[zone].SUM += HEIGHTS[i];
      expected[zone].MAX = Math.max(expected[zone].MAX, HEIGHTS[i]);
    }
    const found = {};
    for (const { zone, statistic, value } of stats.results()) found[zone] = { ...found[zone], [statistic]: value };
    expect(found).toEqual(expected);
  });

  test("the work goes by strips, yet each tile is announced and counted once", async () => {
    const node = both(HEIGHTS)[0].apply("Absolute", {});
    const [tiles, progress] = [[], []];
    node.on("tile", ({ tileX, tileY }) => tiles.push(`${tileX},${tileY}`));
    const before = engine.stats().tilesComputed;
    await node.copyData(Raster.create(node.layout), { onProgress: (share) => progress.push(share) });
    expect([tiles.length, new Set(tiles).size, engine.stats().tilesComputed - before]).toEqual([25, 25, 25]);
    expect(progress).toEqual([2 / 3, 1]);
  });

  test("a failure names the tile that holds the pixel at fault", async () => {
    const [source] = both(HEIGHTS.with(300 * SIZE.width + 1600, 9999));
    const table = new RangeLookupTable();
    table.add(Range.create(-1, true, 2000, true), 1);
    const node = source.apply("RangeLookup", { table });
    await expect(node.copyData(Raster.create(node.layout))).rejects.toMatchObject({ tileX: 3, tileY: 1 });
  });

  test("tiles of a file are joined, and each is read once", async () => {
    const folder = mkdtempSync(join(tmpdir(), "strips-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = join(folder, "heights.tif");
    await writeGeoTiff(both(HEIGHTS, { minX: 0, minY: 0 })[0], path, {
      tileSize: 256,
      compress: "none",
    });
    const file = await openGeoTiff(path, { engine });
    const raster = Raster.create(file.layout);
    const before = engine.stats();
    await file.copyData(raster);
    expect(bytesOf(raster.bands[0]).equals(bytesOf(HEIGHTS))).toBe(true);
    expect(engine.stats().tilesComputed - before.tilesComputed).toBe(9 * 5);
    expect(engine.stats().bytesRead - before.bytesRead).toBe(9 * 256 * SIZE.height * 2);
  });

  test("a narrower destination gets its own part of a written image", async () => {
    const image = createWritableImage(HEIGHTS, { ...SIZE, engine });
    image.setSamples({ x: 504, y: 260, width: 2, height: 2 }, [1, 2, 3, 4]);
    const raster = Raster.create({ ...image.layout, minX: 0, width: 2040 });
    await image.apply("AddConst", { constants: [10] }).copyData(raster);
    const expected = HEIGHTS.map((value) => value + 10);
    expected.set([11, 12], 255 * SIZE.width + 511);
    expected.set([13, 14], 256 * SIZE.width + 511);
    const isRight = (value, i) => value === expected[Math.floor(i / 2040) * SIZE.width + 7 + (i % 2040)];
    expect(raster.bands[0].every(isRight)).toBe(true);
  });
});
