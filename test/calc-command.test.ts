import { existsSync, rmSync, writeFileSync } from "node:fs";
import { fromArray, openGeoTiff, writeGeoTiff } from "rastergraph";
import { beforeAll, describe, expect, test } from "vitest";
import { fromBase64, gdalReports } from "./support/gdal-report.js";
import { grid, rastergraph, temporaryFolder, textOf } from "./support/helpers.js";
import { needs } from "./support/needs.js";

const inTemporary = temporaryFolder();
const OUT = inTemporary("out.tif");
const PLACE = { geoTransform: [500_000, 10, 0, 5_000_000, 0, -10], crs: "EPSG:32632" };
const src = (name, file = name) => ["--src", `${name}=${inTemporary(`${file}.tif`)}`];

beforeAll(async () => {
  const files = {
    nir: grid("3 6 N 0", { ...PLACE, dataType: "int16" }),
    red: grid("1 2 5 0", { ...PLACE, dataType: "uint8" }),
    coarse: grid("10 20", { ...PLACE, geoTransform: PLACE.geoTransform.with(1, 20) }),
    "id=1": fromArray(Int32Array.of(2 ** 24 + 1), { width: 1, height: 1 }),
  };
  for (const [name, image] of Object.entries(files)) await writeGeoTiff(image, inTemporary(`${name}.tif`));
});

function run(...args) {
  rmSync(OUT, { force: true });
  return rastergraph("calc", ...args, "-o", OUT);
}

async function calc(...args) {
  expect(run(...args)).toMatchObject({ status: 0, stderr: "" });
  return openGeoTiff(OUT);
}

test("a bare expression gives a georeferenced float32 file", async () => {
  const ndvi = await calc("(nir - red) / (nir + red)", ...src("nir"), src("red")[1]);
  expect(ndvi.layout).toMatchObject({ ...PLACE, dataType: "float32" });
  expect(await textOf(ndvi)).toBe("0.5 0.5 N N");
});

test.each([
  [["twice = red * 2; twice + 1 // the result"], "3 5 11 1"],
  [["if (red > 1) dest = 1; else dest = 0"], "0 1 1 0"],
  [["images { red = read; out = write; } out = -red; red;"], "-1 -2 -5 0"],
  [["if (red) big = 9;", "--dest", "big"], "9 9 9 N"],
  [["init { k = 1; } red * k", "--var", "k=-0.5"], "-0.5 -1 -2.5 0"],
  [["dest[red > 1] = red", "--dest-bands", "2"], "1 N N 0"],
])("takes %j", async (args, wanted) => expect(await textOf(await calc(...args, ...src("red")))).toBe(wanted));

test("reads a script file as Windows saves it", async () => {
  writeFileSync(inTemporary("sum.jfl"), "\ufeff// Größe\r\ndest = nir +\r\n  red;\r\n", "utf16le");
  expect(await textOf(await calc(inTemporary("sum.jfl"), ...src("nir"), ...src("red")))).toBe("4 8 N 0");
});

test("a source without a name is src, and one that float32 cannot hold gives float64", async () => {
  expect(await textOf(await calc("src", "--src", inTemporary("id=1.tif")))).toBe("16777217");
});

test("--seed changes the draws", async () => {
  const draws = async (seed) => textOf(await calc("rand(1)", "--seed", seed, ...src("red")));
  expect(await draws("1")).not.toBe(await draws("2"));
});

test("rasters on different grids need --align", async () => {
  const args = ["red + coarse", ...src("red"), ...src("coarse")];
  expect(run(...args)).toMatchObject({ status: 1, stderr: expect.stringContaining("--align nearest") });
  expect(await textOf(await calc(...args, "--align", "nearest"))).toBe("11 12 25 20");
});

describe("an integer type", () => {
  const args = ["nir * 85.5 - 2", ...src("nir"), "--type", "uint8"];

  test("rounds, clamps and keeps no-data", async () => {
    // Valid results take the usual no-data value, so the file gets a mask.
    const masked = await calc(...args);
    expect([await textOf(masked), masked.layout.noData]).toEqual(["255 255 N 0", undefined]);
    expect((await calc(...args, "--nodata", "7")).layout.noData).toBe(7);
    expect(await textOf(await openGeoTiff(OUT))).toBe("255 255 N 0");
  });

  test.each([
    ["int16", -9999],
    ["uint8", 255],
  ])("%s marks missing pixels with %d where no result has that value", async (type, noData) => {
    const halves = await calc("nir / 2", ...src("nir"), "--type", type);
    expect([await textOf(halves), halves.layout]).toEqual(["2 3 N 0", expect.objectContaining({ noData })]);
    expect(halves.layout.hasMask).toBeUndefined();
  });

  describe("in GDAL", () => {
    needs("gdal");
    test("has the same missing pixels", async () => {
      await calc(...args);
      expect([...fromBase64(gdalReports(OUT)[0].bands[0].mask)].map(Boolean)).toEqual([true, true, false, true]);
    });
  });
});

test.each([
  [["rde * 2"], 2, 'line 1, column 1: "rde" is neither'],
  [["red +"], 2, "column 6: expected a value; found the end"],
  [["if (red) v = 1;"], 2, "the script has no result"],
  [["absent.jfl"], 2, "no script file absent.jfl"],
  [["red", "+", "1"], 2, "Is the script in quotes?"],
  [["red", ...src("red")], 2, '"red" twice'],
  [["red", "--var", "k=one"], 2, "needs a number"],
  [["red", "--type", "uint8", "--nodata", "-1"], 2, "cannot hold"],
  [["red[1, 0]"], 1, "outside = null"],
  [["n = 0; while (n < 9) n++; n", "--max-iterations", "8"], 1, "more than 8 passes"],
])("refuses %j and writes nothing", (args, status, message) => {
  expect(run(...args, ...src("red"))).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(existsSync(OUT)).toBe(false);
});
