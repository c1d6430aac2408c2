import type { SampleArray } from "../data-type.js";
import type { Scratch } from "../scratch.js";
import { copyMemory, defineRoutine, repeatUpTo } from "../wasm/index.js";

/** Rows of samples: the array starts at the first, and `stride` samples lead from one to the next. */
export interface Rows {
  readonly samples: SampleArray;
  readonly stride: number;
}

/** Copies between arrays of one type that both lie in a SIMD scratch memory, without making a view for each row. */
export function copyRows(scratch: Scratch, from: Rows, to: Rows, width: number, height: number): void {
  const size = from.samples.BYTES_PER_ELEMENT;
  scratch.call(routine, from.samples, from.stride * size, to.samples, to.stride * size, width * size, height);
}

const routine = defineRoutine({
  name: "copy_rows",
  parameters: { from: "in", fromStride: "i32", to: "out", toStride: "i32", bytes: "i32", height: "i32" },
  body: ({ from, fromStride, to, toStride, bytes, height }, local) => [
    repeatUpTo(local("i32"), height, 1, [copyMemory(to, from, bytes), from.advance(fromStride), to.advance(toStride)]),
  ],
});
