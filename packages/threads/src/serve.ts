import {
  type JobSession,
  type Run,
  StepTimes,
  ThreadExecutor,
  TileCache,
  toErrorData,
  zeroCounters,
} from "@rastergraph/core";
import type { FromWorker, RunReport, ToWorker } from "./protocol.js";

/** The worker's side of the pool. Feed the returned function every message that the worker gets. */
export function serveJobs(post: (message: FromWorker) => void): (message: ToWorker) => void {
  const counters = zeroCounters();
  const times = new StepTimes();
  const jobs = new Map<number, { session: JobSession; controller: AbortController }>();
  let executor: ThreadExecutor;
  let lastRun = Promise.resolve();

  const report = (outcome: Pick<RunReport, "partial" | "error">): void => {
    const { cache } = executor;
    const since = { ...counters, cacheHits: cache.hits, cacheMisses: cache.misses };
    post({ type: "done", ...outcome, counters: since, times: times.list(), cacheBytes: cache.bytes });
    Object.assign(counters, zeroCounters());
    times.clear();
    cache.hits = 0;
    cache.misses = 0;
  };
  const perform = async (session: JobSession | undefined, run: Run): Promise<void> => {
    try {
      report({ partial: await session?.run(run) });
    } catch (error) {
      report({ error: toErrorData(error) });
    }
  };

  return (message) => {
    switch (message.type) {
      case "start":
        executor = new ThreadExecutor(new TileCache(message.cacheBytes), counters, times);
        post({ type: "ready" });
        break;
      case "open": {
        const controller = new AbortController();
        jobs.set(message.jobId, { session: executor.open(message.job, controller.signal), controller });
        break;
      }
      case "run": {
        const session = jobs.get(message.jobId)?.session;
        lastRun = lastRun.then(() => perform(session, message.run));
        break;
      }
      case "close":
        jobs.get(message.jobId)?.controller.abort();
        jobs.delete(message.jobId);
        break;
      case "clearCache":
        executor.cache.clear();
        break;
    }
  };
}
