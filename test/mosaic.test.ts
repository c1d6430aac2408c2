import { readdirSync, rmSync } from "node:fs";
import { create, createEngine, fromArray, openGeoTiff, ROIShape, writeGeoTiff } from "rastergraph";
import { describe, expect, test } from "vitest";
import { errorOf, grid, temporaryFolder, textOf } from "./support/helpers.js";

const inTemporary = temporaryFolder();

const at = (west, north, size = 10) => ({ geoTransform: [west, size, 0, north, 0, -size], crs: "EPSG:32632" });
const mosaic = (sources, parameters) => create("Mosaic", { sources, ...parameters });

describe("with georeferencing", () => {
  test.each(["uint8", "float32"])(
    "%s sources are placed by it, zeros count, and gaps are no-data",
    async (dataType) => {
      const result = mosaic([
        grid("0 1", { ...at(120, 50), dataType }),
        grid("2 3 / 4 5", { ...at(100, 60), dataType }),
      ]);
      expect(result.layout).toMatchObject({ minX: 0, minY: 0, ...at(100, 60) });
      expect(await textOf(result)).toBe("2 3 N N / 4 5 0 1");
    },
  );

  test("no-data shows what lies below, whatever its value in each source", async () => {
    const sources = [grid("1 N N", { ...at(0, 0), noData: 7 }), grid("9 7 N", { ...at(0, 0), noData: 8 })];
    expect(await textOf(mosaic(sources))).toBe("1 7 N");
    expect(await textOf(mosaic(sources, { backgroundValues: [5] }))).toBe("1 7 5");
    expect(await textOf(mosaic(sources, { mosaicType: "MOSAIC_TYPE_BLEND" }))).toBe("5 7 N");
  });

  test("a source off the grid is refused, or resampled by the method given", async () => {
    const sources = [grid("1", at(0, 0)), grid("2 2 / 2 6", at(10, 0, 5))];
    expect(await errorOf(() => mosaic(sources))).toMatchObject({
      code: "GRID_MISMATCH",
      message: expect.stringMatching(/"method"/),
    });
    expect(await textOf(mosaic(sources, { method: "AVERAGE" }))).toBe("1 3");
    expect(await textOf(mosaic(sources, { method: "MODE" }))).toBe("1 2");
  });

  test("a source in another system lands in its place", async () => {
    const fill = (value, place) => fromArray(Array(400).fill(value), { width: 20, height: 20, ...place });
    const east = fill(2, at(500_200, 5_000_000)).apply("Reproject", { crs: "EPSG:4326" });
    const raster = await mosaic([fill(1, at(500_000, 5_000_000)), east], { method: "NEAREST" }).getData();
    expect([19, 20, 38].map((x) => raster.getSample(x, 10))).toEqual([1, 2, 2]);
  });

  test("an ROI is in its own source's coordinates", async () => {
    const sourceROI = [0, 1].map((x) => new ROIShape({ x, y: 0, width: 1, height: 1 }));
    expect(await textOf(mosaic([grid("1 2", at(0, 0)), grid("3 4", at(20, 0))], { sourceROI }))).toBe("1 N N 4");
  });
});

describe("without georeferencing", () => {
  const sources = [grid("0 2 8"), grid("4 4 4", { minX: 1 })];

  test("samples below the threshold, by default 1, are transparent", async () => {
    expect(await textOf(mosaic(sources, { backgroundValues: 9 }))).toBe("9 2 8 4");
    expect(await textOf(mosaic(sources, { sourceThreshold: [[3], [5]] }))).toBe("0 0 8 0");
  });

  test("alpha weighs a blend", async () => {
    const sourceAlpha = [grid("1 0.25 0"), grid("0.75 1 1", { minX: 1 })];
    expect(await textOf(mosaic(sources, { sourceAlpha, mosaicType: "MOSAIC_TYPE_BLEND" }))).toBe("0 3.5 4 4");
  });

  test("unlike sources are refused", async () => {
    const error = await errorOf(() => mosaic([...sources, grid("1", { dataType: "uint8" })]));
    expect(error.message).toMatch(/sources\[2\] has 1 band\(s\) of uint8, but the first has 1 band\(s\) of float32/);
  });
});

test("of 1,000 files, a tile reads only those under it, and none stays open", async () => {
  const [columns, side] = [40, 16];
  const engine = createEngine({ threads: 0 });
  const paths = Array.from({ length: 1000 }, (_, n) => inTemporary(`${n}.tif`));
  const sources = [];
  for (const [n, path] of paths.entries()) {
    const place = at((n % columns) * side * 10, -Math.floor(n / columns) * side * 10);
    await writeGeoTiff(fromArray(new Int16Array(side * side).fill(n), { width: side, height: side, ...place }), path);
    sources.push(await openGeoTiff(path, { engine }));
  }
  const openFiles = () => (process.platform === "win32" ? 0 : readdirSync("/dev/fd").length);
  const openAtFirst = openFiles();
  let mostOpen = 0;
  const whole = await mosaic(sources).getData(undefined, {
    onProgress: () => {
      mostOpen = Math.max(mostOpen, openFiles());
    },
  });
  expect(
    whole.bands[0].every((n, i) => n === Math.floor(i / 640 / side) * columns + Math.floor((i % 640) / side)),
  ).toBe(true);
  expect(mostOpen - openAtFirst).toBeLessThan(20);

  await engine.clearCache();
  const under = [82, 83, 122, 123];
  for (const [n, path] of paths.entries()) if (!under.includes(n)) rmSync(path);
  const tile = await create("Mosaic", { sources }, { tileWidth: 32, tileHeight: 32 }).getTile(1, 1);
  expect([...new Set(tile.bands[0])]).toEqual(under);
});
