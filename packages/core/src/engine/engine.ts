import { isSimdAvailable } from "@rastergraph/kernel";
import { readOptions } from "../descriptor/options.js";
import { param } from "../descriptor/param.js";
import type { NodeState } from "../graph/node-state.js";
import type { Tile } from "../image/tile.js";
import {
  type Backend,
  type Counters,
  type Executor,
  type WorkerExecutor,
  type WorkerSettings,
  zeroCounters,
} from "./job.js";
import { ResultStore } from "./result-store.js";
import { StepTimes } from "./step-times.js";
import { ThreadExecutor } from "./thread-executor.js";
import { TileCache } from "./tile-cache.js";

export interface EngineOptions {
  /** Worker threads. The default is one for each core; 0 computes on the calling thread. */
  readonly threads?: number;
  /** The default is `"simd"`, which falls back to `"scalar"` where WebAssembly SIMD is missing. */
  readonly backend?: Backend;
  /** One budget for the caches of all threads. The default is 128 MiB. */
  readonly cacheBytes?: number;
  /** Jobs with less work than copying this many pixels stay on the calling thread. 0 sends all to the workers. */
  readonly inlinePixels?: number;
}

export interface EngineStats {
  readonly threads: number;
  readonly tilesComputed: number;
  /** The tiles that any WebAssembly ran for. The rest are `scalarTiles`. */
  readonly simdTiles: number;
  readonly scalarTiles: number;
  readonly cacheHits: number;
  readonly cacheMisses: number;
  /** What the caches hold now. */
  readonly cacheBytes: number;
  readonly bytesRead: number;
}

/** How the platform starts workers. Each entry point supplies one. */
export interface Threading {
  readonly cores: number;
  /** Its workers have a bundled copy of the library, which a user's module cannot import. */
  readonly hasOnlyBuiltIns?: boolean;
  startWorkers(settings: WorkerSettings): WorkerExecutor;
}

/** Runs an engine's jobs on other machines. */
export interface RemoteExecutors {
  /** Refuses nodes that cannot go there. */
  check(producers: readonly NodeState[]): void;
  withExecutor(
    counters: Counters,
    signal: AbortSignal | undefined,
    use: (executor: Executor) => Promise<void>,
  ): Promise<void>;
}

let threading: Threading | undefined;

export function provideThreading(provided: Threading): void {
  threading = provided;
}

export function workersLoadModules(): boolean {
  return !threading?.hasOnlyBuiltIns;
}

/** Small enough to finish in less time than a worker takes to start. */
const DEFAULT_INLINE_PIXELS = 2 ** 22;

const OPTIONS = {
  threads: param.integer("Worker threads", { min: 0, max: 1024 }).optional(),
  backend: param.choice("The back end", ["simd", "scalar"]).optional(),
  cacheBytes: param.number("The cache's budget", { min: 0, max: Number.MAX_SAFE_INTEGER }).optional(),
  inlinePixels: param.number("The largest job for the calling thread", { min: 0 }).optional(),
};

function applyOptions(owner: string, settings: Required<EngineOptions>, given: unknown): Required<EngineOptions> {
  const options = readOptions(owner, OPTIONS, given);
  return {
    threads: threading ? (options.threads ?? settings.threads) : 0,
    backend: (options.backend ?? settings.backend) === "simd" && isSimdAvailable() ? "simd" : "scalar",
    cacheBytes: Math.floor(options.cacheBytes ?? settings.cacheBytes),
    inlinePixels: options.inlinePixels ?? settings.inlinePixels,
  };
}

/** The parts of an engine that the library uses and users do not see. */
export class EngineInternals {
  settings!: Required<EngineOptions>;
  /** The calling thread's share of the budget. */
  cache!: TileCache;
  results!: ResultStore;
  readonly times = new StepTimes();
  readonly tilesInFlight = new Map<string, Promise<Tile | undefined>>();
  readonly counters = zeroCounters();
  remote: RemoteExecutors | undefined;
  #localTwin: Engine | undefined;
  #inline!: ThreadExecutor;
  #workers: WorkerExecutor | undefined;
  #inlineWork = 0;

  constructor(options: unknown) {
    const threads = threading?.cores ?? 0;
    const defaults = {
      threads,
      backend: "simd",
      cacheBytes: 128 * 2 ** 20,
      inlinePixels: DEFAULT_INLINE_PIXELS,
    } as const;
    this.#adopt(applyOptions("createEngine", defaults, options));
  }

  /** Jobs under way finish as they began. */
  configure(options: unknown): void {
    const [before, after] = [this.settings, applyOptions("configure", this.settings, options)];
    if (after.threads !== before.threads || after.cacheBytes !== before.cacheBytes) {
      this.counters.cacheHits += this.cache.hits;
      this.counters.cacheMisses += this.cache.misses;
      void this.stopWorkers();
      this.#adopt(after);
    } else if (after.backend !== before.backend) this.clearCache();
    this.settings = after;
  }

  /** Small jobs run on the calling thread, until so many are waiting there that workers pay after all. */
  async withExecutor(
    work: number,
    whyLocal: string | undefined,
    use: (executor: Executor) => Promise<void>,
  ): Promise<void> {
    const workers = whyLocal ? undefined : this.#workersFor(work);
    if (workers) return use(workers);
    // Whole numbers, so that the sum returns to exactly 0.
    const share = Math.ceil(Math.min(work, 2 ** 32));
    this.#inlineWork += share;
    return use(this.#inline).finally(() => {
      this.#inlineWork -= share;
    });
  }

  /** For a caller that has something slow to do before a job. The workers can load in the meantime. */
  expectWork(work: number): void {
    if (!this.remote) this.#workersFor(work)?.startThreads();
  }

  #workersFor(work: number): WorkerExecutor | undefined {
    const { threads, cacheBytes, inlinePixels } = this.settings;
    if (!threading || threads === 0 || this.#inlineWork + work < inlinePixels) return undefined;
    const cacheBytesEach = Math.floor((cacheBytes - this.cache.budget) / threads);
    this.#workers ??= threading.startWorkers({ threads, cacheBytesEach, counters: this.counters, times: this.times });
    return this.#workers;
  }

  /** For an engine on a cluster, another for the work on files that only this machine has. */
  get localTwin(): Engine | undefined {
    if (this.remote) this.#localTwin ??= createEngine(this.settings);
    return this.#localTwin;
  }

  countBytesRead(bytes: number): void {
    this.counters.bytesRead += bytes;
  }

  stats(): EngineStats {
    const { simdTiles, scalarTiles, cacheHits, cacheMisses, bytesRead } = this.counters;
    return {
      threads: this.settings.threads,
      tilesComputed: simdTiles + scalarTiles,
      simdTiles,
      scalarTiles,
      cacheHits: cacheHits + this.cache.hits,
      cacheMisses: cacheMisses + this.cache.misses,
      cacheBytes: this.cache.bytes + (this.#workers?.cacheBytes ?? 0),
      bytesRead,
    };
  }

  clearCache(): void {
    this.cache.clear();
    this.results = new ResultStore(this.cache);
    this.#workers?.clearCache();
  }

  async stopWorkers(): Promise<void> {
    const workers = this.#workers;
    this.#workers = undefined;
    await Promise.all([workers?.close(), this.#localTwin?.close()]);
  }

  #adopt(settings: Required<EngineOptions>): void {
    this.settings = settings;
    this.cache = new TileCache(settings.threads > 0 ? Math.floor(settings.cacheBytes / 2) : settings.cacheBytes);
    this.results = new ResultStore(this.cache);
    this.#inline = new ThreadExecutor(this.cache, this.counters, this.times);
  }
}

const internals = new WeakMap<Engine, EngineInternals>();

/** Threads and a cache. Nodes use the default engine, unless the `engine` hint names another. */
export class Engine {
  // Keeps other objects with the same methods from passing for an engine.
  declare private readonly brand: never;

  /** Totals over all threads since the engine was made. */
  stats(): EngineStats {
    return internalsOf(this).stats();
  }

  /** Forgets every cached tile and property. */
  async clearCache(): Promise<void> {
    internalsOf(this).clearCache();
  }

  /** Frees the threads and the cache, once running jobs are done. A later request starts them again. */
  async close(): Promise<void> {
    await internalsOf(this).stopWorkers();
    internalsOf(this).clearCache();
  }
}

export function internalsOf(engine: Engine): EngineInternals {
  return internals.get(engine) as EngineInternals;
}

export function createEngine(options?: EngineOptions): Engine {
  const engine = new Engine();
  internals.set(engine, new EngineInternals(options));
  return engine;
}

let theDefault: Engine | undefined;

export function defaultEngine(): Engine {
  theDefault ??= createEngine();
  return theDefault;
}

/** Changes the default engine. Settings that are not named stay as they are. */
export function configure(options: EngineOptions): void {
  internalsOf(defaultEngine()).configure(options);
}

export function engineStats(): EngineStats {
  return defaultEngine().stats();
}

export function clearCache(): Promise<void> {
  return defaultEngine().clearCache();
}
