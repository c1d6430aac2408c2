import type { Request } from "../descriptor/descriptor.js";
import { throwIfAborted } from "../errors.js";
import type { NodeState } from "../graph/node-state.js";
import { areaOf } from "../image/rectangle.js";
import { internalsOf } from "./engine.js";
import type { Executor, Job, Run, Task } from "./job.js";
import { settledProducersOf, toJobGraph, whyLocal } from "./job-graph.js";
import { groupIntoRuns, type Schedule } from "./runs.js";

export interface JobOrder<Setup, Partial> {
  readonly task: Task<Setup, Partial>;
  readonly setup: Setup;
  /** The images that the task reads, by position. The schedule is in the coordinates of the first. */
  readonly inputs: readonly NodeState[];
  readonly schedule: Schedule;
  /** Gets the partial results in the order of the schedule. While it is busy, only a few more are computed. */
  readonly merge: (partial: Partial, run: Run) => void | Promise<void>;
  /** The task's own work for one pixel, where copying it is 1. */
  readonly cost?: number;
  /** Caches the costly nodes on the way too, so that an edit further down does not compute them again. */
  readonly keepsIntermediates?: boolean;
}

function estimateWork(
  producers: readonly NodeState[],
  { inputs, schedule, cost = 0 }: Pick<JobOrder<unknown, unknown>, "inputs" | "schedule" | "cost">,
): number {
  const share = schedule.pixels / areaOf(inputs[0].layout);
  const whole = producers.reduce((work, { layout, descriptor }) => work + areaOf(layout) * (descriptor.cost ?? 1), 0);
  return share * whole + cost * schedule.pixels;
}

/** Runs a task over images, on whichever threads suit it, and merges the results in order. */
export async function runJob<Setup, Partial>(request: Request, order: JobOrder<Setup, Partial>): Promise<void> {
  throwIfAborted(request.signal);
  const engine = internalsOf(request.engine);
  const producers = await settledProducersOf(order.inputs, request);
  engine.remote?.check(producers);
  const graph = await toJobGraph(producers, order.inputs, request, order.keepsIntermediates);
  const job = { ...graph, task: order.task.name, setup: order.setup, backend: engine.settings.backend };
  const use = (executor: Executor): Promise<void> => drive(executor, job, order, request);
  if (engine.remote) return engine.remote.withExecutor(engine.counters, request.signal, use);
  await engine.withExecutor(estimateWork(producers, order), whyLocal(producers), use);
}

async function drive<Partial>(
  executor: Executor,
  job: Job,
  { schedule, merge }: Pick<JobOrder<unknown, Partial>, "schedule" | "merge">,
  { signal, onProgress }: Request,
): Promise<void> {
  throwIfAborted(signal);
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const session = executor.open(job, controller.signal);
  signal?.addEventListener("abort", stop);
  const runs = groupIntoRuns(schedule.rects);
  const inFlight: { run: Run; partial: Promise<unknown> }[] = [];
  const dispatch = (): void => {
    const { capacity, runsAtOnce = 1 } = executor;
    const room = Math.floor((capacity - inFlight.length) / runsAtOnce) * runsAtOnce;
    for (let count = 0; count < room && !controller.signal.aborted; count++) {
      const { done, value: run } = runs.next();
      if (done) return;
      const partial = session.run(run);
      // A failure is reported when its turn comes, so the error does not depend on timing.
      partial.catch(() => undefined);
      inFlight.push({ run, partial });
    }
  };
  try {
    let progress = 0;
    for (dispatch(); inFlight.length > 0; ) {
      const { run } = inFlight[0];
      const partial = await inFlight[0].partial;
      inFlight.shift();
      throwIfAborted(signal);
      dispatch();
      await merge(partial as Partial, run);
      progress = schedule.progressAfter(run[run.length - 1]);
      onProgress?.(progress);
    }
    throwIfAborted(signal);
    if (progress < 1) onProgress?.(1);
  } catch (error) {
    stop();
    // Until they have stopped, runs may still be writing to the caller's memory.
    await Promise.allSettled(inFlight.map(({ partial }) => partial));
    throwIfAborted(signal);
    throw error;
  } finally {
    signal?.removeEventListener("abort", stop);
    await session.close();
  }
}

/** For one stage of a longer request: its progress from 0 to 1 is reported as `from` to `to`. */
export function stageOf(request: Request, from: number, to: number): Request {
  const { engine, signal, onProgress } = request;
  return {
    engine,
    signal,
    onProgress: (fraction) => onProgress?.(fraction === 1 ? to : from + fraction * (to - from)),
  };
}
