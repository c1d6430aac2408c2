import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import {
  create,
  createEngine,
  fromArray,
  listOperators,
  openRaster,
  Raster,
  registerOperator,
  writeGeoTiff,
  ZONAL_STATS_PROPERTY,
} from "rastergraph";
import { createClusterEngine } from "rastergraph/cluster";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { Logged } from "./fixtures/cluster-operators.js";
import { MODULE, ThreadId } from "./fixtures/operators.js";
import { exampleOf, newSources, outcomeOf } from "./formats/examples.js";
import { freePort, PASSWORD, startRedis, startWorkerProcess } from "./support/cluster.js";
import { box, CLI, collection, errorOf, grid, polygon, seededRandom, temporaryFolder } from "./support/helpers.js";
import { has, needs, ROOT } from "./support/needs.js";

needs("redis");
const at = temporaryFolder();
const OPERATORS = join(ROOT, "test/fixtures/cluster-operators.js");
registerOperator(Logged, { module: pathToFileURL(OPERATORS) });
registerOperator(ThreadId, { module: MODULE });

const SIDE = 1600;
const ROWS = 4096;
const SUM_OF_ROWS = ROWS * (ROWS - 1);
const WAIT = { timeout: 60_000 };
let redis = null;
let web = null;
let workers = [];
let logCount = 0;

const webUrl = (path) => `http://127.0.0.1:${web.address().port}${path}`;

async function addWorker() {
  const flags = ["--root", at("data"), "--allow-url", webUrl("/open"), "--module", OPERATORS, "--threads", "1"];
  workers.push(await startWorkerProcess(redis.url, ...flags));
}

/** Serves the elevation file under any path. `/open/moved` sends all but the first reader elsewhere. */
function serve({ url, headers }, response) {
  const bytes = readFileSync(at("data/dem.tif"));
  const [first, last] = headers.range.slice(6).split("-").map(Number);
  if (url.startsWith("/open/moved") && first > 0) return response.writeHead(302, { location: "/closed/dem.tif" }).end();
  const body = bytes.subarray(first, last + 1);
  return response
    .writeHead(206, { "content-range": `bytes ${first}-${first + body.length - 1}/${bytes.length}` })
    .end(body);
}

beforeAll(async () => {
  if (!has("redis")) return;
  mkdirSync(at("data"));
  const random = seededRandom(1);
  const heights = Float32Array.from({ length: SIDE * SIDE }, (_, i) =>
    i % 9973 ? 50 * Math.sin((i % SIDE) / 90) * Math.cos(i / SIDE / 130) + 100 : -1,
  );
  const placed = { width: SIDE, height: SIDE, geoTransform: [1000, 1, 0, 5000, 0, -1], crs: "EPSG:32632" };
  const dem = fromArray(heights, { ...placed, noData: -1 });
  // Small tiles, so that a small file makes several chunks.
  await writeGeoTiff(dem, at("data/dem.tif"), { tileSize: 32 });
  await writeGeoTiff(
    fromArray(
      Uint8Array.from(heights, (value) => Math.max(0, value) / 20),
      placed,
    ),
    at("data/classes.tif"),
    { tileSize: 32 },
  );
  const blob = () => {
    const [x, y, radius] = [1000 + random() * SIDE, 5000 - random() * SIDE, 5 + random() * 150];
    const length = 3 + Math.floor(random() * 600);
    const corner = (_, i) =>
      [Math.cos, Math.sin].map((f, axis) => [x, y][axis] + radius * (1 + random() / 9) * f((2 * Math.PI * i) / length));
    return polygon(Array.from({ length }, corner));
  };
  writeFileSync(at("zones.geojson"), JSON.stringify(collection(...Array.from({ length: 60 }, blob))));
  writeFileSync(at("graph.json"), JSON.stringify((await openRaster(at("data/dem.tif"))).apply("Slope")));
  web = createServer(serve).listen(0, "127.0.0.1");
  [redis] = await Promise.all([startRedis(), once(web, "listening")]);
  await Promise.all([addWorker(), addWorker()]);
});

afterEach(async () => {
  if (!redis) return;
  for (const { output } of workers) expect(output).not.toContain(PASSWORD);
  workers = workers.filter(({ child }) => child.exitCode === null && child.signalCode === null);
  while (workers.length < 2) await addWorker();
});

afterAll(async () => {
  await Promise.all(workers.map((worker) => worker.stop()));
  await redis?.close();
  web?.close();
});

/** Leaves this thread free, for the web server. */
function command(...args) {
  return new Promise((resolve) =>
    execFile(process.execPath, [CLI, ...args], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

/** Those of the queue itself and of the live workers stay. */
async function keysOfJobs() {
  return (await redis.client.keys("*")).filter(
    (key) => !/:(meta|id|events|marker|stalled-check|stalled|workers)$/.test(key),
  );
}

const sumOf = async (node, options) =>
  (await node.apply("ZonalStats", { stats: ["SUM"] }).getProperty(ZONAL_STATS_PROPERTY, options)).results()[0].value;

function loggedJob(parameters, options) {
  const log = at(`log${logCount++}`);
  const lines = () =>
    (existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : []).map((line) => line.split(" ").map(Number));
  const args = { rows: ROWS, log, ...parameters };
  return {
    args,
    timesOf: (row) => lines().filter(([, y]) => y === row).length,
    run: (request) => sumOf(create("Logged", args, { engine: createClusterEngine(redis.url, options) }), request),
    release: () => writeFileSync(`${log}.go`, ""),
    /** The worker that is stuck in the held row. */
    holder: async () => {
      await expect.poll(() => lines().some(([, y]) => y === parameters.heldRow), WAIT).toBe(true);
      const [pid] = lines().findLast(([, y]) => y === parameters.heldRow);
      return workers.find(({ child }) => child.pid === pid);
    },
  };
}

describe("the output is byte for byte the local one, and no key is left", () => {
  test.each([
    ["zonal data/dem.tif zones.geojson --coverage exact --stats count,mean,sdev,median", "csv"],
    ["zonal data/classes.tif zones.geojson --stats mode,class_share", "json"],
    ["crosstab data/dem.tif data/classes.tif", "csv"],
    ["contour data/dem.tif --interval 20", "geojson"],
    ["vectorize data/classes.tif", "geojson"],
    ["calc src*2+x() --src data/dem.tif", "tif"],
    ["convert data/classes.tif --cog", "tif"],
    ["convert data/dem.tif", "png"],
    ["run graph.json", "tif"],
  ])("%s", async (line, extension) => {
    const args = line.split(" ").map((word) => (/\.(tif|geojson|json)$/.test(word) ? at(word) : word));
    const [local, remote] = ["local", "remote"].map((name) => at(`${name}.${extension}`));
    const queued = Number(await redis.client.get((await redis.client.keys("*:id"))[0] ?? "none"));
    const results = await Promise.all([
      command(...args, "-o", local, "--overwrite", "--threads", "0"),
      command(...args, "-o", remote, "--overwrite", "--cluster", redis.url),
    ]);
    expect(results).toMatchObject([{ status: 0 }, { status: 0, stderr: results[0].stderr }]);
    expect(readFileSync(remote).equals(readFileSync(local))).toBe(true);
    expect(Number(await redis.client.get((await redis.client.keys("*:id"))[0]))).toBeGreaterThan(queued);
    expect(await keysOfJobs()).toEqual([]);
  });

  test("in code: pixels, a small array, progress and totals", async () => {
    const engine = createClusterEngine(redis.url);
    const build = async (hints) =>
      (await openRaster(webUrl("/open/dem.tif"), hints)).apply("Add", { source1: grid("1 2 / 3 N") });
    const [remote, local] = [await build({ engine }), await build({ engine: createEngine({ threads: 0 }) })];
    const copy = await remote.copyData(Raster.create(remote.layout));
    expect([...copy.bands[0]]).toEqual([...(await local.getData()).bands[0]]);
    const fractions = [];
    expect(await loggedJob({}).run({ onProgress: (fraction) => fractions.push(fraction) })).toBe(SUM_OF_ROWS);
    expect([fractions.length > 8, fractions.at(-1), engine.stats().tilesComputed]).toEqual([true, 1, 1]);
  });
});

test("every built-in operator gives the local outcome, or is refused as untiled", async () => {
  const engine = createClusterEngine(redis.url);
  const refused = [];
  for (const { name } of listOperators().filter((each) => ![Logged, ThreadId].includes(each))) {
    const outcome = await outcomeOf(exampleOf(name, newSources(engine))).catch((error) => error);
    if (outcome instanceof Error) refused.push(outcome.code === "NOT_DISTRIBUTABLE" ? name : outcome);
    else expect(outcome, name).toEqual(await outcomeOf(exampleOf(name)));
  }
  expect(refused.sort()).toEqual(["DCT", "DFT", "ErrorDiffusion", "IDCT", "IDFT", "Regionalize"]);
});

test("explain names the cluster", () => {
  expect(grid("1 2", { engine: createClusterEngine(redis.url) }).explain()).toMatch(/^Runs on the cluster's workers\./);
});

test("a chunk gets only the zones that touch it, and the graph has none", async () => {
  const monitor = await redis.client.monitor();
  const sent = [];
  monitor.on("monitor", (_, args, source) => source !== "lua" && sent.push(args));
  const ring = Array.from({ length: 20_000 }, (_, i) => [1 + Math.cos(i / 3184), 9 + Math.sin(i / 3184)]);
  const zones = collection(polygon(ring), polygon(box(0, 0, 2, ROWS)));
  const dataImage = create("Logged", loggedJob({}).args, { engine: createClusterEngine(redis.url) });
  await create("ZonalStats", { dataImage, zones, stats: ["SUM"] }).getProperty(ZONAL_STATS_PROPERTY);
  await expect.poll(() => sent.some(([name]) => name === "unlink")).toBe(true);
  monitor.disconnect();
  const sizes = (isWanted) => sent.filter(isWanted).map((args) => args.join("").length);
  const chunks = sizes((args) => args.some((arg) => arg.includes('"session"')));
  expect([chunks.length, chunks.filter((size) => size > 20_000 * 16).length]).toEqual([8, 1]);
  expect(sizes(([name, key]) => name === "set" && key.endsWith(":graph"))).toEqual([
    expect.toSatisfy((size) => size < 5000),
  ]);
});

describe("faults", () => {
  test("the chunk of a worker that is killed goes to another", async () => {
    const job = loggedJob({ heldRow: 1000 });
    const sum = job.run();
    await (await job.holder()).stop();
    job.release();
    expect([await sum, job.timesOf(1000), await keysOfJobs()]).toEqual([SUM_OF_ROWS, 2, []]);
  });

  test("a second signal, of either kind, ends a worker that is still busy", async () => {
    const job = loggedJob({ heldRow: 1000 });
    const sum = job.run();
    const { child } = await job.holder();
    child.kill("SIGINT");
    // Time to handle the first, since two that arrive together count as one.
    await delay(1000);
    child.kill("SIGTERM");
    await expect
      .poll(() => child.signalCode, { timeout: 10_000 })
      .toBe("SIGTERM")
      .finally(job.release);
    expect(await sum).toBe(SUM_OF_ROWS);
  });

  test("a chunk that is done twice counts once", async () => {
    const job = loggedJob({ heldRow: 1000 });
    const sum = job.run();
    const { child } = await job.holder();
    child.kill("SIGSTOP");
    await expect
      .poll(() => job.timesOf(1000), WAIT)
      .toBe(2)
      .finally(() => child.kill("SIGCONT"));
    job.release();
    expect(await sum).toBe(SUM_OF_ROWS);
    await expect.poll(keysOfJobs, WAIT).toEqual([]);
  });

  test("a job whose process was killed is resumed by another", async () => {
    const job = loggedJob({ heldRow: 3000 });
    const nodes = [
      { id: "rows", operator: "Logged", parameters: job.args },
      { id: "sum", operator: "ZonalStats", sources: { dataImage: "rows" }, parameters: { stats: ["SUM"] } },
    ];
    writeFileSync(at("sum.json"), JSON.stringify({ format: "rastergraph-pipeline", version: 1, nodes }));
    const args = [
      "run",
      at("sum.json"),
      "--module",
      OPERATORS,
      "--property",
      ZONAL_STATS_PROPERTY,
      "--cluster",
      redis.url,
    ];
    const first = spawn(process.execPath, [CLI, ...args]);
    await job.holder();
    first.kill("SIGKILL");
    await once(first, "exit");
    job.release();
    expect((await command(...args)).stdout).toContain(String(SUM_OF_ROWS));
    expect([[0, 600, 3000, 4000].map(job.timesOf), await keysOfJobs()]).toEqual([[1, 1, 1, 1], []]);
  });

  test("an abort stops the workers; beyond resumeBytes, results are not kept", async () => {
    const job = loggedJob({ heldRow: 600 }, { resumeBytes: 0 });
    const controller = new AbortController();
    let progress = 0;
    const onProgress = (fraction) => {
      progress = fraction;
    };
    const failure = errorOf(() => job.run({ signal: controller.signal, onProgress }));
    await job.holder();
    await expect.poll(() => progress, WAIT).toBeGreaterThan(0);
    controller.abort();
    expect((await failure).code).toBe("ABORTED");
    // The held row never ends by itself, so the queue empties only if its worker was stopped.
    await expect.poll(async () => (await keysOfJobs()).filter((key) => !key.endsWith(":results")), WAIT).toEqual([]);
    job.release();
    expect([await job.run(), job.timesOf(0), await keysOfJobs()]).toEqual([SUM_OF_ROWS, 2, []]);
  });

  test("a Redis that restarts, and has lost everything, is survived", async () => {
    const job = loggedJob({ heldRow: 1000 });
    const sum = job.run();
    await job.holder();
    await redis.kill();
    job.release();
    await expect.poll(() => workers.every(({ output }) => output.includes("is away")), WAIT).toBe(true);
    await redis.restart();
    expect(await sum).toBe(SUM_OF_ROWS);
    await expect.poll(keysOfJobs, WAIT).toEqual([]);
  });

  test("a Redis that stays away fails the job", async () => {
    const job = loggedJob({ heldRow: 1000 }, { patience: 1000 });
    const failure = errorOf(job.run);
    await job.holder();
    await redis.kill();
    job.release();
    expect((await failure.finally(redis.restart)).message).toMatch(/Redis at redis:\/\/127.* has not answered/);
  });

  test("a chunk that keeps failing fails the job with its cause", async () => {
    const job = loggedJob({ failingRow: 700 });
    const error = await errorOf(job.run);
    expect([error.code, error.message]).toEqual([
      "TILE_FAILED",
      expect.stringMatching(/Logged failed on tile \(0, 700\): this row was/),
    ]);
    expect([job.timesOf(700), await keysOfJobs()]).toEqual([3, []]);
  });

  test("with no worker, the user is told; one that is told to stop ends cleanly", async () => {
    expect(await Promise.all(workers.map((worker) => worker.stop("SIGTERM")))).toEqual([
      [0, null],
      [0, null],
    ]);
    const { status, stderr } = await command("zonal", at("data/dem.tif"), "--cluster", redis.url);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/No worker is connected.*rastergraph worker/)]);
  });

  test("with no Redis, a wrong password or a garbled address, the user is told, but not the password", async () => {
    const cases = [
      [`redis://:${PASSWORD}@127.0.0.1:${await freePort()}`, /Cannot reach Redis.*ECONNREFUSED/],
      [redis.url.replace(PASSWORD, `${PASSWORD}2`), /Cannot reach Redis.*WRONGPASS/],
      [redis.url.replace(PASSWORD, `1/${PASSWORD}`), /percent-encoded/],
    ];
    for (const [url, message] of cases) {
      const asked = [
        ["zonal", at("data/dem.tif"), "--cluster", url],
        ["worker", "--root", at("data"), "--redis", url],
      ];
      for (const { status, stderr } of await Promise.all(asked.map((args) => command(...args))))
        expect([status > 0, stderr, stderr.includes(PASSWORD)]).toEqual([true, expect.stringMatching(message), false]);
    }
  });
});

describe("a worker refuses", () => {
  const failureOn = async (input, meanwhile = () => undefined) => {
    const node = await openRaster(input, { engine: createClusterEngine(redis.url) });
    meanwhile();
    return errorOf(() => sumOf(node));
  };

  test("a file outside its roots, also by a link or a name that only starts alike", async () => {
    mkdirSync(at("data-private"));
    copyFileSync(at("data/classes.tif"), at("data-private/a.tif"));
    symlinkSync(at("data-private"), at("data/link"));
    for (const error of await Promise.all(["data-private/a.tif", "data/link/a.tif"].map((path) => failureOn(at(path)))))
      expect([error.code, error.message]).toEqual(["NOT_ALLOWED", expect.stringContaining("--root")]);
  });

  test("a URL outside its prefixes, also by a redirect", async () => {
    const paths = ["/closed/dem.tif", "/openly/dem.tif", "/open/..%2fclosed/dem.tif", "/open/moved.tif"];
    const errors = await Promise.all(paths.map((path) => failureOn(webUrl(`${path}?token=hush`))));
    expect(
      errors.map(({ message }) => /--allow-url|is not allowed/.test(message) && !message.includes("hush")),
    ).toEqual(paths.map(() => true));
  });

  test("a file that differs from the planned one", async () => {
    copyFileSync(at("data/classes.tif"), at("data/changing.tif"));
    expect((await failureOn(at("data/changing.tif"), () => utimesSync(at("data/changing.tif"), 1, 1))).code).toBe(
      "SOURCE_CHANGED",
    );
  });

  test("an operator from a module that it was not started with", async () => {
    const node = grid("1", { engine: createClusterEngine(redis.url) }).apply("ThreadId");
    expect((await errorOf(() => node.getData())).message).toMatch(/has no operator ThreadId.*--module/);
  });
});

test.each([
  [/^DFT cannot run on a cluster: it needs the whole image/, (node) => node.apply("DFT")],
  [/cannot run on a cluster: a job is never code/, (node) => node.apply("Warp", { warp: (x, y) => ({ x, y }) })],
  [
    /^Array cannot run on a cluster: it holds 20 MiB/,
    (node) => node.apply("Add", { source1: fromArray(new Uint8Array(5 * 2 ** 22), { width: 2 ** 22, height: 5 }) }),
  ],
])("a graph that cannot be distributed is refused: %s", async (message, build) => {
  const error = await errorOf(() => build(grid("1 2", { engine: createClusterEngine(redis.url) })).getData());
  expect([error.code, error.message]).toEqual(["NOT_DISTRIBUTABLE", expect.stringMatching(message)]);
});
