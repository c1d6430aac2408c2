import type { Scratch } from "../scratch.js";
import { type KernelCall, type Output, type Program, toProgram } from "./program.js";
import { runScalar } from "./scalar-back-end.js";
import { runSimd, whyNotSimd } from "./simd-back-end.js";

/** Expressions, ready to run on either back end. The two give the same bits. */
export class PixelKernel {
  /** Why it runs as scalar JavaScript even under the SIMD back end, if it does. */
  readonly fallback: string | undefined;
  readonly #program: Program;

  constructor(outputs: readonly Output[]) {
    this.#program = toProgram(outputs);
    this.fallback = whyNotSimd(this.#program);
  }

  /** Fills one target for each output, and returns whether any of their masks holds a 0. */
  run(scratch: Scratch, call: KernelCall): boolean {
    return (scratch.simd && !this.fallback ? runSimd : runScalar)(this.#program, scratch, call);
  }
}
