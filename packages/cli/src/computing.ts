import { existsSync, statSync } from "node:fs";
import { areaOf, configure, defaultEngine, internalsOf, type RenderedOp, type RequestOptions } from "@rastergraph/core";
import { type Command, Option } from "commander";
import { showProgress } from "./output/progress.js";
import { finiteNumber, wholeNumber } from "./usage.js";

export interface ComputeFlags {
  readonly threads?: number;
  readonly backend?: "simd" | "scalar";
  readonly cache?: number;
  readonly cluster?: string;
}

export function withThreadFlags(command: Command): Command {
  return command
    .option("--threads <n>", "worker threads; 0 uses none (default: every core)", wholeNumber)
    .option("--cache <MB>", "the tile cache, for all threads together (default: 128)", finiteNumber);
}

/** Adds the flags that every computing command takes. */
export function withComputeFlags(command: Command): Command {
  return withThreadFlags(command)
    .addOption(new Option("--backend <name>", "the back end (default: simd)").choices(["simd", "scalar"]))
    .addOption(
      new Option("--cluster <redis-url>", "compute on the workers behind this Redis").env("RASTERGRAPH_CLUSTER"),
    );
}

export function cacheBytesOf({ cache }: ComputeFlags): number | undefined {
  return cache === undefined ? undefined : cache * 2 ** 20;
}

/** Sets up the default engine from the flags, and runs the work with a progress bar on a terminal. */
export async function compute<T>(flags: ComputeFlags, work: (options: RequestOptions) => Promise<T>): Promise<T> {
  const { threads, backend, cluster } = flags;
  configure({ threads, backend, cacheBytes: cacheBytesOf(flags) });
  if (cluster !== undefined)
    internalsOf(defaultEngine()).remote = (await import("@rastergraph/cluster")).clusterExecutors(cluster);
  const progress = showProgress(process.stderr);
  try {
    return await work({ onProgress: progress.update });
  } finally {
    progress.clear();
  }
}

/** A vector file of this size takes about as long to read as a worker takes to start. */
const SLOW_FILE_BYTES = 2 ** 21;

/** For a job on an image that has to wait for a file. */
export function startWorkersWhileReading(path: string | undefined, image: RenderedOp): void {
  const isSlow = path !== undefined && existsSync(path) && statSync(path).size >= SLOW_FILE_BYTES;
  if (isSlow) internalsOf(defaultEngine()).expectWork(areaOf(image.layout));
}
