// What must stay small: the cost of starting, of stopping, and of going on for a long time.
import { execFileSync } from "node:child_process";
import { setTimeout as delay } from "node:timers/promises";
import { create, createEngine, fromArray, ZONAL_STATS_PROPERTY } from "rastergraph";
import { seededRandom } from "../../test/support/random.js";
import { countOpenFiles, startSoak } from "../../test/support/soak.js";
import { CLI, here, loadImage } from "../support.js";

const MIB = 2 ** 20;
const LUXEMBOURG = here("../../shared/zonal/luxembourg");

/** In MiB, on the calling thread. Weak references and finalisers need a turn between collections. */
async function retained() {
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await delay(20);
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / MIB;
}

const resident = () => process.memoryUsage.rss() / MIB;

async function tinyTiles() {
  const [tilesAcross, budget] = [1000, 16];
  const engine = createEngine({ threads: 0, cacheBytes: budget * MIB });
  const layout = { width: 4 * tilesAcross, height: 4 * tilesAcross, tileWidth: 4, tileHeight: 4 };
  const source = fromArray(new Uint8Array(layout.width * layout.height), layout);
  const node = source.apply("AddConst", { constants: [1] }, { engine });
  const before = await retained();
  let early;
  for (let y = 0; y < tilesAcross; y++) {
    for (let x = 0; x < tilesAcross; x++) await node.getTile(x, y);
    if (y === tilesAcross / 10) early = resident();
  }
  const growth = resident() - early;
  const kept = (await retained()) - before;
  return [
    {
      // The node is used after the weighing, so that its source is not collected and taken off the figure.
      what: `MiB kept after ${node.numXTiles * node.numYTiles} 4×4 tiles through a ${budget} MiB cache`,
      value: kept,
      most: 1.25 * budget,
    },
    { what: "MiB that the cache counts", value: engine.stats().cacheBytes / MIB, most: budget },
    { what: "MiB of resident growth after the first tenth", value: growth, most: 2 * budget },
  ];
}

async function droppedGraphs() {
  const source = fromArray(new Float32Array(64), { width: 8, height: 8 });
  const build = async (count) => {
    for (let index = 0; index < count; index++) {
      source
        .apply("AddConst", { constants: [index] })
        .apply("Absolute")
        .apply("Mean");
      if (index % 1000 === 0) await delay(0);
    }
  };
  await build(1000);
  const [before, start] = [await retained(), performance.now()];
  await build(100_000);
  const seconds = (performance.now() - start) / 1000;
  const kept = (await retained()) - before;
  // The source must outlive the measurement, since it is what could hold on to the graphs.
  await source.getData();
  return [
    { what: "MiB kept after 100,000 graphs of three nodes on one source were dropped", value: kept, most: 4 },
    { what: "seconds to build them", value: seconds },
  ];
}

/** Of all threads. A request can reject while its workers go on, so this is what shows that they have stopped. */
async function cpuDuring(milliseconds) {
  const before = process.cpuUsage();
  await delay(milliseconds);
  return process.cpuUsage(before).user / 1000;
}

async function aborts() {
  const engine = createEngine({ inlinePixels: 0 });
  const dem = loadImage("dem.f32");
  const jobs = {
    "quick tiles": dem.apply("Scale", { xScale: 64, yScale: 64, interpolation: "BILINEAR" }, { engine }),
    "tiles that take seconds": create(
      "Jiffle",
      { images: { dem }, script: "n = 0; foreach (i in 1:20000) n += sin(dem + i); dest = n;" },
      { engine },
    ),
  };
  const sumOf = (node, signal) =>
    node.apply("ZonalStats", { stats: ["SUM"] }, { engine }).getProperty(ZONAL_STATS_PROPERTY, { signal });
  const figures = [];
  for (const [name, node] of Object.entries(jobs)) {
    const [waits, busy, burnt] = [[], [], []];
    for (let round = 0; round < 5; round++) {
      // Workers that are still starting would have nothing to stop.
      await engine.clearCache();
      await sumOf(dem);
      const controller = new AbortController();
      const outcome = sumOf(node, controller.signal).catch((error) => error);
      busy.push(await cpuDuring(300));
      const start = performance.now();
      controller.abort();
      const error = await outcome;
      waits.push(performance.now() - start);
      if (error.name !== "AbortError") throw new Error(`The job was not aborted: ${error}`);
      await delay(Math.max(0, start + 100 - performance.now()));
      burnt.push(await cpuDuring(300));
    }
    figures.push(
      { what: `ms from abort to rejection, ${name}, worst of 5`, value: Math.max(...waits), most: 100 },
      { what: "ms of CPU in the 300 ms before it, least", value: Math.min(...busy) },
      { what: "ms of CPU from 100 to 400 ms after it", value: Math.max(...burnt), most: 30 },
    );
  }
  return figures;
}

function startUp() {
  const runs = {
    bare: ["-e", "0"],
    zonal: [CLI, "zonal", `${LUXEMBOURG}/elevation.tif`, `${LUXEMBOURG}/cantons.geojson`],
  };
  runs.shapefile = [...runs.zonal.slice(0, -1), `${LUXEMBOURG}/cantons.shp`];
  const best = {};
  for (let round = 0; round < 10; round++) {
    for (const [name, args] of Object.entries(runs)) {
      const start = performance.now();
      execFileSync(process.execPath, args);
      best[name] = Math.min(best[name] ?? Number.POSITIVE_INFINITY, performance.now() - start);
    }
  }
  return [
    {
      what: "ms more than `node -e 0` for `zonal` on Luxembourg, best of 10",
      value: best.zonal - best.bare,
      most: 250,
    },
    { what: "the same with the zones as a Shapefile", value: best.shapefile - best.bare, most: 250 },
  ];
}

async function soak() {
  const { run, counts, strayFiles, engine, close } = await startSoak(seededRandom(2));
  // Node keeps a descriptor from its first worker on. One that an abort ended may take a moment to let go of its own.
  const openFilesAtRest = () =>
    engine
      .close()
      .then(() => delay(1000))
      .then(countOpenFiles);
  await run(100);
  const openFiles = await openFilesAtRest();
  await run(4000);
  const [keptBefore, residentBefore] = [await retained(), resident()];
  await run(16_000);
  const [kept, growth] = [(await retained()) - keptBefore, 100 * (resident() / residentBefore - 1)];
  const leftOpen = (await openFilesAtRest()) - openFiles;
  const { answered, cancelled, edits } = counts;
  const figures = [
    {
      what: `MiB kept over the last 80% of ${answered} right answers, ${cancelled} cancellations and ${edits} edits`,
      value: kept,
      most: 2,
    },
    { what: "% of resident growth, workers included", value: growth, most: 25 },
    { what: "files left open", value: leftOpen, most: 0 },
    { what: "unfinished files left on disk", value: strayFiles(), most: 0 },
  ];
  await close();
  return figures;
}

export default {
  "start-up": { figures: startUp },
  abort: { figures: aborts },
  "tiny-tiles": { group: "cache", figures: tinyTiles },
  "dropped-graphs": { figures: droppedGraphs },
  soak: { group: "soak", figures: soak },
};
