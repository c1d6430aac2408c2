import { once } from "node:events";
import { type Command, Option } from "commander";
import { type ComputeFlags, cacheBytesOf, withThreadFlags } from "../computing.js";
import { loadOperatorModules, type ModuleFlags, withModuleFlag } from "../operator-modules.js";
import { warn } from "../output/text.js";
import { collect } from "../pairs.js";

interface WorkerFlags extends ComputeFlags, ModuleFlags {
  readonly redis: string;
  readonly root?: readonly string[];
  readonly allowUrl?: readonly string[];
}

async function work(flags: WorkerFlags): Promise<void> {
  await loadOperatorModules(flags);
  const { startWorker } = await import("@rastergraph/cluster");
  const { redis, root: roots, allowUrl: allowUrls, threads } = flags;
  const worker = await startWorker(redis, { roots, allowUrls, threads, cacheBytes: cacheBytesOf(flags), log: warn });
  // The first signal lets the chunks in hand finish. A second one then ends the process at once.
  const signals = ["SIGINT", "SIGTERM"];
  const stopped = Promise.race(signals.map((signal) => once(process.removeAllListeners(signal), signal)));
  warn("The worker is ready");
  await stopped;
  for (const signal of signals) process.removeAllListeners(signal);
  await worker.close();
}

export function addWorkerCommand(program: Command): void {
  const redis = new Option("--redis <url>", "the cluster's Redis").env("RASTERGRAPH_REDIS").makeOptionMandatory();
  const command = program
    .command("worker")
    .description("compute for the jobs that are run with --cluster")
    .addOption(redis)
    .option("--root <folder>", "jobs may read the files under this folder; repeat it for more", collect)
    .option("--allow-url <prefix>", "jobs may read the URLs under this one; repeat it for more", collect);
  withThreadFlags(withModuleFlag(command)).action(work);
}
