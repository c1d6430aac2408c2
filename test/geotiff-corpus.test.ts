import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { create, listOverviews, openGeoTiff, ZONAL_STATS_PROPERTY } from "rastergraph";
import { describe, expect, test } from "vitest";
import { fromBase64, gdalReports } from "./support/gdal-report.js";
import { everyEngine, expectClose } from "./support/helpers.js";
import { has, needs, shared } from "./support/needs.js";

needs("shared");

const files = has("shared") ? JSON.parse(readFileSync(shared("geotiff/expected.json"), "utf8")).files : {};
const pathOf = (name) => shared(`geotiff/${name}`);
const [{ engine: simd }, { engine: workers }, { engine: scalar }] = everyEngine();
const WIDENED = { int64: "float64", float16: "float32" };

function sha256(samples) {
  const doubles = new Float64Array(samples);
  const words = new BigUint64Array(doubles.buffer);
  for (let i = 0; i < doubles.length; i++) if (Number.isNaN(doubles[i])) words[i] = 0x7ff8000000000000n;
  return createHash("sha256").update(doubles).digest("hex");
}

async function measure(dataImage, band, stats) {
  const result = await create("ZonalStats", { dataImage, bands: [band], stats }).getProperty(ZONAL_STATS_PROPERTY);
  return result.results().map(({ value }) => value);
}

test("the corpus is whole", () => expect(Object.keys(files)).toHaveLength(53));

describe.each(Object.entries(files))("%s", (name, expected) => {
  const { width, height, bandCount, dataType, tolerance } = expected;

  test("has GDAL's layout", async () => {
    const { layout } = await openGeoTiff(pathOf(name), { raw: true });
    expect(layout).toMatchObject({ width, height, numBands: bandCount, dataType: WIDENED[dataType] ?? dataType });
    expect(layout.geoTransform === undefined).toBe(expected.geoTransform === null);
    for (const [index, value] of expected.geoTransform?.entries() ?? [])
      expectClose(layout.geoTransform[index], value, 1e-14);
    if (expected.epsg) expect(layout.crs).toBe(`EPSG:${expected.epsg}`);
    const fitsNoSample = dataType === "uint8" && expected.nodata < 0;
    expect(layout.noData).toBe(expected.nodata === null || fitsNoSample ? undefined : Number(expected.nodata));
    expect(layout.hasMask ?? false).toBe(expected.mask !== null);
    expect(layout.palette?.length ?? null).toBe(expected.paletteEntries);
    expect((await listOverviews(pathOf(name))).map((level) => [level.width, level.height])).toEqual(expected.overviews);
  });

  test.each([
    ["from its path, in workers", () => openGeoTiff(pathOf(name), { raw: true, engine: workers })],
    [
      "from its bytes, without SIMD",
      () => openGeoTiff(readFileSync(pathOf(name)), { raw: true, engine: scalar, tileWidth: 200, tileHeight: 150 }),
    ],
  ])("has GDAL's pixels %s", async (_, open) => {
    const raster = await (await open()).getData();
    for (const [band, { sha256: digest }] of expected.bands.entries()) {
      if (digest) expect(sha256(raster.bands[band]), `band ${band}`).toBe(digest);
      for (const { x, y, values, valid } of expected.probes) {
        const want = Number(values[band]);
        expectClose(raster.getSample(x, y, band), want, tolerance.pixel / Math.max(1, Math.abs(want)));
        expect(raster.isValid(x, y, band), `(${x}, ${y}) of band ${band}`).toBe(valid[band]);
      }
    }
  });

  test("has GDAL's statistics, after scale and offset", async () => {
    const node = await openGeoTiff(pathOf(name), { engine: simd });
    for (const [band, { validCount, min, max, sum, scale = 1, offset = 0 }] of expected.bands.entries()) {
      const [count, ...got] = await measure(node, band, ["COUNT", "MIN", "MAX", "MEAN"]);
      expect(count).toBe(validCount);
      if (count === 0) continue;
      [min, max, sum / count].forEach((stored, index) => {
        const want = stored * scale + offset;
        const allowed = index < 2 ? tolerance.pixel : tolerance.mean;
        expectClose(got[index], want, 1e-9 + allowed / Math.max(1, Math.abs(want)));
      });
    }
  });
});

describe("beside GDAL", () => {
  needs("gdal");

  test.each([
    ["rgb-jpeg-ycbcr-mask.tif", 0],
    ["rgba-jpeg.tif", 0],
    ["rgb-webp.tif", 0],
  ])("no pixel of %s is off by more than %i", async (name, most) => {
    const { bands } = await (await openGeoTiff(pathOf(name))).getData();
    for (const [band, { samples }] of gdalReports(pathOf(name))[0].bands.entries()) {
      const worst = fromBase64(samples).reduce((error, want, i) => Math.max(error, Math.abs(bands[band][i] - want)), 0);
      expect(worst).toBeLessThanOrEqual(most);
    }
  });
});

test.each(["u16-be-many-strips.tif", "u16-be-lzw-pred2.tif"])("byte order: the sum of %s", async (name) => {
  expect(await measure(await openGeoTiff(pathOf(name)), 0, ["SUM"])).toEqual([1_132_114_762]);
});
