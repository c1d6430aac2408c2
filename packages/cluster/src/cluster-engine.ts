import {
  type Counters,
  createEngine,
  type Engine,
  type EngineOptions,
  type Executor,
  internalsOf,
  param,
  type RemoteExecutors,
  readOptions,
} from "@rastergraph/core";
import { describeRedis } from "./connection.js";
import { checkNodes } from "./distributable.js";
import { Link } from "./link.js";
import { ClusterSession, RUNS_IN_A_CHUNK } from "./session.js";

export interface ClusterOptions extends Pick<EngineOptions, "backend" | "cacheBytes"> {
  /** The milliseconds for which a running job bears a Redis that is away, or having no worker. The default is 30,000. */
  readonly patience?: number;
  /** How much of a job's results Redis keeps until the job ends, so that it can be resumed. The default is 256 MiB. */
  readonly resumeBytes?: number;
}

const OPTIONS = {
  patience: param.number("Milliseconds of outage to bear", { min: 0 }).default(30_000),
  resumeBytes: param.number("The results to keep for resuming", { min: 0 }).default(256 * 2 ** 20),
};

/** The spare chunks let workers go on while the one that must be merged next is still out. */
const CHUNKS_PER_SLOT = 2;

/** Each job has a connection of its own, so that an idle engine keeps no process alive. */
export function clusterExecutors(url: string, options?: Pick<ClusterOptions, keyof typeof OPTIONS>): RemoteExecutors {
  const { patience, resumeBytes } = readOptions("createClusterEngine", OPTIONS, options);
  describeRedis(url);
  const executorOn = (link: Link, counters: Counters): Executor => ({
    get capacity(): number {
      return link.slots * CHUNKS_PER_SLOT * RUNS_IN_A_CHUNK;
    },
    runsAtOnce: RUNS_IN_A_CHUNK,
    open: (job, signal) => new ClusterSession(link, job, signal, { resumeBytes, counters }),
  });
  return {
    check: checkNodes,
    withExecutor: async (counters, signal, use) => {
      const link = await Link.open(url, patience, signal);
      await use(executorOn(link, counters)).finally(() => link.close());
    },
  };
}

/** An engine whose jobs run on the workers behind a Redis, such as `redis://:password@host:6379`. */
export function createClusterEngine(url: string, options: ClusterOptions = {}): Engine {
  const { backend, cacheBytes, ...rest } = options;
  const engine = createEngine({ backend, cacheBytes });
  internalsOf(engine).remote = clusterExecutors(url, rest);
  return engine;
}
