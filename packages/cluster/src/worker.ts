import { randomUUID } from "node:crypto";
import { realpathSync } from "node:fs";
import {
  type Counters,
  createEngine,
  type Engine,
  type EngineOptions,
  internalsOf,
  type Job,
  messageOf,
  param,
  RasterGraphError,
  readOptions,
  toErrorData,
  zeroCounters,
} from "@rastergraph/core";
import { withFileErrors } from "@rastergraph/io/node";
import { newSharedSamples } from "@rastergraph/kernel";
import { LRUCache } from "lru-cache";
import { admitLocations, admitOperators, type Permissions } from "./admission.js";
import { connect, describeRedis, loadLibraries } from "./connection.js";
import { RUNS_IN_A_CHUNK } from "./session.js";
import { type Chunk, type ChunkResult, type ChunkTicket, ENDED_CHANNEL, QUEUE_NAME, Store } from "./store.js";
import { fromWire, toWire } from "./wire.js";

export interface WorkerOptions extends Pick<EngineOptions, "threads" | "cacheBytes"> {
  /** The folders whose files jobs may read. */
  readonly roots?: readonly string[];
  /** The URLs that jobs may read start with one of these. */
  readonly allowUrls?: readonly string[];
  /** Gets a line for each chunk that fails, and when Redis goes or returns. */
  readonly log?: (line: string) => void;
}

export interface ClusterWorker {
  /** Finishes the chunks in hand, and disconnects. */
  close(): Promise<void>;
}

const urlPrefix = param.custom<string>({
  help: "The start of the URLs to allow",
  kind: "string",
  expects: "an http or https URL",
  capture: (input) => (typeof input === "string" && /^https?:/i.test(input) && URL.canParse(input) ? input : undefined),
});

const OPTIONS = {
  roots: param.list(param.string("A folder"), { minLength: 0 }).default([]),
  allowUrls: param.list(urlPrefix, { minLength: 0 }).default([]),
};

/** Short, so that the chunks of a worker that was killed go to another within seconds. */
const STALL_OPTIONS = { lockDuration: 4000, lockRenewTime: 1000, stalledInterval: 1000, maxStalledCount: 2 };
const LEASE_RENEWAL_MILLISECONDS = 1000;
const MOST_KEPT_GRAPHS = 4;

/** Computes chunks on an engine's threads. */
class ChunkRunner {
  readonly #graphs = new LRUCache<string, Job>({ max: MOST_KEPT_GRAPHS });
  readonly #running = new Map<AbortController, string>();
  readonly #reported = zeroCounters();

  constructor(
    private readonly store: Store,
    private readonly engine: Engine,
    private readonly permissions: Permissions,
  ) {}

  stop(job: string): void {
    this.#graphs.delete(job);
    for (const [controller, owner] of this.#running) if (owner === job) controller.abort();
  }

  async run(id: string, ticket: ChunkTicket): Promise<void> {
    const controller = new AbortController();
    this.#running.set(controller, ticket.job);
    try {
      const job = (await this.store.isWanted(ticket.job, id)) && (await this.#graphOf(ticket.job));
      if (!job) return;
      const partials = await this.#compute(
        job,
        fromWire(Buffer.from(ticket.chunk, "base64"), newSharedSamples) as Chunk,
        controller,
      );
      await this.store.putResult(
        ticket.job,
        id,
        toWire({ partials, counters: this.#takeCounters() } satisfies ChunkResult),
      );
    } catch (error) {
      if (!controller.signal.aborted) throw error;
    } finally {
      // After one run has failed, the others are of no use.
      controller.abort();
      this.#running.delete(controller);
    }
  }

  async #graphOf(hash: string): Promise<Job | undefined> {
    const wire = this.#graphs.has(hash) ? undefined : await this.store.getGraph(hash);
    if (wire) this.#graphs.set(hash, admitOperators(fromWire(wire, newSharedSamples) as Job));
    return this.#graphs.get(hash);
  }

  async #compute(graph: Job, { runs, setup }: Chunk, { signal }: AbortController): Promise<unknown[]> {
    const job = setup ? { ...graph, setup: { ...(graph.setup as object), ...setup } } : graph;
    admitLocations(job, this.permissions);
    let partials: unknown[] = [];
    await internalsOf(this.engine).withExecutor(Number.POSITIVE_INFINITY, undefined, async (executor) => {
      const session = executor.open(job, signal);
      const outcomes = await Promise.allSettled(runs.map((run) => session.run(run)));
      await session.close();
      partials = outcomes.map((outcome) => {
        if (outcome.status === "rejected") throw outcome.reason;
        return outcome.value;
      });
    });
    return partials;
  }

  /** What was counted since the last result. */
  #takeCounters(): Counters {
    const [totals, since] = [this.engine.stats(), zeroCounters()];
    for (const name of Object.keys(since) as (keyof Counters)[]) {
      since[name] = totals[name] - this.#reported[name];
      this.#reported[name] = totals[name];
    }
    return since;
  }
}

/**
 * Takes chunks from a Redis until it is closed. It runs the built-in operators, and those that were registered here with
 * a module.
 */
export async function startWorker(url: string, options: WorkerOptions): Promise<ClusterWorker> {
  const { threads, cacheBytes, log = () => undefined, ...rest } = options ?? {};
  const { roots, allowUrls } = readOptions("startWorker", OPTIONS, rest);
  if (roots.length + allowUrls.length === 0)
    throw new RasterGraphError(
      "MISSING_PARAMETER",
      "A worker needs something to read: a root folder, or a URL prefix to allow",
    );
  const permissions = {
    roots: roots.map((root) => withFileErrors("use", root, () => realpathSync.native(root))),
    urlPrefixes: allowUrls,
  };
  const engine = createEngine({ threads, cacheBytes });
  const [{ Worker }] = await loadLibraries();
  const redis = await connect(url);
  const store = new Store(redis);
  const runner = new ChunkRunner(store, engine, permissions);
  const subscriber = redis.duplicate().on("error", () => undefined);
  await subscriber.on("message", (_, job) => runner.stop(job)).subscribe(ENDED_CHANNEL);

  // Two runs for each thread, and one more chunk that is on its way.
  const concurrency = 1 + Math.ceil((2 * Math.max(1, engine.stats().threads)) / RUNS_IN_A_CHUNK);
  const process = async ({ id = "", data }: { id?: string; data: ChunkTicket }): Promise<void> => {
    await runner.run(id, data).catch((error) => {
      log(`A chunk failed: ${messageOf(error)}`);
      throw new Error(JSON.stringify(toErrorData(error)));
    });
  };
  const worker = new Worker<ChunkTicket>(QUEUE_NAME, process, {
    connection: redis,
    concurrency,
    runRetryDelay: 500,
    ...STALL_OPTIONS,
  });
  worker.on("error", () => undefined);

  let isAway = false;
  const report = (away: boolean) => (): void => {
    if (isAway !== away) log(`Redis at ${describeRedis(url)} ${away ? "is away" : "is back"}`);
    isAway = away;
  };
  redis.on("reconnecting", report(true)).on("ready", report(false));
  const lease = `${concurrency}:${randomUUID()}`;
  await store.renewLease(lease);
  const renewal = setInterval(
    () => isAway || store.renewLease(lease).catch(() => undefined),
    LEASE_RENEWAL_MILLISECONDS,
  );
  return {
    close: async () => {
      clearInterval(renewal);
      if (!isAway) await store.endLease(lease);
      await worker.close(isAway);
      for (const connection of [redis, subscriber]) connection.disconnect();
      await engine.close();
    },
  };
}
