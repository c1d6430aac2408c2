import { spawnSync } from "node:child_process";
import {
  create,
  createEngine,
  fromArray,
  Raster,
  RasterGraphError,
  registerOperator,
  TileError,
  ZONAL_STATS_PROPERTY,
} from "rastergraph";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Blend, CALLS, Centre, MISHAPS_LEFT, MODULE, Probe, ThreadId } from "./fixtures/operators.js";
import { errorOf, everyEngine, grid, textOf } from "./support/helpers.js";
import { ROOT } from "./support/needs.js";

for (const descriptor of [Probe, Blend, ThreadId, Centre]) registerOperator(descriptor, { module: MODULE });

let tags = 0;

function probe(engine, { bounds = { x: 0, y: 0, width: 30, height: 20 }, mishap, mishaps = 1, tile = 8 } = {}) {
  const counters = new Int32Array(new SharedArrayBuffer(8));
  counters[MISHAPS_LEFT] = mishaps;
  const node = create(
    "Probe",
    { bounds, counters, mishap, tag: tags++ },
    { engine, tileWidth: tile, tileHeight: tile },
  );
  return { node, calls: () => Atomics.load(counters, CALLS) };
}

function ownEngine(options) {
  const engine = createEngine({ inlinePixels: 0, ...options });
  onTestFinished(() => engine.close());
  return engine;
}

const sumOf = async (node, options) =>
  (await node.apply("ZonalStats", { stats: ["SUM"] }).getProperty(ZONAL_STATS_PROPERTY, options)).results()[0].value;

describe.each(everyEngine())("on $name", ({ engine }) => {
  test("a tile is computed only when asked for, and once however many ask", async () => {
    const { node, calls } = probe(engine);
    const blend = create("Blend", { first: node, second: node });
    expect([blend.width, blend.numXTiles, blend.numYTiles, calls()]).toEqual([30, 4, 3, 0]);
    const tiles = await Promise.all([1, 2, 3, 4].map(() => blend.getTile(1, 2)));
    await blend.getTile(1, 2);
    expect(tiles.map((tile) => tile.getSample(9, 17))).toEqual([17009, 17009, 17009, 17009]);
    expect(calls()).toBe(1);
    await Promise.all([blend.getData(), blend.getData(), blend.getTile(0, 0)]);
    expect(calls()).toBe(12);
  });

  test("origins may be negative and tiles need not divide the image", async () => {
    const { node } = probe(engine, { bounds: { x: -5, y: -3, width: 11, height: 9 }, tile: 4 });
    expect(await node.getTile(2, 2)).toMatchObject({
      minX: 3,
      minY: 5,
      width: 3,
      height: 1,
      bands: [Float64Array.of(5003, 5004, 5005)],
    });
    expect((await node.getData({ x: -2, y: 0, width: 2, height: 2 })).bands).toEqual([
      Float64Array.of(-2, -1, 998, 999),
    ]);
  });

  test("an image may be 2³¹ − 1 pixels on a side", async () => {
    const side = 2 ** 31 - 1;
    const node = create("Constant", { width: side, height: side, bandValues: Uint8Array.of(7, 9) }, { engine });
    const corner = await node.getTile(node.numXTiles - 1, node.numYTiles - 1);
    expect([corner.dataType, corner.getSample(side - 1, side - 1, 1)]).toEqual(["uint8", 9]);
    expect(await errorOf(() => node.getData())).toMatchObject({ code: "LIMIT_EXCEEDED" });
  });

  test("a raster belongs to the caller, and so does the array that a source was made from", async () => {
    const samples = Float32Array.of(1, 2);
    const node = fromArray(samples, { width: 2, height: 1, engine });
    samples.fill(9);
    (await node.getTile(0, 0)).bands[0].fill(8);
    expect(await textOf(node)).toBe("1 2");
  });

  test("copyData fills the part of a raster that lies in the image, validity included", async () => {
    const raster = Raster.create({ minX: 1, minY: 0, width: 3, height: 1, dataType: "float32" });
    await grid("1 N 3", { engine, tileWidth: 2 }).copyData(raster);
    expect([[...raster.bands[0]], raster.isValid(1, 0), raster.isValid(2, 0)]).toEqual([[-9999, 3, 0], false, true]);
    await grid("4 5 6", { engine }).copyData(raster);
    expect([[...raster.bands[0]], raster.isValid(1, 0)]).toEqual([[5, 6, 0], true]);
  });

  test("a user's operator passes no-data on, and a valid result may equal the no-data value", async () => {
    const blend = create("Blend", { first: grid("2 N -1", { engine, noData: 0 }), second: grid("4 4 1") });
    expect(await textOf(blend)).toBe("3 N 0");
  });

  test("whole-image work is done once, before the tiles", async () => {
    const { node, calls } = probe(engine, { bounds: { x: 0, y: 0, width: 3, height: 1 }, tile: 1 });
    const centred = node.apply("Centre");
    const tiles = await Promise.all([0, 1, 2].map((x) => centred.getTile(x, 0)));
    expect([tiles.map(({ bands }) => bands[0][0]), calls()]).toEqual([[-1, 0, 1], 6]);
  });

  test("a failed tile names the node, tile and cause, is not cached, and leaves the engine usable", async () => {
    const { node } = probe(engine, { mishap: "THROW" });
    const blend = create("Blend", { first: node, second: node });
    const error = await errorOf(() => blend.getData());
    expect(error).toBeInstanceOf(TileError);
    expect(error).toMatchObject({
      code: "TILE_FAILED",
      operator: "Probe",
      tileX: 1,
      tileY: 1,
      cause: { name: "TypeError" },
    });
    expect(error.message).toBe("Probe failed on tile (1, 1): the probe was told to fail");
    expect((await blend.getData()).getSample(10, 10)).toBe(10010);
  });

  test("progress rises to 1, and tiles are announced", async () => {
    const { node } = probe(engine, { tile: 2 });
    const [reported, emitted, tiles] = [[], [], new Set()];
    node
      .on("progress", (fraction) => emitted.push(fraction))
      .on("tile", ({ tileX, tileY }) => tiles.add(`${tileX},${tileY}`));
    await node.getData(undefined, { onProgress: (fraction) => reported.push(fraction) });
    expect([reported, emitted, tiles.size]).toEqual([[64 / 150, 128 / 150, 1], reported, 150]);
  });

  test("an abort stops a job that would run for years", async () => {
    const { node, calls } = probe(engine, { bounds: { x: 0, y: 0, width: 2 ** 30, height: 2 ** 30 }, tile: 64 });
    const controller = new AbortController();
    const error = await errorOf(() =>
      sumOf(node, { signal: controller.signal, onProgress: () => controller.abort("enough") }),
    );
    expect(error).toBeInstanceOf(RasterGraphError);
    expect(error).toMatchObject({ name: "AbortError", code: "ABORTED", cause: "enough" });
    // Once another job has been through, the aborted one has no run left to start.
    await engine.close();
    const stoppedAt = calls();
    expect(await sumOf(grid("1 2", { engine }))).toBe(3);
    expect(calls()).toBe(stoppedAt);
  });

  test("one caller's abort does not fail another who waits for the same thing", async () => {
    const { node } = probe(engine);
    const stats = node.apply("ZonalStats", { stats: ["MAX"] });
    const controller = new AbortController();
    const { signal } = controller;
    const aborted = [node.getTile(0, 0, { signal }), stats.getProperty(ZONAL_STATS_PROPERTY, { signal })];
    const [tile, property] = [node.getTile(0, 0), stats.getProperty(ZONAL_STATS_PROPERTY)];
    controller.abort();
    expect((await Promise.allSettled(aborted)).map(({ reason }) => reason?.code)).toEqual(["ABORTED", "ABORTED"]);
    expect([(await tile).getSample(1, 1), (await property).results()[0].value]).toEqual([1001, 19029]);
  });
});

describe("workers", () => {
  const threadOf = async (node) => (await node.getData()).bands[0][0];

  test("an operator from a module runs in them, unless the job is small", async () => {
    const here = await threadOf(grid("0", { engine: ownEngine({ threads: 0 }) }).apply("ThreadId"));
    expect(await threadOf(grid("0", { engine: ownEngine({ threads: 1 }) }).apply("ThreadId"))).not.toBe(here);
    expect(await threadOf(grid("0", { engine: ownEngine({ threads: 1, inlinePixels: 100 }) }).apply("ThreadId"))).toBe(
      here,
    );
  });

  test("an operator given as a closure stays on the calling thread, and explain says so", async () => {
    registerOperator({ ...ThreadId, name: "LocalThreadId" });
    const node = grid("0", { engine: ownEngine({ threads: 1 }) }).apply("LocalThreadId");
    expect(await threadOf(node)).toBe(
      await threadOf(grid("0", { engine: ownEngine({ threads: 0 }) }).apply("ThreadId")),
    );
    expect(node.explain()).toMatch(/calling thread, because LocalThreadId was registered without a module/);
  });

  test("a module that lacks the operator is named", async () => {
    registerOperator({ ...ThreadId, name: "Elsewhere" }, { module: MODULE });
    const error = await errorOf(() =>
      grid("0", { engine: ownEngine({ threads: 1 }) })
        .apply("Elsewhere")
        .getData(),
    );
    expect(error.message).toMatch(/needs Elsewhere from .*operators.js, which does not export its descriptor/);
  });

  test("one that dies is replaced, and its work is redone", async () => {
    const engine = ownEngine({ threads: 2 });
    const want = await sumOf(probe(engine, { tile: 2 }).node);
    expect(await sumOf(probe(engine, { tile: 2, mishap: "EXIT", mishaps: 2 }).node)).toBe(want);
  });

  test("a tile that kills every worker fails its job, and no other", async () => {
    const engine = ownEngine({ threads: 1 });
    const [fatal, sound] = [sumOf(probe(engine, { mishap: "EXIT", mishaps: 99 }).node), sumOf(grid("1 2", { engine }))];
    expect(await errorOf(() => fatal)).toMatchObject({
      code: "WORKER_FAILED",
      message: expect.stringMatching(/Probe.*code 3/),
    });
    expect(await sound).toBe(3);
  });

  test("an abort ends one that is stuck inside a tile", async () => {
    const engine = ownEngine({ threads: 1 });
    const { node, calls } = probe(engine, { mishap: "HANG" });
    const controller = new AbortController();
    const stuck = node.getTile(1, 1, { signal: controller.signal });
    await vi.waitFor(() => expect(calls()).toBe(1), 30_000);
    controller.abort();
    expect(await errorOf(() => stuck)).toMatchObject({ code: "ABORTED" });
    expect((await node.getTile(1, 1)).getSample(10, 10)).toBe(10010);
  }, 50_000);

  test("they keep a process alive while they work, and not after", () => {
    const script = `import { configure, create } from "rastergraph";
      configure({ threads: 2, inlinePixels: 0 });
      console.log((await create("Constant", { width: 2, height: 2, bandValues: [5] }).getData()).getSample(1, 1));`;
    const child = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
      cwd: ROOT,
      encoding: "utf8",
      timeout: 60_000,
    });
    expect(child).toMatchObject({ status: 0, stdout: "5\n" });
  });
});

describe("the cache", () => {
  test("it keeps to its budget, overhead included, and drops the oldest", async () => {
    const engine = ownEngine({ threads: 0, cacheBytes: 20_000 });
    const { node, calls } = probe(engine, { tile: 1 });
    for (let x = 0; x < 30; x++) await node.getTile(x, 0);
    expect(engine.stats().cacheBytes).toBeGreaterThan(10_000);
    expect(engine.stats().cacheBytes).toBeLessThanOrEqual(20_000);
    await node.getTile(29, 0);
    expect(calls()).toBe(30);
    await node.getTile(0, 0);
    expect(calls()).toBe(31);
  });

  test("with no room at all, results are still right", async () => {
    const engine = ownEngine({ threads: 2, cacheBytes: 0 });
    expect([await textOf(grid("1 2", { engine })), engine.stats().cacheBytes]).toEqual(["1 2", 0]);
  });

  test("equal graphs share tiles and properties, until it is cleared", async () => {
    const engine = ownEngine({ threads: 2 });
    const { node, calls } = probe(engine, { tile: 30 });
    const ask = () => Promise.all([create("Blend", { first: node, second: node }).getTile(0, 0), sumOf(node)]);
    await ask();
    const once = calls();
    await ask();
    expect([calls(), engine.stats().cacheHits > 0]).toEqual([once, true]);
    await engine.clearCache();
    expect(engine.stats().cacheBytes).toBe(0);
    await ask();
    expect(calls()).toBeGreaterThan(once);
  });

  test("a node that two graphs read is computed for the first only", async () => {
    const { node, calls } = probe(ownEngine({ threads: 0 }), { tile: 30 });
    const blends = [0.1, 0.2].map((share) => create("Blend", { first: node, second: node, share }));
    for (const blend of blends) await blend.getData();
    expect(calls()).toBe(1);
  });

  test.each(["simd", "scalar"])("the totals tell that %s did the work", async (backend) => {
    const engine = ownEngine({ threads: 2, backend });
    await sumOf(grid("1 2 3", { engine, tileWidth: 1 }));
    const [simdTiles, scalarTiles] = backend === "simd" ? [3, 0] : [0, 3];
    expect(engine.stats()).toMatchObject({ threads: 2, tilesComputed: 3, simdTiles, scalarTiles });
  });
});

test("a chain of 10,000 nodes evaluates, and inherits", async () => {
  const source = grid("2 4");
  source.setProperty("unit", "m");
  let node = source;
  for (let i = 0; i < 10_000; i++) node = create("Blend", { first: node, second: node });
  expect([await textOf(node), await node.getProperty("unit")]).toEqual(["2 4", "m"]);
});

test.each([
  [-1.79769e308, -Number.MAX_VALUE],
  [-3.4028235e38, -3.4028234663852886e38],
  [3.40282e38, 3.4028234663852886e38],
])("in float64, the no-data value %s masks the fill value that it is short for", async (noData, fill) => {
  const raster = await fromArray([fill, noData, 0.99 * fill], { width: 3, height: 1, noData }).getData();
  expect([0, 1, 2].map((x) => raster.isValid(x, 0))).toEqual([false, false, true]);
});
