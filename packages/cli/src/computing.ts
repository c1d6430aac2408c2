import { configure, type RequestOptions } from "@rastergraph/core";
import { type Command, Option } from "commander";
import { showProgress } from "./output/progress.js";
import { finiteNumber, wholeNumber } from "./usage.js";

export interface ComputeFlags {
  readonly threads?: number;
  readonly backend?: "simd" | "scalar";
  readonly cache?: number;
}

/** Adds the flags that every computing command takes. */
export function withComputeFlags(command: Command): Command {
  return command
    .option("--threads <n>", "worker threads; 0 uses none (default: every core)", wholeNumber)
    .addOption(new Option("--backend <name>", "the back end (default: simd)").choices(["simd", "scalar"]))
    .option("--cache <MB>", "the tile cache, for all threads together (default: 128)", finiteNumber);
}

/** Sets up the default engine from the flags, and runs the work with a progress bar on a terminal. */
export async function compute<T>(flags: ComputeFlags, work: (options: RequestOptions) => Promise<T>): Promise<T> {
  const { threads, backend, cache } = flags;
  configure({ threads, backend, cacheBytes: cache === undefined ? undefined : cache * 2 ** 20 });
  const progress = showProgress(process.stderr);
  try {
    return await work({ onProgress: progress.update });
  } finally {
    progress.clear();
  }
}
