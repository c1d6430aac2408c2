import { existsSync, writeFileSync } from "node:fs";
import { create, openGeoTiff, writeGeoTiff } from "rastergraph";
import { beforeAll, describe, expect, test } from "vitest";
import { toClassTable } from "../packages/cli/src/reclass/class-table.js";
import { parseTable } from "../packages/io/src/tables/read-table.js";
import { grid, rastergraph, temporaryFolder, textOf } from "./support/helpers.js";

describe("a table of classes", () => {
  const read = (text, sharedEnd = "min", warn = (message) => expect.unreachable(message)) =>
    toClassTable(parseTable("t.csv", text.replaceAll(" / ", "\n")), { sharedEnd, toSample: Number, warn });
  const resultsOf = (table, keys) => keys.map((key) => table.getDestValue(key));

  test.each([
    "min,max,value / 0,10,1 / 10,20,2",
    "0,10,1 / 10,20,2",
    "10 20 2 / 0 10 1",
    "From (m);To (m);Class;Label / 0,0;10,0;1;low / 10,0;20,0;2;high",
    "id,name,new_value,elevMin,elevMax / 7,low,1,0,10 / 8,high,2,10,20",
    'range,class / "[0, 10)",1 / "[10, 20]",2',
    "range,class / [0, 10),1 / [10, 20],2",
    "range;class / 0-10;1 / 10 to 20;2",
    "range,class / <10,1 / >= 10,2",
    "min,max,class / ,10,1 / 10,,2",
    "min,max,class / -inf,10,1 / 10,*,2",
    "min,minIncluded,max,maxIncluded,value / 0,true,10,false,1 / 10,TRUE,20,yes,2",
    "min,max,value / 0,9.5,1 / default,2",
    "old,new / 0,1 / 9.5,1 / *,2",
    "from,to / 0,1 / 9.5,1 / 10,2 / 20,2",
  ])("may be written as %s", (text) => {
    expect(resultsOf(read(text), [0, 9.5, 10, 20])).toEqual([1, 1, 2, 2]);
  });

  test("includes both ends of a row, except one that it shares", () => {
    expect(`${read("0,9,1 / 10,19,2")}`).toBe("[0, 9) => 1\n[9] => 1\n[10, 19) => 2\n[19] => 2");
    expect(resultsOf(read("-5,10,1 / 10,20,2", "max"), [-5, 10, 20])).toEqual([1, 1, 2]);
    expect(resultsOf(read("range,class / -10--5,1 / -5-1e-3,2"), [-10, -5, 0.001])).toEqual([1, 2, 2]);
  });

  test("warns of an overlap and of a row that it leaves out", () => {
    const warnings = [];
    const table = read("min,max,value / 0,10,1 / 5,20,2 / Source: survey", "min", (message) => warnings.push(message));
    expect(resultsOf(table, [7, 12])).toEqual([1, 2]);
    expect(warnings).toEqual([
      expect.stringMatching(/line 4 holds no number/),
      expect.stringMatching(/line 3.*overlaps/),
    ]);
  });

  test("leaves out a row of units", () => {
    expect(read("min,max,value / m,m,- / 0,10,1", "min", () => undefined).getDestValue(5)).toBe(1);
  });

  test.each([
    ["min,max,value", /has no rows/],
    ["min,max,value / 0,10,1 / 1O,20,2 / 20,30,3", /line 3: the lower end .* found "1O"/],
    ["min,max,value / 0,10,1 / 10,20", /line 3: the result .* found nothing/],
    ["min,max,value / 10,0,1", /line 2: .*minimum is above/],
    ["min,max,value / #N/A,10,1 / 10,20,2", /line 2: the lower end/],
    ["min,max,label / 0,10,low", /no column of results/],
    ["min,max,value / 0,5,10,5,1", /line 2: it has 5 cells/],
    ["min,max,a,b / 0,10,1,2", /both column "a" and "b"/],
    ["1,0,10,1", /4 column\(s\)/],
  ])("is refused as %s", (text, message) => {
    expect(() => read(text, "min", () => undefined)).toThrow(message);
  });
});

describe("reclass", () => {
  const inTemporary = temporaryFolder();
  const place = { geoTransform: [0, 10, 0, 50, 0, -10], crs: "EPSG:32632" };
  beforeAll(async () => {
    await writeGeoTiff(grid("0.1 10 25 N", place), inTemporary("dem.tif"));
    const sources = ["1 2 N", "15 3 N"].map((text) => grid(text, { dataType: "uint8", noData: 0 }));
    await writeGeoTiff(create("BandMerge", { sources }), inTemporary("bytes.tif"));
  });

  let runs = 0;
  async function reclass(raster, rows, ...flags) {
    const [table, output] = [inTemporary("table.csv"), inTemporary(`${runs++}.tif`)];
    writeFileSync(table, rows.replaceAll(" / ", "\r\n"));
    const outcome = rastergraph("reclass", inTemporary(raster), "--table", table, "-o", output, ...flags);
    const image = existsSync(output) ? await openGeoTiff(output) : undefined;
    return { ...outcome, layout: image?.layout, text: image && (await textOf(image)) };
  }

  test("writes classes in the raster's place, and keeps no-data", async () => {
    const { text, layout } = await reclass("dem.tif", "min,max,class / 0,0.1,1 / 5,10,2 / 10,20,3", "--default", "9");
    expect(text).toBe("1 3 9 N");
    expect(layout).toMatchObject({ dataType: "uint8", noData: 255, ...place });
  });

  test("fails on a value in no range, with the remedy, and leaves no file", async () => {
    const { status, stderr, text } = await reclass("dem.tif", "0,20,1");
    expect([status, text]).toEqual([1, undefined]);
    expect(stderr).toMatch(/no range holds 25, at pixel \(2, 0\).*--default/);
  });

  test("takes no-data on either side of the table", async () => {
    const flags = ["--default", "nodata", "--shared-end", "max", "--type", "int16"];
    const { text, layout } = await reclass("dem.tif", "min,max,new / 0,10,nodata / 10,20,2 / nodata,,7", ...flags);
    expect([text, layout.dataType]).toEqual(["N N N 7", "int16"]);
  });

  test("can keep the other values, of one band, even beside a class that was the no-data value", async () => {
    expect((await reclass("bytes.tif", "old,new / 3,0", "--default", "keep", "--band", "2")).text).toBe("15 0 N");
  });
});
