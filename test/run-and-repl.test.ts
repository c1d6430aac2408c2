import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { definePipeline, getDescriptor, openRaster, param, writeGeoTiff } from "rastergraph";
import { beforeAll, describe, expect, test } from "vitest";
import { box, CLI, collection, grid, polygon, rastergraph, temporaryFolder, textOf } from "./support/helpers.js";
import { ROOT } from "./support/needs.js";

const at = temporaryFolder();
const { zones, stats } = getDescriptor("ZonalStats").parameters;

const Scaled = definePipeline({
  name: "Scaled",
  sources: { dem: { help: "Heights" } },
  parameters: { factor: param.number("Multiplies"), zones, stats: stats.default(["SUM"]) },
  build: ({ sources, parameters: { factor, zones, stats } }) =>
    sources.dem
      .apply("MultiplyConst", { constants: factor })
      .apply("Extrema")
      .apply("Vectorize")
      .apply("ZonalStats", { zones, stats }),
});

beforeAll(async () => {
  await writeGeoTiff(grid("1 1 / 3 3", { geoTransform: [500, 10, 0, 920, 0, -10] }), at("dem.tif"));
  await writeGeoTiff(grid("5 6"), at("other.tif"));
  writeFileSync(at("zones.geojson"), JSON.stringify(collection(polygon(box(500, 900, 510, 920)))));
  writeFileSync(at("scaled.json"), JSON.stringify(Scaled));
  writeFileSync(
    at("graph.json"),
    JSON.stringify((await openRaster(at("dem.tif"))).apply("AddConst", { constants: 1 })),
  );
});

describe("run", () => {
  const scaled = (...flags) =>
    rastergraph("run", at("scaled.json"), "--src", at("dem.tif"), "--set", "factor=2", ...flags);

  test("writes the pixels of a saved graph, from its own file or another", async () => {
    expect(rastergraph("run", at("graph.json"), "-o", at("a.tif")).stderr).toBe("");
    rastergraph("run", at("graph.json"), "--src", `dem=${at("other.tif")}`, "-o", at("b.tif"));
    const written = await Promise.all(["a.tif", "b.tif"].map(async (name) => textOf(await openRaster(at(name)))));
    expect(written).toEqual(["2 2 / 4 4", "6 7"]);
  });

  test("writes statistics as a table, CSV or JSON", () => {
    const flags = ["--property", "ZonalStatsProperty", "--set", `zones=${at("zones.geojson")}`];
    expect(scaled(...flags).stdout).toBe("zone  sum\n   0    8\n");
    scaled(...flags, "--set", "stats=min,max", "-o", at("stats.csv"));
    expect(readFileSync(at("stats.csv"), "utf8")).toBe("zone,min,max\n0,2,6\n");
    expect(JSON.parse(scaled(...flags, "--format", "json").stdout)).toEqual([{ zone: 0, sum: 8 }]);
  });

  test("writes geometry as GeoJSON on the map, and other properties as JSON", () => {
    const name = getDescriptor("Vectorize").VECTOR_PROPERTY_NAME;
    const { features } = JSON.parse(scaled("--property", name).stdout);
    expect(features.map(({ properties }) => properties.value).sort()).toEqual([2, 6]);
    expect(features.flatMap(({ geometry }) => geometry.coordinates[0])).toContainEqual([520, 900]);
    expect(scaled("--property", "maximum").stdout).toBe("[6]\n");
  });

  test("knows a user's operator only from --module", async () => {
    const nodes = [{ id: "centred", operator: "Centre", sources: { source0: "image" } }];
    const json = { format: "rastergraph-pipeline", version: 1, sources: { image: { file: "other.tif" } }, nodes };
    writeFileSync(at("custom.json"), JSON.stringify(json));
    const flags = ["run", at("custom.json"), "-o", at("centred.tif")];
    expect(rastergraph(...flags)).toMatchObject({ status: 1, stderr: expect.stringContaining("$.nodes[0].operator") });
    rastergraph(...flags, "--module", join(ROOT, "test/fixtures/operators.js"));
    expect(await textOf(await openRaster(at("centred.tif")))).toBe("-0.5 0.5");
  });

  test.each([
    [/Say what to compute.*ZonalStatsProperty/, ["--src", "dem.tif", "--set", "factor=2"]],
    [/"dem" is missing.*--src/, ["--set", "factor=2"]],
    [/"factor" is missing.*--set/, ["--src", "dem.tif"]],
    [/Did you mean "factor"/, ["--src", "dem.tif", "--set", "factr=2"]],
    [/Did you mean "maximum"/, ["--src", "dem.tif", "--set", "factor=2", "--property", "maximun"]],
  ])("status 2: %s", (message, flags) => {
    const args = flags.map((flag) => (flag.endsWith(".tif") ? at(flag) : flag));
    expect(rastergraph("run", at("scaled.json"), ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

test("repl reads a .json file as a pipeline or as GeoJSON, and gives both reasons if it is neither", () => {
  writeFileSync(at("point.json"), '{ "type": "Point", "coordinates": [1, 2] }');
  expect(rastergraph("repl", at("point.json")).stdout).toContain("point: 1 feature(s)");
  writeFileSync(at("neither.json"), '{ "type": "Circle" }');
  const { status, stderr } = rastergraph("repl", at("neither.json"));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/As a pipeline: .*format.*As GeoJSON: .*"Circle"/)]);
});

test.each(["return", "await", "in"])("repl does not name a file's variable %s", (word) => {
  writeFileSync(at(`${word}.json`), '{ "type": "Point", "coordinates": [1, 2] }');
  expect(rastergraph("repl", at(`${word}.json`)).stdout).toContain(`_${word}: 1 feature(s)`);
});

test("repl opens its files, awaits, prints, and completes names on a terminal", async () => {
  const command = [process.execPath, CLI, "repl", ...["dem.tif", "zones.geojson", "scaled.json"].map(at)].join(" ");
  const terminal = spawn("script", ["--quiet", "--return", "--command", command, "/dev/null"], {
    env: { ...process.env, NO_COLOR: "1", TERM: "xterm" },
  });
  let screen = "";
  terminal.stdout.on("data", (chunk) => {
    screen += chunk;
  });
  const type = async (keys, answer) => {
    screen = keys ? "" : screen;
    terminal.stdin.write(keys);
    await expect.poll(() => screen, { timeout: 30_000 }).toMatch(answer);
  };
  await type("", /dem: 2 x 2 float32[\s\S]*zones: 1 feature[\s\S]*scaled: the pipeline Scaled[\s\S]*rastergraph> /);
  await type('const node = dem.apply("ZonalS', /ZonalS/);
  await type("\t", /tats/);
  await type('", { zones, stats: ["SUM"] }); node\r', /ZonalStatsProperty \(not computed\)[\s\S]*dem\.tif/);
  await type('await node.getProperty("Zo', /Zo/);
  await type("\t", /nalStatsProperty/);
  await type('")\r', /zone {2}sum\s+0 {4}4/);
  terminal.stdin.write(".exit\r");
  expect(await once(terminal, "exit")).toEqual([0, null]);
});
