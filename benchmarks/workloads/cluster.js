// Two one-thread workers beside two local threads. Each job also prints what it asked of Redis for each chunk.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { createEngine, openGeoTiff, readFeatures, writeGeoTiff, ZONAL_STATS_PROPERTY } from "rastergraph";
import { createClusterEngine } from "rastergraph/cluster";
import { DATA } from "../support.js";

const OUTPUT = join(DATA, "cluster-output.tif");

async function enlargedSlope(engine, scale) {
  const dem = await openGeoTiff(join(DATA, "dem-deflate.tif"), { engine });
  return dem.apply("Scale", { xScale: scale, yScale: scale, interpolation: "BILINEAR" }).apply("Slope");
}

async function total(node, args) {
  const stats = await node.apply("ZonalStats", { stats: ["MEAN", "SDEV"], ...args }).getProperty(ZONAL_STATS_PROPERTY);
  return stats.results().reduce((sum, { value }) => sum + (value || 0), 0);
}

const JOBS = {
  zonal: (engine) => ({
    run: async () =>
      total(await enlargedSlope(engine, 4), { zones: await readFeatures(join(DATA, "districts.geojson")) }),
    check: (sum) => sum,
  }),
  write: (engine) => ({
    run: async () => writeGeoTiff(await enlargedSlope(engine, 2), OUTPUT),
    check: async () => total(await openGeoTiff(OUTPUT)).finally(() => rmSync(OUTPUT)),
  }),
};

async function reportTraffic({ client }) {
  const info = await client.info("all");
  const read = (name) => Number(new RegExp(`^${name}\\D*([\\d.]+)`, "m").exec(info)[1]);
  const chunks = Number(await client.get((await client.keys("*:id"))[0]));
  const each = (name, unit = 1) => (read(name) / chunks / unit).toFixed(1);
  const cpu = ((1000 * (read("used_cpu_sys:") + read("used_cpu_user:"))) / chunks).toFixed(2);
  const { user, system } = process.cpuUsage();
  console.error(
    `${chunks} chunks. For each: ${each("total_net_input_bytes", 1e3)} kB to Redis, ${each("total_net_output_bytes", 1e3)} kB from it,`,
    `${each("total_reads_processed")} requests, ${each("total_commands_processed")} commands, ${cpu} ms of its CPU,`,
    `${((user + system) / 1000 / chunks).toFixed(2)} ms of the coordinator's`,
  );
}

async function onCluster(job) {
  const { startRedis, startWorkerProcess } = await import("../../test/support/cluster.js");
  const redis = await startRedis();
  const workers = await Promise.all([0, 1].map(() => startWorkerProcess(redis.url, "--root", DATA, "--threads", "1")));
  const { run, check } = job(createClusterEngine(redis.url));
  return {
    run,
    check: (result) => reportTraffic(redis).then(() => check(result)),
    close: () => Promise.all([...workers.map((worker) => worker.stop()), redis.close()]),
  };
}

export default Object.fromEntries(
  Object.entries(JOBS).flatMap(([name, job]) => [
    [`local-${name}`, { alone: true, rounds: 1, prepare: () => job(createEngine({ threads: 2 })) }],
    [
      `cluster-${name}`,
      { baseline: `local-${name}`, leastRatio: 1 / 1.25, tolerance: 0, rounds: 1, prepare: () => onCluster(job) },
    ],
  ]),
);
