import { isSimdAvailable, Scratch } from "@rastergraph/kernel";
import { throwIfAborted } from "../errors.js";
import { boundsOf } from "../image/layout.js";
import { intersect, type Rectangle, sameRectangle } from "../image/rectangle.js";
import type { Workspace } from "../op-image/op-image.js";
import { traceDemands } from "./demands.js";
import { evaluate, failByTile } from "./evaluate.js";
import { type Counters, type Executor, type Job, type JobSession, type Run, taskNamed } from "./job.js";
import { planJob, type Step } from "./plan.js";
import { countTiles } from "./runs.js";
import type { StepTimes } from "./step-times.js";
import type { TileCache } from "./tile-cache.js";

/** How long a thread computes before it lets messages and timers in, an abort among them. */
const BUSY_MILLISECONDS = 10;

/** Runs that wait for a network may overlap, each with a scratch memory of its own. */
const MOST_RUNS_AT_ONCE = 4;
const LARGEST_KEPT_SCRATCH = 64 * 2 ** 20;

/** A source that pays for each request, and so gains from knowing what the rest of a run will ask of it. */
export interface ReadsAhead {
  readonly expectRectangles?: (rects: readonly Rectangle[]) => void;
}

function announceRun(steps: readonly Step[], root: number, rects: Run, cache: TileCache): void {
  const listeners = steps.filter(({ image }) => (image as ReadsAhead).expectRectangles);
  if (listeners.length === 0) return;
  const inside = rects.flatMap((rect) => intersect(rect, boundsOf(steps[root].image.layout)) ?? []);
  const demands = inside.flatMap((rect) => traceDemands(steps, root, rect, cache)).filter(({ cached }) => !cached);
  for (const listener of listeners) {
    const expected = demands.filter(({ step }) => step === listener).map(({ rect }) => rect);
    if (expected.length > 0) (listener.image as ReadsAhead).expectRectangles?.(expected);
  }
}

/** Lets messages and timers in. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    // Browsers slow down chains of timers, but not messages.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    return port2.postMessage(null);
  });
}

/** Runs jobs on the thread that it lives on. The calling thread and every worker have one. */
export class ThreadExecutor implements Executor {
  readonly capacity = 1;
  readonly #idleScratches: Scratch[] = [];
  readonly #queue: (() => void)[] = [];
  #running = 0;
  #lastPause = 0;

  constructor(
    readonly cache: TileCache,
    private readonly counters: Counters,
    private readonly times: StepTimes,
  ) {}

  open(job: Job, signal: AbortSignal): JobSession {
    let steps: Promise<Step[]> | undefined;
    const run = async (rects: Run): Promise<unknown> => {
      steps ??= planJob(job);
      const planned = await steps;
      const scratch = await this.#borrowScratch(job.backend === "simd" && isSimdAvailable());
      try {
        const countBytesRead = (bytes: number): void => {
          this.counters.bytesRead += bytes;
        };
        const { cache, times } = this;
        return await this.#reduce(job, planned, rects, { scratch, cache, times, signal, countBytesRead });
      } finally {
        this.#returnScratch(scratch);
      }
    };
    return { run, close: () => undefined };
  }

  async #reduce(job: Job, steps: readonly Step[], rects: Run, workspace: Workspace): Promise<unknown> {
    const { scratch, signal } = workspace;
    let hasRead = false;
    let position = 0;
    const layouts = job.inputs.map((input) => job.nodes[input].layout);
    const announced = new Set<number>();
    const reducer = taskNamed(job.task).start(job.setup as never, {
      scratch,
      layouts,
      read: (input, rect, destination) => {
        hasRead = true;
        // The run is in the coordinates of the first input. Another may have its own.
        if (!announced.has(input) && (input === 0 || sameRectangle(rect, rects[position]))) {
          announced.add(input);
          announceRun(steps, job.inputs[input], rects.slice(position), workspace.cache);
        }
        const tile = evaluate(steps, job.inputs[input], rect, workspace, destination);
        if (rect !== rects[position]) return tile;
        return tile.catch((error) => failByTile(steps, job.inputs[input], rect, workspace, error));
      },
    });
    for (const rect of rects) {
      if (performance.now() - this.#lastPause > BUSY_MILLISECONDS) {
        await nextTurn();
        this.#lastPause = performance.now();
      }
      throwIfAborted(signal);
      scratch.reset();
      scratch.usedSimd = false;
      hasRead = false;
      await reducer.add(rect);
      if (hasRead) this.counters[scratch.usedSimd ? "simdTiles" : "scalarTiles"] += countTiles(layouts[0], rect);
      position++;
    }
    return reducer.finish();
  }

  async #borrowScratch(simd: boolean): Promise<Scratch> {
    if (this.#running < MOST_RUNS_AT_ONCE) this.#running++;
    else await new Promise<void>((resolve) => this.#queue.push(resolve));
    const idle = this.#idleScratches.pop();
    return idle?.simd === simd ? idle : new Scratch(simd);
  }

  #returnScratch(scratch: Scratch): void {
    if (scratch.capacity <= LARGEST_KEPT_SCRATCH) this.#idleScratches.push(scratch);
    const next = this.#queue.shift();
    if (next) next();
    else this.#running--;
  }
}
