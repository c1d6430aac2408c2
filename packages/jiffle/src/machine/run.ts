import type { Scratch } from "@rastergraph/kernel";
import type { Block, Program } from "../compile/program.js";
import type { Frame } from "./frame.js";
import { interpret } from "./interpreter.js";
import { fitsWasm, runInWasm } from "./wasm/routine.js";

/** WebAssembly needs a window copied into its memory, which the interpreter does not. This many a position still pay. */
const MOST_COPIED_SAMPLES = 64;
const ALWAYS_COPIED_SAMPLES = 2 ** 16;

function suitsWasm(program: Program, { xs, ys, sources }: Frame): boolean {
  if (!fitsWasm(program.body, program) || sources.some(({ bandTransform }) => bandTransform)) return false;
  const samples = sources.reduce((total, source) => total + source.samples.length, 0);
  return samples <= ALWAYS_COPIED_SAMPLES + MOST_COPIED_SAMPLES * xs.length * ys.length;
}

/** Runs the program's body or its init block at the frame's positions, in scan order. */
export function runBlock(program: Program, block: Block, frame: Frame, scratch: Scratch): void {
  const triesWasm = scratch.simd && block === program.body && suitsWasm(program, frame);
  if (!(triesWasm && runInWasm(program, frame, scratch))) interpret(program, block, frame);
}
