// What Contour and Vectorize share: windows are traced on any thread, what lies within one is finished there, and the
// calling thread joins the rest. A geometry is handed on as soon as no later window can add to it.
import { type Rectangle, type Request, runJob, type Task, type TaskContext } from "@rastergraph/core";
import { GeometryPacker, type PackedGeometries } from "@rastergraph/geometry";
import { discard } from "@rastergraph/kernel";
import { StrandPacker } from "./strands.js";
import { openWindows, type Sweep, type SweepPlan, type Window } from "./sweep.js";

/** The tracing waits until it is done with each batch. */
export type Emit = (batch: PackedGeometries) => void | Promise<void>;

export interface Traced<Unfinished> {
  readonly finished: PackedGeometries;
  /** Those of all the windows in one array, because only a large one can be discarded. */
  readonly strands: Float64Array;
  readonly windows: readonly {
    readonly tile: Rectangle;
    readonly strandsEnd: number;
    readonly unfinished: Unfinished;
  }[];
}

/** Adds geometries that it can finish, and strands that it cannot, to its packers. It gives the rest as plain data. */
export type Tracer<Unfinished> = (window: Window, tile: Rectangle) => Unfinished;

export function defineTraceTask<Setup extends { readonly sweep: Sweep }, Unfinished>(
  name: string,
  margin: 1 | 2,
  startTracer: (
    setup: Setup,
    context: TaskContext,
    packer: GeometryPacker,
    strands: StrandPacker,
  ) => Tracer<Unfinished>,
): Task<Setup, Traced<Unfinished>> {
  return {
    name,
    start: (setup, context) => {
      const packer = new GeometryPacker();
      const strands = new StrandPacker();
      const readWindow = openWindows(context, setup.sweep, margin);
      const trace = startTracer(setup, context, packer, strands);
      const windows: Traced<Unfinished>["windows"][number][] = [];
      return {
        add: async (tile) => {
          const window = await readWindow(tile);
          if (!window) return;
          const unfinished = trace(window, tile);
          windows.push({ tile, strandsEnd: strands.length, unfinished });
        },
        finish: () => ({ finished: packer.take(), strands: strands.take(), windows }),
      };
    },
  };
}

/** The calling thread's side. It adds what it finishes to the packer that it was made with. */
export interface Assembler<Unfinished> {
  /** The strands last only for the call. */
  add(strands: Float64Array, unfinished: Unfinished, tile: Rectangle): void;
  /**
   * All tiles that start above this row have been added. It is Infinity at the end. It yields between geometries, so
   * that they can be handed on before the rest are packed.
   */
  finishAbove(y: number): Iterable<void>;
}

/** Work for each pixel, where copying it is 1. */
export const TRACING_COST = 2;

export async function runTrace<Setup, Unfinished>(
  request: Request,
  { inputs, schedule }: SweepPlan,
  order: { readonly task: Task<Setup, Traced<Unfinished>>; readonly setup: Setup },
  startAssembler: (packer: GeometryPacker) => Assembler<Unfinished>,
  emit: Emit,
): Promise<void> {
  const packer = new GeometryPacker();
  const assembler = startAssembler(packer);
  let row: number | undefined;
  const finishAbove = async (y: number): Promise<void> => {
    for (const _ of assembler.finishAbove(y)) if (packer.isFull) await emit(packer.take());
  };
  const merge = async ({ finished, strands, windows }: Traced<Unfinished>): Promise<void> => {
    await emit(finished);
    let strandsStart = 0;
    for (const { tile, strandsEnd, unfinished } of windows) {
      if (tile.y !== row) await finishAbove(tile.y);
      row = tile.y;
      assembler.add(strands.subarray(strandsStart, strandsEnd), unfinished, tile);
      strandsStart = strandsEnd;
    }
    discard(strands);
    await emit(packer.take());
  };
  await runJob(request, { ...order, inputs, schedule, merge, cost: TRACING_COST });
  await finishAbove(Number.POSITIVE_INFINITY);
  await emit(packer.take());
}
