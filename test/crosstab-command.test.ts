import { mkdirSync, readFileSync } from "node:fs";
import { writeGeoTiff } from "rastergraph";
import { beforeAll, expect, test } from "vitest";
import { grid, rastergraph, temporaryFolder } from "./support/helpers.js";

const file = temporaryFolder();
const GRID = { crs: "EPSG:32632", geoTransform: [500_000, 10, 0, 5_000_000, 0, -10] };
const CLASSES = { ...GRID, dataType: "int16" };

beforeAll(async () => {
  mkdirSync(file("later"));
  const rasters = {
    "height.tif": grid("1 2 3 4 / 5 6 N 8", GRID),
    "cover.tif": grid("1 1 2 2 / 1 1 2 N", CLASSES),
    "later/cover.tif": grid("1 3 2 2 / 3 3 2 2", CLASSES),
    "soil.tif": grid("7 7 7 7 / 9 9 9 9", CLASSES),
    "count.tif": grid("0 1", { ...CLASSES, geoTransform: [500_000, 20, 0, 5_000_000, 0, -20] }),
    "empty.tif": grid("N N N N / N N N N", CLASSES),
  };
  for (const [name, node] of Object.entries(rasters)) await writeGeoTiff(node, file(name));
});

const crosstab = (line) =>
  rastergraph("crosstab", ...line.split(" ").map((word) => (word.includes(".") ? file(word) : word)));

test("each combination that occurs gets a row", () => {
  expect(crosstab("height.tif cover.tif soil.tif --stats count,mean").stdout.split("\n")).toEqual([
    "cover  soil  count  mean",
    "    1     7      2   1.5",
    "    1     9      2   5.5",
    "    2     7      2   3.5",
    "    2     9      0     -",
    "",
  ]);
});

test("class counts make a matrix of change, and an output file picks the format", () => {
  expect(crosstab("later/cover.tif cover.tif --stats class_count -o change.csv").status).toBe(0);
  expect(readFileSync(file("change.csv"), "utf8")).toBe(
    "cover,class_count_1,class_count_2,class_count_3\n1,1,0,3\n2,0,3,0\n",
  );
});

test("pivots are crossed in turn, and no name hides another", () => {
  const { stdout } = crosstab(
    "height.tif count.tif --pivot cover.tif --pivot later/cover.tif --align nearest --stats count --format json",
  );
  expect(JSON.parse(stdout)).toEqual([
    { pivot: "cover", pivot_class: 1, count_2: 0, count: 4 },
    { pivot: "cover", pivot_class: 2, count_2: 1, count: 2 },
    { pivot: "cover_2", pivot_class: 1, count_2: 0, count: 1 },
    { pivot: "cover_2", pivot_class: 2, count_2: 1, count: 3 },
    { pivot: "cover_2", pivot_class: 3, count_2: 0, count: 3 },
  ]);
});

test.each([
  ["height.tif count.tif", 1, "add --align nearest"],
  ["height.tif count.tif --align bilinear", 2, "would blend classes"],
  ["cover.tif height.tif", 1, "classes must be integers"],
  ["height.tif empty.tif", 1, "has a class in every raster"],
  ["height.tif cover.tif --band 2", 2, "--band 2 does not exist"],
  ["height.tif", 2, "missing required argument 'classes'"],
])("%s ends with status %i", (line, status, message) => {
  expect(crosstab(line)).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
});
