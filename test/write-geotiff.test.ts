import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { fromArray, openGeoTiff, writeGeoTiff } from "rastergraph";
import { describe, expect, test } from "vitest";
import { fromBase64, gdalReports, toBase64 } from "./support/gdal-report.js";
import { errorOf, everyEngine, grid, seededRandom, temporaryFolder, textOf } from "./support/helpers.js";
import { needs } from "./support/needs.js";

const inFolder = temporaryFolder();
const engines = everyEngine();
let count = 0;

async function written(node, options) {
  const path = inFolder(`${count++}.tif`);
  await writeGeoTiff(node, path, options);
  return path;
}

const TYPES = {
  bit: [Uint8Array, "Byte"],
  uint8: [Uint8Array, "Byte"],
  int8: [Int8Array, "Int8"],
  uint16: [Uint16Array, "UInt16"],
  int16: [Int16Array, "Int16"],
  uint32: [Uint32Array, "UInt32"],
  int32: [Int32Array, "Int32"],
  float32: [Float32Array, "Float32"],
  float64: [Float64Array, "Float64"],
};

/** Noise over the whole range of the type, with a flat stretch for the compressors to find. */
function noise(dataType, length, seed) {
  const random = seededRandom(seed);
  const next = () => (dataType === "bit" ? Math.round(random()) : (random() - 0.5) * 2 ** 32);
  return TYPES[dataType][0].from({ length }, (_, i) => (i % 1000 < 300 ? 1 : next()));
}

describe("GDAL reads back", () => {
  needs("gdal");

  test("every type, under every compression, predictor and form of file", async () => {
    const forms = [
      { compress: "none" },
      { compress: "lzw", predictor: false, tileSize: 96 },
      { compress: "lzw", predictor: true, bigTiff: true },
      { compress: "deflate", predictor: false, cog: true, bigTiff: true },
      { compress: "deflate", predictor: true, cog: true },
    ];
    const cases = [];
    for (const dataType of Object.keys(TYPES)) {
      for (const numBands of [1, 3]) {
        const bands = Array.from({ length: numBands }, (_, band) => noise(dataType, 101 * 67, band));
        const node = fromArray(bands, { width: 101, height: 67, dataType });
        for (const form of forms) {
          const options = { tileSize: 32, ...form, ...(dataType === "bit" && { predictor: false }) };
          cases.push({ dataType, bands, options, path: await written(node, options) });
        }
      }
    }
    gdalReports(...cases.map(({ path }) => path)).forEach((report, index) => {
      const { dataType, bands, options, path } = cases[index];
      const what = `${bands.length} of ${dataType}, ${JSON.stringify(options)}`;
      const predictor = dataType.startsWith("float") ? "3" : "2";
      expect(
        report.bands.every(({ samples }, band) => samples === toBase64(bands[band])),
        what,
      ).toBe(true);
      expect(
        report.bands.map(({ type }) => type),
        what,
      ).toEqual(bands.map(() => TYPES[dataType][1]));
      expect(report.bands[0].block, what).toEqual([options.tileSize, options.tileSize]);
      expect(
        report.bands[0].overviews.map(({ width }) => width),
        what,
      ).toEqual(options.cog ? [51, 26] : []);
      expect(report.structure.COMPRESSION ?? "NONE", what).toBe(options.compress.toUpperCase());
      expect(report.structure.PREDICTOR, what).toBe(options.predictor ? predictor : undefined);
      expect(readFileSync(path)[2], what).toBe(options.bigTiff ? 43 : 42);
      expect(report, what).toMatchObject({ cogProblems: options.cog ? [] : null, complaints: [], proj: null });
    });
  });

  test("whole tiles of slopes, noise and flats, at every level", async () => {
    const rough = noise("int16", 600 * 400, 1);
    const samples = rough.map((value, i) =>
      i < 60_000 ? value : i < 120_000 ? 0 : 900 * Math.sin(i / 190) + (value & 1),
    );
    const node = fromArray(samples, { width: 600, height: 400 });
    const paths = [];
    for (let level = 1; level <= 9; level++) paths.push(await written(node, { level }));
    expect(gdalReports(...paths).map(({ bands }) => bands[0].samples === toBase64(samples))).toEqual(
      Array(9).fill(true),
    );
  });

  test("no-data values, the node's own or another", async () => {
    const values = [-9999, Number.NaN, Number.NEGATIVE_INFINITY, -3.4028234663852886e38, Math.fround(0.1)];
    const paths = await Promise.all(values.map((noData) => written(grid("1 N 3", { noData }))));
    const reports = gdalReports(...paths, await written(grid("1 N NaN"), { noData: -1 }));
    const bands = reports.map(({ bands: [band] }) => band);
    expect(bands.map(({ noData }) => Number(noData.replace("inf", "Infinity")))).toEqual([...values, -1]);
    for (const { mask } of bands.slice(0, -1)) expect([...fromBase64(mask)]).toEqual([255, 0, 255]);
    expect([...fromBase64(bands.at(-1).samples, Float32Array)]).toEqual([1, -1, -1]);
  });

  test("north-up, south-up and rotated grids, with the node's origin moved into the transform", async () => {
    const place = (geoTransform, more) => written(grid("1 2 / 3 4", { geoTransform, crs: "EPSG:32632", ...more }));
    const reports = gdalReports(
      await place([100, 10, 0, 900, 0, -10]),
      await place([100, 10, 0, 900, 0, 10]),
      await place([100, 8, 6, 900, 6, -8]),
      await place([100, 8, 6, 900, 6, -8], { minX: -3, minY: 5 }),
    );
    expect(reports.map(({ geoTransform }) => geoTransform)).toEqual([
      [100, 10, 0, 900, 0, -10],
      [100, 10, 0, 900, 0, 10],
      [100, 8, 6, 900, 6, -8],
      [106, 8, 6, 842, 6, -8],
    ]);
    expect([...fromBase64(reports[3].bands[0].samples, Float32Array)]).toEqual([1, 2, 3, 4]);
  });

  test("systems without a code, as PROJ strings and as WKT", async () => {
    const systems = [
      "+proj=longlat +ellps=intl +towgs84=-87,-98,-121,0,0,0,0",
      "+proj=utm +zone=25 +south +ellps=GRS80 +units=m",
      "+proj=tmerc +lat_0=49 +lon_0=-2.5 +k=0.9996 +x_0=400000 +y_0=-100000 +ellps=bessel +units=m",
      "+proj=lcc +lat_0=40 +lon_0=-74 +lat_1=41 +lat_2=40.5 +x_0=300000 +y_0=0 +datum=NAD83 +units=us-ft",
      "+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45 +x_0=0 +y_0=0 +datum=WGS84 +units=m",
      "+proj=laea +lat_0=45 +lon_0=-100 +x_0=0 +y_0=0 +R=6371228 +units=m",
      "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-40 +x_0=0 +y_0=0 +datum=WGS84 +units=m",
      "+proj=sinu +lon_0=0 +x_0=0 +y_0=0 +R=6371007.181 +units=m",
      "+proj=merc +lat_ts=20 +lon_0=10 +x_0=0 +y_0=0 +datum=WGS84 +units=m",
      "+proj=moll +lon_0=0 +x_0=0 +y_0=0 +datum=WGS84 +units=m",
    ];
    const wkt = String(execFileSync("gdalsrsinfo", ["--single-line", "-o", "wkt_esri", systems[4]])).trim();
    const place = (crs) => written(grid("1", { crs, geoTransform: [0, 1, 0, 5, 0, -1] }));
    const paths = await Promise.all([...systems, wkt].map(place));
    const wanted = [...systems, systems[4]];
    const systemsIn = (files) => gdalReports(...files).map(({ proj }) => proj.replace(" +no_defs", ""));
    expect(systemsIn(paths)).toEqual(wanted);
    // What we read must in turn be written as the same system.
    const again = await Promise.all(paths.map(async (path) => written(await openGeoTiff(path))));
    expect(systemsIn(again)).toEqual(wanted);
  });

  test("overviews: the mean of the valid samples, or the nearest", async () => {
    const samples = new Int16Array(65 * 2).fill(7);
    samples.set([1, 2, -9, 10, -9, -9, -8, -10]);
    samples.set([3, 4, 20, -9, -9, -9, -8, -10], 65);
    samples[64] = 17;
    const node = fromArray(samples, { width: 65, height: 2, noData: -9 });
    const options = { cog: true, tileSize: 32 };
    const reports = gdalReports(
      await written(node, { ...options, resampling: "average" }),
      await written(node, options),
    );
    const [average, nearest] = reports.map(({ bands }) =>
      bands[0].overviews.map((overview) => [...fromBase64(overview.samples, Int16Array)]),
    );
    // The fourth square would average to the no-data value.
    expect(average[0]).toEqual([3, 15, -9, -10, ...Array(28).fill(7), 12]);
    expect(average[1]).toEqual([9, -10, ...Array(14).fill(7), 12]);
    expect(nearest[0]).toEqual([1, -9, -9, -8, ...Array(28).fill(7), 17]);
  });
});

test.each([{}, { cog: true }, { compress: "lzw" }])("threads do not change the bytes: %j", async (options) => {
  const samples = noise("float32", 700 * 500, 1);
  const firstFiles = new Map();
  for (const { name, engine } of engines) {
    const node = fromArray(samples, { width: 700, height: 500, noData: 1, engine });
    const file = await written(node, { ...options, tileSize: 32 });
    // Each back end has a deflate of its own.
    const encoder = options.compress ?? name.split(",")[0];
    if (!firstFiles.has(encoder)) firstFiles.set(encoder, file);
    expect(readFileSync(file).equals(readFileSync(firstFiles.get(encoder))), name).toBe(true);
  }
  for (const file of firstFiles.values()) {
    const { bands } = await (await openGeoTiff(file)).getData();
    expect(toBase64(bands[0]) === toBase64(samples)).toBe(true);
  }
});

test("a higher level gives a smaller file", async () => {
  const samples = Int16Array.from({ length: 90000 }, (_, i) => 100 * Math.sin(i / 37) * Math.cos(i / 3000));
  const node = fromArray(samples, { width: 300, height: 300 });
  const [fast, small] = [await written(node, { level: 1 }), await written(node, { level: 9 })];
  expect(statSync(small).size).toBeLessThan(0.95 * statSync(fast).size);
});

test.each([false, true])("progress rises to 1 (cog: %s)", async (cog) => {
  const seen = [];
  const node = fromArray(new Uint8Array(600 * 600), { width: 600, height: 600, tileWidth: 32 });
  await written(node, { cog, tileSize: 32, onProgress: (fraction) => seen.push(fraction) });
  expect(seen.length).toBeGreaterThan(3);
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(seen.at(-1)).toBe(1);
});

test("a small image makes a small file", async () => {
  const path = await written(grid("1 2 / N 4"), { compress: "none" });
  expect(statSync(path).size).toBeLessThan(5000);
  expect(await textOf(await openGeoTiff(path))).toBe("1 2 / N 4");
});

test.each([
  [{ compress: "zstd" }, /one of DEFLATE, LZW, NONE/],
  [{ compression: "lzw" }, /Did you mean "compress"/],
  [{ compress: "lzw", level: 3 }, /level is for deflate/],
  [{ compress: "none", predictor: true }, /predictor needs compression/],
  [{ resampling: "average" }, /only a cloud-optimised file/],
  [{ tileSize: 100 }, /multiple of 32; found 100/],
  [{ noData: -1 }, /uint8 samples cannot hold the no-data value -1/],
])("%j is refused", async (options, message) => {
  expect((await errorOf(() => written(grid("1", { dataType: "uint8" }), options))).message).toMatch(message);
});

test("the node and the path are checked", async () => {
  expect((await errorOf(() => written(Promise.resolve()))).message).toMatch(/is an await missing/);
  expect((await errorOf(() => writeGeoTiff(grid("1"), "s3://bucket/a.tif"))).message).toMatch(/path of a local file/);
});
