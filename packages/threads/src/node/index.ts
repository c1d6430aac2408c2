import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Threading } from "@rastergraph/core";
import { type SpawnThread, WorkerPool } from "../pool.js";

/** Tiles live outside the heap, so a large young generation would only add to the footprint. */
const YOUNG_GENERATION_MEGABYTES = 16;

export function nodeThreading(script: URL): Threading {
  // Workers inherit the flags of the process, but refuse those that come with a script given as text.
  const isFromText = process.execArgv.some((flag) => /^(--input-type|--eval|--print|-e$|-p$)/.test(flag));
  const spawn: SpawnThread = (onMessage, onDeath) => {
    const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_GENERATION_MEGABYTES };
    const worker = new Worker(script, { resourceLimits, execArgv: isFromText ? [] : undefined });
    worker.on("message", onMessage).on("error", onDeath).on("messageerror", onDeath);
    worker.on("exit", (code) => onDeath(new Error(`it exited with code ${code}`)));
    return {
      post: (message) => worker.postMessage(message),
      setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
      terminate: () => worker.terminate(),
    };
  };
  return { cores: availableParallelism(), startWorkers: (settings) => new WorkerPool(spawn, settings) };
}
