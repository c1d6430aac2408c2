import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import {
  abortError,
  addCounters,
  type Counters,
  fromErrorData,
  type Job,
  type JobSession,
  messageOf,
  RasterGraphError,
  type Run,
  taskNamed,
} from "@rastergraph/core";
import { checkGraphSize } from "./distributable.js";
import type { Link } from "./link.js";
import type { Chunk, ChunkResult, ChunkTicket } from "./store.js";
import { contentHash, fromWire, toWire } from "./wire.js";

/** Enough to keep several threads of a worker busy, and to dwarf what Redis costs. */
export const RUNS_IN_A_CHUNK = 8;
const MOST_ATTEMPTS = 3;
const JOB_OPTIONS = {
  attempts: MOST_ATTEMPTS,
  backoff: { type: "fixed", delay: 200 },
  removeOnComplete: true,
  removeOnFail: { age: 3600 },
};
/** A chunk is looked into once it has been out for this many ticks. */
const TICKS_BEFORE_ASKING = 2;
const CLEAN_UP_MILLISECONDS = 2000;

interface Waiter {
  readonly run: Run;
  resolve(partial: unknown): void;
  reject(error: unknown): void;
}

interface PendingChunk {
  readonly id: string;
  readonly ticket: ChunkTicket;
  readonly waiters: readonly Waiter[];
  ticks: number;
}

export interface SessionSettings {
  readonly resumeBytes: number;
  readonly counters: Counters;
}

/** A worker reports its error as data. BullMQ's own reasons, such as a chunk that stalled, are text. */
function failureOf(job: Job, { waiters: [{ run }] }: PendingChunk, reason: string): RasterGraphError {
  const cause = reason.startsWith("{") ? fromErrorData(JSON.parse(reason)) : new Error(`its workers died (${reason})`);
  const work = `${job.nodes[job.inputs[0]].operator} from pixel (${run[0].x}, ${run[0].y})`;
  const code = cause instanceof RasterGraphError ? cause.code : "WORKER_FAILED";
  return new RasterGraphError(code, `The cluster could not compute ${work}: ${cause.message}`, { cause });
}

/** One job on the cluster. Its chunks are named by their content, so a result that Redis has is never computed again. */
export class ClusterSession implements JobSession {
  readonly #id = randomUUID();
  readonly #graph: Buffer;
  readonly #hash: string;
  readonly #setupFor: (runs: readonly Run[]) => object | undefined;
  readonly #graphSent: Promise<void>;
  readonly #pending = new Map<string, PendingChunk>();
  /** The chunks that BullMQ may still know of. */
  readonly #lastQueued = new Set<string>();
  #gathered: Waiter[] = [];
  #keptBytes = 0;
  #failure: unknown;
  #hasFailedChunk = false;

  constructor(
    private readonly link: Link,
    private readonly job: Job,
    private readonly signal: AbortSignal,
    private readonly settings: SessionSettings,
  ) {
    checkGraphSize(job.nodes);
    const divided = taskNamed(job.task).divide?.(job.setup as never);
    this.#setupFor = (runs) => divided?.partFor(runs.flat());
    // What holds only in this process is left out, so that the same job has the same hash in the next.
    const nodes = job.nodes.map((node) => ({ ...node, hash: "", module: undefined, isShared: false }));
    this.#graph = toWire({ ...job, nodes, setup: divided ? divided.common : job.setup });
    this.#hash = contentHash(this.#graph);
    this.#graphSent = link.store.keepGraph(this.#hash, this.#graph);
    this.#guard(this.#graphSent);
    link.on("done", this.#onDone).on("tick", this.#onTick).on("lost", this.#fail);
    signal.addEventListener("abort", () => this.#fail(abortError(signal.reason)), { once: true });
  }

  /** Runs that are handed over together make one chunk. */
  run(run: Run): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const count = this.#gathered.push({ run, resolve, reject });
      if (count === RUNS_IN_A_CHUNK) this.#sendGathered();
      else if (count === 1) queueMicrotask(() => this.#sendGathered());
    });
  }

  /** An interrupted job keeps its results, to be resumed. One that is done, or cannot be, leaves nothing. */
  async close(): Promise<void> {
    const { link } = this;
    link.off("done", this.#onDone).off("tick", this.#onTick).off("lost", this.#fail);
    const cleanUp = async (): Promise<void> => {
      await link.store.endJob(this.#hash, this.signal.aborted && !this.#hasFailedChunk);
      // A chunk cannot be removed while its worker is still winding it up.
      for (const deadline = Date.now() + CLEAN_UP_MILLISECONDS; Date.now() < deadline; await delay(10)) {
        const ids = [...this.#lastQueued];
        const removals = await Promise.all(ids.map((id) => link.queue.remove(id)));
        for (const [index, id] of ids.entries()) if (removals[index]) this.#lastQueued.delete(id);
        if (this.#lastQueued.size === 0) return;
      }
    };
    // The keys expire by themselves, so an outage now is no reason to fail or to hold up an abort.
    if (link.isConnected || !this.signal.aborted) await link.unlessLost(cleanUp()).catch(() => undefined);
  }

  readonly #fail = (error: unknown): void => {
    this.#failure ??= error;
    for (const { waiters } of this.#pending.values()) for (const { reject } of waiters) reject(this.#failure);
    this.#pending.clear();
  };

  /** Redis refuses commands while it loads its data after a restart. The next ticks make up for those. */
  #guard(work: Promise<unknown>): void {
    work.catch((cause) => {
      if (/^(LOADING|NOSCRIPT|BUSY)\b/.test(messageOf(cause))) return;
      this.#fail(new RasterGraphError("CLUSTER_UNAVAILABLE", `Redis failed: ${messageOf(cause)}`));
    });
  }

  #sendGathered(): void {
    const waiters = this.#gathered;
    this.#gathered = [];
    if (waiters.length === 0) return;
    const runs = waiters.map(({ run }) => run);
    const content = toWire({ runs, setup: this.#setupFor(runs) } satisfies Chunk);
    const id = `c${contentHash(this.#hash, content)}`;
    const ticket = { job: this.#hash, chunk: content.toString("base64"), session: this.#id };
    const chunk = { id, ticket, waiters, ticks: 0 };
    this.#pending.set(id, chunk);
    if (this.#failure) this.#fail(this.#failure);
    else this.#guard(this.#graphSent.then(() => this.#fetchOrQueue(chunk)));
  }

  async #fetchOrQueue(chunk: PendingChunk): Promise<void> {
    await this.#fetch(chunk);
    if (!this.#pending.has(chunk.id)) return;
    this.#lastQueued.add(chunk.id);
    for (const id of this.#lastQueued) {
      if (this.#lastQueued.size <= this.#pending.size + 2 * this.link.slots) break;
      if (!this.#pending.has(id)) this.#lastQueued.delete(id);
    }
    await this.link.queue.add("chunk", chunk.ticket, { ...JOB_OPTIONS, jobId: chunk.id });
  }

  async #fetch({ id, waiters }: PendingChunk): Promise<void> {
    const wire = await this.link.store.getResult(this.#hash, id);
    // Only the first to arrive counts, however often the chunk was done or announced.
    if (!wire || !this.#pending.has(id)) return;
    const { partials, counters } = fromWire(wire) as ChunkResult;
    this.#pending.delete(id);
    addCounters(this.settings.counters, counters);
    this.#keptBytes += wire.length;
    if (this.#keptBytes > this.settings.resumeBytes) this.#guard(this.link.store.dropResult(this.#hash, id));
    for (const [index, { resolve }] of waiters.entries()) resolve(partials[index]);
  }

  readonly #onDone = (id: string): void => {
    const chunk = this.#pending.get(id);
    if (chunk) this.#guard(this.#fetch(chunk));
  };

  /** Makes up for an announcement that was missed, and for a Redis that has lost its data. */
  readonly #onTick = (): void => {
    for (const chunk of this.#pending.values()) {
      if (++chunk.ticks % TICKS_BEFORE_ASKING === 0) this.#guard(this.#lookInto(chunk));
    }
  };

  async #lookInto(chunk: PendingChunk): Promise<void> {
    const { queue, store } = this.link;
    const state = await queue.getJobState(chunk.id);
    const failed = state === "failed" ? await queue.getJob(chunk.id) : undefined;
    if (!this.#pending.has(chunk.id) || !["failed", "unknown"].includes(state)) return;
    if (failed?.data.session === this.#id) {
      this.#hasFailedChunk = true;
      return this.#fail(failureOf(this.job, chunk, failed.failedReason));
    }
    await Promise.all([failed && queue.remove(chunk.id), store.keepGraph(this.#hash, this.#graph)]);
    await this.#fetchOrQueue(chunk);
  }
}
