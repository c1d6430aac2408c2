// Every output appears whole or not at all.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { create, fromArray, openGeoTiff, writeGeoTiff, writePng } from "rastergraph";
import { beforeAll, describe, expect, test } from "vitest";
import {
  box,
  CLI,
  collection,
  errorOf,
  grid,
  polygon,
  rastergraph,
  seededRandom,
  temporaryFolder,
  textOf,
} from "./support/helpers.js";
import { ROOT } from "./support/needs.js";

const inFolder = temporaryFolder();
const [INPUT, DAMAGED, ZONES, TABLE, PIPELINE] = [
  "in.tif",
  "damaged.tif",
  "zones.json",
  "table.csv",
  "pipeline.json",
].map(inFolder);
const SIDE = 96;
let count = 0;

/** A folder with only an earlier output in it. */
function earlierOutput(name) {
  const folder = inFolder(`out${count++}`);
  mkdirSync(folder);
  const path = join(folder, name);
  writeFileSync(path, "earlier");
  const expectUntouched = () => {
    expect(readdirSync(folder)).toEqual([name]);
    expect(readFileSync(path, "latin1").slice(0, 20)).toBe("earlier");
  };
  return { folder, path, expectUntouched };
}

beforeAll(async () => {
  const random = seededRandom(1);
  const samples = Uint8Array.from({ length: SIDE * SIDE }, () => 40 * random());
  await writeGeoTiff(fromArray(samples, { width: SIDE, height: SIDE }), INPUT, { tileSize: 32 });
  // Only the last tile is spoiled, so a job fails once it is well under way.
  writeFileSync(DAMAGED, readFileSync(INPUT).fill(0xff, statSync(INPUT).size - 600));
  const rows = Array.from({ length: SIDE }, (_, y) => polygon(box(0, y, SIDE, y + 1)));
  writeFileSync(ZONES, JSON.stringify(collection(...rows)));
  writeFileSync(PIPELINE, JSON.stringify(grid("1").apply("Absolute")));
  writeFileSync(TABLE, "min,max,value\n0,20,1\n20,40,2\n");
});

const COMMANDS = [
  ["out.tif", "convert @"],
  ["out.tif", "convert @ --cog"],
  ["out.png", "convert @ --stretch 0,40"],
  ["out.csv", "zonal @ ZONES"],
  ["out.csv", "crosstab @ INPUT --stats count,min,max,sum,mean,sdev,variance,median,range,mode,p10,p90"],
  ["out.tif", "calc a+1 --src a=@"],
  ["out.tif", "reclass @ --table TABLE"],
  ["out.geojson", "contour @ --levels 38.5"],
  ["out.geojson", "vectorize @"],
  ["out.tif", "run PIPELINE --src @"],
];

describe.each(COMMANDS)("%s from %s", (name, line) => {
  const argumentsFor = (raster, output) => [
    ...line.split(" ").map((word) => ({ INPUT, ZONES, TABLE, PIPELINE })[word] ?? word.replace("@", raster)),
    ...["-o", output],
  ];

  test("replaces a file only when told to, and not when the job fails", () => {
    const { folder, path, expectUntouched } = earlierOutput(name);
    const refused = rastergraph(...argumentsFor(INPUT, path));
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("--overwrite") });
    const failed = rastergraph(...argumentsFor(DAMAGED, path), "--overwrite");
    expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining("damaged.tif") });
    expectUntouched();
    expect(rastergraph(...argumentsFor(INPUT, path), "--overwrite")).toMatchObject({ status: 0, stdout: "" });
    expect(readdirSync(folder)).toEqual([name]);
    expect(statSync(path).size).toBeGreaterThan(1024);
  });

  // A limit on the size of files fails a write part-way, as a full disk does, and needs no privileges.
  test.skipIf(process.platform === "win32")("leaves nothing behind when there is no room", () => {
    const { path, expectUntouched } = earlierOutput(name);
    const command = [process.execPath, CLI, ...argumentsFor(INPUT, path), "--overwrite"];
    const result = spawnSync("sh", ["-c", 'ulimit -f 1; exec "$@"', "sh", ...command], { encoding: "utf8" });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(`Cannot write ${path}`) });
    expectUntouched();
  });
});

describe.skipIf(process.platform === "win32")("a signal", () => {
  /** Sends it once there is a working file, and gives the exit status and the signal that ended the process. */
  async function interrupt(args, folder, signal) {
    const child = spawn(process.execPath, args, { stdio: "ignore" });
    const ended = once(child, "exit");
    while (readdirSync(folder).length < 2 && child.exitCode === null) await setTimeout(2);
    child.kill(signal);
    return ended;
  }

  const SLOW = "t = 0; foreach (i in 1:30) { t += sin(a + i); } dest = t;";
  const LARGE = inFolder("large.tif");
  beforeAll(() =>
    writeGeoTiff(create("Constant", { width: 8192, height: 4096, bandValues: new Uint8Array(1) }), LARGE),
  );

  test.each([
    ["SIGINT", 130, "out.tif", ["--cog"]],
    ["SIGINT", 130, "out.png", ["--threads", "0"]],
    ["SIGTERM", 143, "out.tif", []],
  ])("%s ends the command with %i and leaves %s", async (signal, status, name, flags) => {
    const { folder, path, expectUntouched } = earlierOutput(name);
    const args = [CLI, "calc", SLOW, "--src", `a=${LARGE}`, "-o", path, "--overwrite", ...flags];
    expect(await interrupt(args, folder, signal)).toEqual([status, null]);
    expectUntouched();
  });

  test.each(["SIGINT", "SIGHUP"])("%s still kills a program that uses the library", async (signal) => {
    const { folder, path, expectUntouched } = earlierOutput("out.tif");
    const script = `import { create, writeGeoTiff } from "${pathToFileURL(join(ROOT, "dist/node/index.js"))}";
      await writeGeoTiff(create("Constant", { width: 1e6, height: 1e6, bandValues: [1] }), process.argv[2]);`;
    writeFileSync(inFolder("endless.mjs"), script);
    expect(await interrupt([inFolder("endless.mjs"), path], folder, signal)).toEqual([null, signal]);
    expectUntouched();
  });
});

describe.each([
  ["writeGeoTiff", writeGeoTiff, { tileSize: 32 }],
  ["a COG", writeGeoTiff, { tileSize: 32, cog: true }],
  ["writePng", writePng, {}],
])("%s", (_, write, options) => {
  test.each([0, 0.96])("leaves nothing when it is aborted past %d of the way", async (share) => {
    const { path, expectUntouched } = earlierOutput("out");
    const controller = new AbortController();
    const onProgress = (fraction) => fraction > share && controller.abort();
    const node = await openGeoTiff(INPUT);
    const error = await errorOf(() => write(node, path, { ...options, signal: controller.signal, onProgress }));
    expect(error.name).toBe("AbortError");
    expectUntouched();
  });

  test("names a folder that is missing, or that is given as the file", async () => {
    expect((await errorOf(() => write(grid("1"), inFolder("no/out"), options))).message).toMatch(
      /no such file or folder/,
    );
    expect((await errorOf(() => write(grid("1"), inFolder(), options))).message).toMatch(/it is a folder/);
  });
});

test("a command may write over its own input", async () => {
  const path = inFolder("own.tif");
  const original = await openGeoTiff(INPUT);
  await writeGeoTiff(original, path, { tileSize: 32 });
  expect(rastergraph("convert", path, "-o", path, "--overwrite", "--cog").stderr).toBe("");
  expect(rastergraph("calc", "a + 1", "--src", `a=${path}`, "-o", path, "--overwrite").stderr).toBe("");
  expect(await textOf(await openGeoTiff(path))).toBe((await textOf(original)).replace(/\d+/g, (n) => Number(n) + 1));
});

test.skipIf(process.platform === "win32")(
  "a link stays a link, a file keeps its permissions, and a pipe is fed",
  async () => {
    const { folder, path } = earlierOutput("out.tif");
    chmodSync(path, 0o600);
    symlinkSync(path, join(folder, "link.tif"));
    await writeGeoTiff(grid("1 2"), join(folder, "link.tif"));
    expect(lstatSync(join(folder, "link.tif")).isSymbolicLink()).toBe(true);
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect(await textOf(await openGeoTiff(path))).toBe("1 2");

    const command = [process.execPath, CLI, "zonal", path, "--stats", "sum", "--format", "csv"];
    const piped = execFileSync("sh", ["-c", '"$@" -o /dev/stdout --overwrite | cat', "sh", ...command]);
    expect(String(piped)).toBe("zone,sum\n0,3\n");
  },
);

test("a side file of the replaced raster is set aside, so that the new one is not misread", async () => {
  const { folder, path } = earlierOutput("out.tif");
  const band = '<PAMRasterBand band="1"><NoDataValue>2</NoDataValue></PAMRasterBand>';
  writeFileSync(`${path}.aux.xml`, `<PAMDataset>${band}</PAMDataset>`);
  const warnings = [];
  await writeGeoTiff(
    grid("1 2").on("warning", (message) => warnings.push(message)),
    path,
  );
  expect([await textOf(await openGeoTiff(path)), readdirSync(folder), warnings.length]).toEqual([
    "1 2",
    ["out.tif", "out.tif.aux.xml.old"],
    1,
  ]);
});
