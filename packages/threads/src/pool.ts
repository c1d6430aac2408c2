import {
  abortError,
  addCounters,
  fromErrorData,
  type Job,
  type JobSession,
  messageOf,
  RasterGraphError,
  type Run,
  type WorkerExecutor,
  type WorkerSettings,
} from "@rastergraph/core";
import type { FromWorker, ToWorker } from "./protocol.js";

/** A thread, as Node or the browser provides it. */
export interface Thread {
  post(message: ToWorker): void;
  /** Whether it keeps the process alive. */
  setBusy(isBusy: boolean): void;
  terminate(): Promise<unknown>;
}

export type SpawnThread = (onMessage: (message: FromWorker) => void, onDeath: (cause: unknown) => void) => Thread;

/** One to compute and one at hand, so that a worker does not idle while its result travels. */
const RUNS_PER_WORKER = 2;
const MOST_ATTEMPTS = 3;
/** A worker that is still inside one tile this long after an abort is ended and replaced. */
const ABORT_GRACE_MILLISECONDS = 60;

interface OpenJob {
  readonly id: number;
  readonly job: Job;
  readonly signal: AbortSignal;
}

interface PendingRun {
  readonly owner: OpenJob;
  readonly run: Run;
  attempts: number;
  resolve(partial: unknown): void;
  reject(error: unknown): void;
}

interface Worker {
  readonly thread: Thread;
  readonly runs: PendingRun[];
  readonly knownJobs: Set<OpenJob>;
  isReady: boolean;
  cacheBytes: number;
}

/** Hands runs to threads, which it starts when there is work for them and replaces when they die. */
export class WorkerPool implements WorkerExecutor {
  readonly capacity: number;
  readonly #workers = new Set<Worker>();
  readonly #openJobs = new Set<OpenJob>();
  #queue: PendingRun[] = [];
  #nextJobId = 0;
  #onAllClosed: (() => void) | undefined;

  constructor(
    private readonly spawn: SpawnThread,
    private readonly settings: WorkerSettings,
  ) {
    // The spare runs let others go on while the one that must be merged next is still being computed.
    this.capacity = settings.threads * (RUNS_PER_WORKER + 1);
  }

  get cacheBytes(): number {
    return [...this.#workers].reduce((bytes, worker) => bytes + worker.cacheBytes, 0);
  }

  open(job: Job, signal: AbortSignal): JobSession {
    const owner = { id: this.#nextJobId++, job, signal };
    this.#openJobs.add(owner);
    signal.addEventListener("abort", () => this.#abort(owner), { once: true });
    return {
      run: (run) =>
        new Promise((resolve, reject) => {
          this.#queue.push({ owner, run, attempts: 0, resolve, reject });
          this.#dispatch();
        }),
      close: () => {
        this.#forget(owner);
        this.#openJobs.delete(owner);
        if (this.#openJobs.size === 0) this.#onAllClosed?.();
      },
    };
  }

  startThreads(): void {
    this.#startWorkersFor(this.settings.threads);
    this.#dispatch();
  }

  clearCache(): void {
    for (const worker of this.#workers) {
      worker.thread.post({ type: "clearCache" });
      worker.cacheBytes = 0;
    }
  }

  async close(): Promise<void> {
    if (this.#openJobs.size > 0) {
      await new Promise<void>((resolve) => {
        this.#onAllClosed = resolve;
      });
    }
    const threads = [...this.#workers].map(({ thread }) => thread);
    this.#workers.clear();
    await Promise.all(threads.map((thread) => thread.terminate()));
  }

  #dispatch(): void {
    for (let load = 0; load < RUNS_PER_WORKER; load++) {
      for (const worker of this.#workers) {
        if (worker.isReady && worker.runs.length === load && this.#queue.length > 0) this.#assign(worker);
      }
      if (load === 0) this.#startWorkersFor(this.#queue.length);
    }
    for (const { thread, runs, isReady } of this.#workers)
      thread.setBusy(isReady ? runs.length > 0 : this.#queue.length > 0);
  }

  #startWorkersFor(runs: number): void {
    let starting = [...this.#workers].filter(({ isReady }) => !isReady).length;
    for (; starting < runs && this.#workers.size < this.settings.threads; starting++) {
      try {
        this.#startWorker();
      } catch (cause) {
        // With fewer threads the job is only slower.
        if (this.#workers.size === 0)
          for (const pending of this.#queue.splice(0)) pending.reject(failureToStart(cause));
        return;
      }
    }
  }

  #startWorker(): void {
    const thread = this.spawn(
      (message) => this.#receive(worker, message),
      (cause) => this.#bury(worker, cause),
    );
    const worker: Worker = { thread, runs: [], knownJobs: new Set(), isReady: false, cacheBytes: 0 };
    this.#workers.add(worker);
    thread.post({ type: "start", cacheBytes: this.settings.cacheBytesEach });
  }

  #assign(worker: Worker): void {
    const pending = this.#queue.shift() as PendingRun;
    const { owner, run } = pending;
    try {
      if (!worker.knownJobs.has(owner)) worker.thread.post({ type: "open", jobId: owner.id, job: owner.job });
    } catch (cause) {
      const message = `The job could not be sent to a worker: ${messageOf(cause)}`;
      pending.reject(new RasterGraphError("WORKER_FAILED", message, { cause }));
      queueMicrotask(() => this.#dispatch());
      return;
    }
    worker.knownJobs.add(owner);
    worker.runs.push(pending);
    worker.thread.post({ type: "run", jobId: owner.id, run });
  }

  #receive(worker: Worker, message: FromWorker): void {
    if (!this.#workers.has(worker)) return;
    if (message.type === "ready") worker.isReady = true;
    else {
      addCounters(this.settings.counters, message.counters);
      for (const [hash, time] of message.times) this.settings.times.add(hash, time);
      worker.cacheBytes = message.cacheBytes;
      const pending = worker.runs.shift();
      if (message.error) pending?.reject(fromErrorData(message.error));
      else pending?.resolve(message.partial);
    }
    this.#dispatch();
  }

  /** Only the run that a worker was computing, or that it was started for, takes the blame for its death. */
  #bury(worker: Worker, cause: unknown): void {
    if (!this.#workers.delete(worker)) return;
    void worker.thread.terminate();
    const suspect = worker.isReady ? worker.runs[0] : this.#queue[0];
    this.#queue.unshift(...worker.runs);
    if (suspect && ++suspect.attempts >= MOST_ATTEMPTS) {
      this.#queue.shift();
      suspect.reject(worker.isReady ? repeatedDeath(suspect, cause) : failureToStart(cause));
    }
    this.#dropAborted();
  }

  #abort(owner: OpenJob): void {
    this.#forget(owner);
    this.#dropAborted();
    const enforce = (): void => {
      const late = [...this.#workers].filter(({ runs }) => runs.some((pending) => pending.owner === owner));
      for (const worker of late) if (worker.runs[0].owner === owner) this.#bury(worker, owner.signal.reason);
      if (this.#openJobs.has(owner)) setTimeout(enforce, ABORT_GRACE_MILLISECONDS);
    };
    setTimeout(enforce, ABORT_GRACE_MILLISECONDS);
  }

  #dropAborted(): void {
    for (const { owner, reject } of this.#queue) if (owner.signal.aborted) reject(abortError(owner.signal.reason));
    this.#queue = this.#queue.filter(({ owner }) => !owner.signal.aborted);
    this.#dispatch();
  }

  #forget(owner: OpenJob): void {
    for (const { thread, knownJobs } of this.#workers) {
      if (knownJobs.delete(owner)) thread.post({ type: "close", jobId: owner.id });
    }
  }
}

function failureToStart(cause: unknown): RasterGraphError {
  const message = `A worker thread did not start: ${messageOf(cause)}. To do without, call configure({ threads: 0 })`;
  return new RasterGraphError("WORKER_FAILED", message, { cause });
}

function repeatedDeath({ owner: { job }, run }: PendingRun, cause: unknown): RasterGraphError {
  const work = `${job.nodes[job.inputs[0]].operator} from pixel (${run[0].x}, ${run[0].y})`;
  const message = `${MOST_ATTEMPTS} workers in turn died while computing ${work}: ${messageOf(cause)}`;
  return new RasterGraphError("WORKER_FAILED", message, { cause });
}
