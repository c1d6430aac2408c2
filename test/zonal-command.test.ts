import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fromArray, writeGeoTiff } from "rastergraph";
import { describe, expect, test } from "vitest";
import { box, CLI, grid, polygon, rastergraph, temporaryFolder } from "./support/helpers.js";
import { needs, shared } from "./support/needs.js";

const inTemporary = temporaryFolder();
const ELEVATION = shared("zonal/luxembourg/elevation.tif");
const CANTONS = shared("zonal/luxembourg/cantons.geojson");

const json = (...args) => JSON.parse(rastergraph(...args).stdout);

function zonesFile(name, ...features) {
  const toFeature = ([properties, corners = [6, 49.7, 6.1, 49.8]]) => ({
    type: "Feature",
    properties,
    geometry: polygon(box(...corners)),
  });
  writeFileSync(inTemporary(name), JSON.stringify({ type: "FeatureCollection", features: features.map(toFeature) }));
  return inTemporary(name);
}

/** Makes a TIFF with GDAL from rows such as "1 2 / 3 4", of unit pixels from (0, 0) upward. */
function tiff(name, text, ...flags) {
  const rows = text.split(" / ");
  const header = `ncols ${rows[0].split(" ").length}\nnrows ${rows.length}\nxllcorner 0\nyllcorner 0\ncellsize 1\n`;
  writeFileSync(inTemporary("grid.asc"), header + rows.join("\n"));
  expect(spawnSync("gdal_translate", ["-q", ...flags, inTemporary("grid.asc"), inTemporary(name)]).status).toBe(0);
  return inTemporary(name);
}

describe("on the Luxembourg files", () => {
  needs("shared");

  test("the default is a table of count, min, max, mean and sdev", () => {
    const { status, stdout, stderr } = rastergraph("zonal", ELEVATION, CANTONS, "--id", "NAME_2");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout.split("\n").slice(0, 2)).toEqual([
      "NAME_2            count  min  max      mean      sdev",
      "Clervaux            561  339  547  467.1052   34.5848",
    ]);
  });

  test("threads, back end and cache do not change the figures, but the coverage does", () => {
    const figures = (...flags) =>
      json("zonal", ELEVATION, CANTONS, "--stats", "count,median,P90", "--format", "json", ...flags);
    expect(figures()[0]).toMatchObject({ zone: 0, count: 561, median: 471 });
    expect(figures("--threads", "0", "--backend", "scalar", "--cache", "0")).toEqual(figures());
    expect(figures("--coverage", "touched")[0].count).toBe(607);
  });

  test("a zone without a pixel centre keeps its row, and exact coverage is suggested", () => {
    const zones = zonesFile("tiny.geojson", [{}, [6.0001, 49.7001, 6.0002, 49.7002]]);
    const { status, stdout, stderr } = rastergraph(
      "zonal",
      ELEVATION,
      zones,
      "--format",
      "json",
      "--stats",
      "count,mean",
    );
    expect([status, JSON.parse(stdout)]).toEqual([0, [{ zone: 0, count: 0, mean: null }]]);
    expect(stderr).toContain("--coverage exact");
  });

  test("when no zone meets the raster, both extents are shown and no table", () => {
    const { status, stdout, stderr } = rastergraph("zonal", ELEVATION, zonesFile("far.geojson", [{}, [49, 6, 50, 7]]));
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/No zone meets the raster.*x 49 to 50, y 6 to 7.*x 5.74166667 to 6.53333333/);
  });

  test("text from the zones stays text", () => {
    const names = ["=1+1", "@x", "-2+3", 'a,"b"', "\u001b[2J\u009b\u202e", -5];
    const zones = zonesFile("hostile.geojson", ...names.map((name) => [{ "+id": name }]));
    const output = (format) =>
      rastergraph("zonal", ELEVATION, zones, "--id", "+id", "--stats", "count", "--format", format).stdout;
    const firstCells = output("csv")
      .trim()
      .split("\n")
      .map((line) => line.replace(/,\w+$/, ""));
    expect(firstCells).toEqual(["'+id", "'=1+1", "'@x", "'-2+3", '"a,""b"""', "\\u001b[2J\\u009b\\u202e", "-5"]);
    for (const format of ["table", "json", "geojson"])
      expect(output(format).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(JSON.parse(output("json")).map((row) => row["+id"])).toEqual(names);
  });

  test("GeoJSON keeps the geometry and every attribute, even one named like a statistic", () => {
    const zones = zonesFile("named.geojson", [{ name: "a", count: "mine" }]);
    const [feature] = json("zonal", ELEVATION, zones, "--stats", "count", "--format", "geojson").features;
    expect(feature).toEqual({
      type: "Feature",
      geometry: polygon(box(6, 49.7, 6.1, 49.8)),
      properties: { name: "a", count_zone: "mine", count: 144 },
    });
  });

  test("an output file takes its format from its extension, and is replaced only on request", () => {
    const output = inTemporary("out.csv");
    writeFileSync(output, "precious");
    const run = (...flags) => rastergraph("zonal", ELEVATION, "--stats", "max", "-o", output, ...flags);
    expect([run().status, readFileSync(output, "utf8")]).toEqual([2, "precious"]);
    expect([run("--overwrite").stdout, readFileSync(output, "utf8")]).toEqual(["", "zone,max\n0,547\n"]);
    expect(readdirSync(inTemporary()).filter((name) => name.endsWith(".part"))).toEqual([]);
  });

  test("info gives the layout, and the statistics of each band", () => {
    const { bands, geoTransform } = JSON.parse(readFileSync(shared("geotiff/expected.json"), "utf8")).files[
      "i16-lzw-strips.tif"
    ];
    const { validCount: count, min, max, sum } = bands[0];
    const info = json("info", shared("geotiff/i16-lzw-strips.tif"), "--json", "--stats");
    expect(info).toMatchObject({
      width: 95,
      height: 90,
      dataType: "int16",
      noData: -32768,
      crs: "EPSG:4326",
      geoTransform,
    });
    expect(info.stats).toEqual([{ count, min, max, sum, mean: sum / count }]);
  });

  test("a terminal gets a progress bar, which is erased at the end", () => {
    const command = [process.execPath, CLI, "zonal", shared("zonal/sao-miguel/landcover.tif")]
      .map((word) => `'${word}'`)
      .join(" ");
    const terminal = "import pty, sys; pty.spawn(['sh', '-c', sys.argv[1]])";
    const { stdout } = spawnSync("python3", ["-c", terminal, command], { encoding: "utf8" });
    expect(stdout).toMatch(/\[#+-+\] \d+%\r.\[Kzone/);
  });

  test.each([
    [2, /count from 1/, ["--band", "0"]],
    [2, /--band 2 does not exist/, ["--band", "2"]],
    [2, /Did you mean "MEDIAN"/, ["--stats", "mean,medain"]],
    [2, /no field "NAME2". Did you mean "NAME_2"/, [CANTONS, "--id", "NAME2"]],
    [2, /--coverage needs zones from a vector file/, ["--coverage", "exact"]],
    [2, /unknown option '--thread'/, ["--thread", "2"]],
    [1, /Cannot read missing.geojson: there is no such file/, ["missing.geojson"]],
  ])("status %d: %s", (status, message, args) => {
    expect(rastergraph("zonal", ELEVATION, ...args)).toMatchObject({
      status,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});

describe("on files made by GDAL", () => {
  needs("gdal");

  test("no-data is found before scale and offset are applied, unless the values are raw", () => {
    const scaled = tiff(
      "scaled.tif",
      "10 -9999",
      "-ot",
      "Int16",
      "-a_nodata",
      "-9999",
      "-a_scale",
      "0.1",
      "-a_offset",
      "5",
    );
    const figures = (...flags) => json("zonal", scaled, "--stats", "count,mean", "--format", "json", ...flags);
    expect([figures(), figures("--raw")]).toEqual([
      [{ zone: 0, count: 1, mean: 6 }],
      [{ zone: 0, count: 1, mean: 10 }],
    ]);
  });

  test("weights on another grid are refused, unless --align says how to resample them", async () => {
    const [fine, coarse] = ["fine.tif", "coarse.tif"].map(inTemporary);
    await writeGeoTiff(grid("1 2 3 4", { geoTransform: [0, 1, 0, 1, 0, -1] }), fine);
    await writeGeoTiff(grid("0 10", { geoTransform: [0, 2, 0, 1, 0, -1] }), coarse);
    const flags = ["zonal", fine, "--weights", coarse, "--stats", "sum", "--format", "csv"];
    expect(rastergraph(...flags)).toMatchObject({ status: 1, stderr: expect.stringContaining("--align") });
    expect(rastergraph(...flags, "--align", "nearest").stdout).toBe("zone,sum\n0,70\n");
  });

  test("zones and weights come from rasters, and each class gets a column", () => {
    const [values, zones, weights] = ["1 1 2 / 2 10 10", "7 7 7 / 3 3 3", "1 1 2 / 3 1 0"].map((text, n) =>
      tiff(`${n}.tif`, text),
    );
    const { stdout } = rastergraph(
      "zonal",
      values,
      zones,
      "--weights",
      weights,
      "--stats",
      "mean,class_share",
      "--format",
      "csv",
    );
    expect(stdout).toBe("zone,mean,class_share_1,class_share_2,class_share_10\n3,4,0,0.75,0.25\n7,1.5,0.5,0.5,0\n");
  });

  test("--band picks a band", () => {
    const bands = tiff(
      "bands.tif",
      "1 2",
      "-b",
      "1",
      "-b",
      "1",
      "-scale_2",
      "0",
      "1",
      "0",
      "10",
      "-scale_1",
      "0",
      "1",
      "0",
      "1",
    );
    expect(json("zonal", bands, "--band", "2", "--stats", "sum", "--format", "json")).toEqual([{ zone: 0, sum: 30 }]);
  });
});

test("ops lists the operators, and shows one from its descriptor", () => {
  expect(rastergraph("ops").stdout).toMatch(/^ZonalStats +Statistics of an image/m);
  expect(rastergraph("ops", "zonalstats").stdout).toMatch(
    /zoneImage \(optional\).*coverage \(default "CENTER"\).*ZonalStatsProperty/s,
  );
  expect(rastergraph("ops", "ZonalStat")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "ZonalStats"'),
  });
});

test("workers that start while a long zones file is read give the same table, and never hold up an error", async () => {
  const raster = inTemporary("large.tif");
  const size = { width: 2048, height: 2048 };
  await writeGeoTiff(fromArray(new Uint8Array(2048 * 2048).fill(3), size), raster);
  const zones = zonesFile("long.geojson", [{ note: "x".repeat(2 ** 21) }, [0, 0, 2048, 1000]]);
  expect(json("zonal", raster, zones, "--stats", "sum", "--format", "json")).toEqual([{ zone: 0, sum: 6_144_000 }]);
  const { status, stderr } = rastergraph("zonal", raster, zones, "--id", "name");
  expect([status, stderr]).toEqual([2, expect.stringContaining('no field "name"')]);
});
