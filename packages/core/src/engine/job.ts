// A job is plain data: a graph, a task and its set-up. Any thread or machine that has it can do any of its runs.
import type { Scratch } from "@rastergraph/kernel";
import type { RenderingHints } from "../descriptor/hints.js";
import type { Link } from "../descriptor/source-links.js";
import type { Layout } from "../image/layout.js";
import type { Rectangle } from "../image/rectangle.js";
import type { Tile } from "../image/tile.js";
import type { Destination } from "./evaluate.js";
import type { StepTimes } from "./step-times.js";

export type Backend = "simd" | "scalar";

export interface JobNode {
  readonly hash: string;
  readonly operator: string;
  /** The URL to load the operator from, unless it is built in. */
  readonly module?: string;
  readonly layout: Layout;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly hints: RenderingHints;
  readonly prepared?: unknown;
  /** Positions of earlier nodes. */
  readonly inputs: readonly Link<number>[];
  /** Nodes outside this job read it too. */
  readonly isShared: boolean;
}

export interface Job {
  readonly nodes: readonly JobNode[];
  /** The nodes that the task reads. */
  readonly inputs: readonly number[];
  readonly task: string;
  readonly setup: unknown;
  readonly backend: Backend;
}

/** The unit of work that one thread takes: some rectangles, most often consecutive tiles. */
export type Run = readonly Rectangle[];

export interface TaskContext {
  /** Emptied before each rectangle, so nothing in it may be kept or returned. */
  readonly scratch: Scratch;
  readonly layouts: readonly Layout[];
  /** Computes a rectangle of one of the job's inputs. Pixels beyond its bounds are no-data. One read at a time. */
  read(input: number, rect: Rectangle, destination?: Destination): Promise<Tile>;
}

/** Folds the rectangles of one run into a partial result. */
export interface Reducer<Partial> {
  add(rect: Rectangle): Promise<void>;
  /** Plain data, which may cross to another thread. */
  finish(): Partial;
}

/** The sink of a job. Threads find it by name. */
export interface Task<Setup = never, Partial = unknown> {
  readonly name: string;
  start(setup: Setup, context: TaskContext): Reducer<Partial>;
  /** For a bulky set-up that must cross a network: what every run needs, and the members to add for some rectangles. */
  divide?(setup: Setup): { common: object; partFor(rects: readonly Rectangle[]): object } | undefined;
}

const tasks = new Map<string, Task>();

export function registerTasks(list: readonly Task[]): void {
  for (const task of list) tasks.set(task.name, task);
}

export function taskNamed(name: string): Task {
  const task = tasks.get(name);
  if (!task) throw new Error(`The task "${name}" is not registered on this thread`);
  return task;
}

export interface Counters {
  simdTiles: number;
  scalarTiles: number;
  cacheHits: number;
  cacheMisses: number;
  bytesRead: number;
}

export function zeroCounters(): Counters {
  return { simdTiles: 0, scalarTiles: 0, cacheHits: 0, cacheMisses: 0, bytesRead: 0 };
}

export function addCounters(totals: Counters, more: Counters): void {
  for (const name of Object.keys(totals) as (keyof Counters)[]) totals[name] += more[name];
}

export interface JobSession {
  /** Resolves to the run's partial result. After an abort it settles only once the work has stopped. */
  run(run: Run): Promise<unknown>;
  close(): void | Promise<void>;
}

/** Somewhere to run jobs: the calling thread, a pool of workers, or a cluster. */
export interface Executor {
  /** How many runs it can usefully have in hand at once. */
  readonly capacity: number;
  /** It wants runs in groups of this many, which then follow from the schedule alone. 1 unless stated. */
  readonly runsAtOnce?: number;
  open(job: Job, signal: AbortSignal): JobSession;
}

/** An executor with threads and caches of its own. */
export interface WorkerExecutor extends Executor {
  readonly cacheBytes: number;
  /** Otherwise each starts when there is a run for it. */
  startThreads(): void;
  clearCache(): void;
  /** Ends the threads, once the open jobs are done. */
  close(): Promise<void>;
}

export interface WorkerSettings {
  readonly threads: number;
  readonly cacheBytesEach: number;
  /** The engine's totals, to add to. */
  readonly counters: Counters;
  readonly times: StepTimes;
}
