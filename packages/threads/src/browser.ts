import type { Threading } from "@rastergraph/core";
import { type SpawnThread, WorkerPool } from "./pool.js";

/** The caller makes the worker, because bundlers find its script only in a literal `new Worker(new URL(…))`. */
export function browserThreading(newWorker: () => Worker): Threading {
  const spawn: SpawnThread = (onMessage, onDeath) => {
    const worker = newWorker();
    worker.onmessage = (event) => onMessage(event.data);
    worker.onerror = (event) => onDeath(new Error(event.message ?? "its script did not load"));
    worker.onmessageerror = () => onDeath(new Error("a message from it could not be read"));
    return {
      post: (message) => worker.postMessage(message),
      setBusy: () => undefined,
      terminate: async () => worker.terminate(),
    };
  };
  const cores = typeof Worker === "function" ? (globalThis.navigator?.hardwareConcurrency ?? 2) : 0;
  return { cores, hasOnlyBuiltIns: true, startWorkers: (settings) => new WorkerPool(spawn, settings) };
}
