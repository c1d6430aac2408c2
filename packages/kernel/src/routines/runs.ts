import { bytesPerSample, type DataType, type SampleArray } from "../data-type.js";
import type { Scratch } from "../scratch.js";
import {
  defineRoutine,
  i8x16,
  i16x8,
  i32,
  i32x4,
  repeatUpTo,
  repeatWhile,
  routinesBy,
  v128,
  when,
} from "../wasm/index.js";
import { addressOf } from "./lanes.js";
import type { Spans } from "./spans.js";

/** Where each run of equal samples starts, followed by the number of samples. `starts` is room for that. */
export function findRuns(
  scratch: Scratch,
  type: DataType,
  samples: SampleArray,
  starts: Int32Array = scratch.allocate("int32", samples.length + 1),
): Int32Array {
  // The routine compares lanes of up to 32 bits.
  const count =
    scratch.simd && type !== "float64"
      ? scratch.call(runsRoutine(type), samples, samples.length, starts)
      : findChanges(samples, starts);
  starts[0] = 0;
  starts[count] = samples.length;
  return starts.subarray(0, count + 1);
}

function findChanges(samples: SampleArray, starts: Int32Array): number {
  let count = 1;
  for (let i = 1; i < samples.length; i++) if (samples[i] !== samples[i - 1]) starts[count++] = i;
  return count;
}

const runsRoutine = routinesBy((type: DataType) =>
  defineRoutine({
    name: `runs_${type}`,
    parameters: { before: "in", end: "i32", starts: "out" },
    result: "i32",
    body: ({ before, end, starts }, local) => {
      const [index, changes, count] = [local("i32"), local("i32"), local("i32")];
      const bytes = bytesPerSample(type);
      const shape = bytes === 1 ? i8x16 : bytes === 2 ? i16x8 : i32x4;
      const differences = Array.from({ length: bytes }, (_, vector) =>
        v128.xor(v128.load(before, 16 * vector), v128.load(before, 16 * vector + bytes)),
      );
      // One bit for each of 16 samples: does it differ from the one before?
      const changeBits = differences
        .map((difference, vector) =>
          i32.shl(shape.bitmask(shape.ne(difference, shape.splat(0))), (16 / bytes) * vector),
        )
        .reduce((low, high) => i32.or(low, high));
      return [
        index.set(1),
        count.set(1),
        repeatUpTo(index, end, 16, [
          when(v128.any_true(differences.reduce((a, b) => v128.or(a, b))), [
            changes.set(changeBits),
            // The last 16 may reach past the end.
            when(i32.lt_s(i32.sub(end, index), 16), [
              changes.set(i32.and(changes, i32.sub(i32.shl(1, i32.sub(end, index)), 1))),
            ]),
            repeatWhile(changes, [
              i32.store(addressOf(starts, count, "int32"), i32.add(index, i32.ctz(changes))),
              count.advance(1),
              changes.set(i32.and(changes, i32.sub(changes, 1))),
            ]),
          ]),
          before.advance(16 * bytes),
        ]),
        count,
      ];
    },
  }),
);

/** The pixels of a mask that are not 0. */
export function nonZeroSpans(scratch: Scratch, mask: Uint8Array): Spans {
  const starts = findRuns(scratch, "uint8", mask);
  const spans = scratch.allocate("int32", 2 * starts.length);
  let length = 0;
  for (let run = 0; run + 1 < starts.length; run++) {
    if (mask[starts[run]] === 0) continue;
    spans[length++] = starts[run];
    spans[length++] = starts[run + 1];
  }
  return spans.subarray(0, length);
}
