// The one pass over every sample: it finds where samples move from one slot between bounds to another.
import {
  addressOf,
  branchIf,
  bytesPerSample,
  type Code,
  type DataType,
  defineRoutine,
  f64,
  f64x2,
  i32,
  i64x2,
  loadPairAsFloat64,
  loop,
  repeatWhile,
  routinesBy,
  type SampleArray,
  type Scratch,
  select,
  v128,
  when,
} from "@rastergraph/kernel";
import { countUpTo } from "../sorted.js";

export const NO_SLOT = -1;

export interface SlotRuns {
  /** Where each run starts, followed by the number of samples. */
  readonly starts: Int32Array;
  /** Slot n is from `bounds[n]` up to, but not including, `bounds[n + 1]`. NaN, and all beyond them, have none. */
  readonly slots: Int32Array;
}

export function findSlotRuns(scratch: Scratch, type: DataType, samples: SampleArray, bounds: Float64Array): SlotRuns {
  const starts = scratch.allocate("int32", samples.length + 1);
  const slots = scratch.allocate("int32", samples.length);
  const count = scratch.simd
    ? scratch.call(slotRoutine(type), samples, samples.length, bounds, bounds.length - 1, starts, slots)
    : scan(samples, bounds, starts, slots);
  starts[count] = samples.length;
  return { starts: starts.subarray(0, count + 1), slots };
}

function scan(samples: SampleArray, bounds: Float64Array, starts: Int32Array, slots: Int32Array): number {
  const last = bounds.length - 1;
  let count = 0;
  for (let i = 0; i < samples.length; count++) {
    const hasSlot = samples[i] >= bounds[0] && samples[i] < bounds[last];
    const slot = hasSlot ? countUpTo(bounds, samples[i]) - 1 : NO_SLOT;
    const low = bounds[hasSlot ? slot : 0];
    const high = bounds[hasSlot ? slot + 1 : last];
    starts[count] = i;
    slots[count] = slot;
    while (i < samples.length && (samples[i] >= low && samples[i] < high) === hasSlot) i++;
  }
  return count;
}

const STEP = 8;
const ALL = 2 ** STEP - 1;

/** As `scan`, eight samples at a time. Comparing as doubles serves every type, and any level, exactly. */
const slotRoutine = routinesBy((type: DataType) =>
  defineRoutine({
    name: `slots_${type}`,
    parameters: { samples: "in", length: "i32", bounds: "in", last: "i32", starts: "out", slots: "out" },
    result: "i32",
    body: ({ samples, length, bounds, last, starts, slots }, local) => {
      const [index, count, address, hasSlot, stays] = Array.from({ length: 5 }, () => local("i32"));
      const [low, high, middle, flip] = Array.from({ length: 4 }, () => local("i32"));
      const [value, lows, highs] = [local("f64"), local("v128"), local("v128")];
      const pairs = Array.from({ length: STEP / 2 }, () => local("v128"));
      const boundAt = (position: Code): Code => addressOf(bounds, position, "float64");
      const withinBits = pairs
        .map((pair, n) => i32.shl(i64x2.bitmask(v128.and(f64x2.ge(pair, lows), f64x2.lt(pair, highs))), 2 * n))
        .reduce((earlier, later) => i32.or(earlier, later));
      const search = repeatWhile(i32.gt_s(i32.sub(high, low), 1), [
        middle.set(i32.shr_u(i32.add(low, high), 1)),
        when(f64.le(f64.load(boundAt(middle)), value), [low.set(middle)], [high.set(middle)]),
      ]);
      const skip = loop((again) => [
        address.set(addressOf(samples, index, type)),
        ...pairs.map((pair, n) => pair.set(loadPairAsFloat64(type, address, 2 * n * bytesPerSample(type)))),
        stays.set(i32.xor(withinBits, flip)),
        index.advance(STEP),
        branchIf(again, i32.and(i32.eq(stays, ALL), i32.lt_s(index, length))),
      ]);
      return [
        repeatWhile(i32.lt_s(index, length), [
          value.set(f64x2.extract_lane(0, loadPairAsFloat64(type, addressOf(samples, index, type)))),
          hasSlot.set(i32.and(f64.ge(value, f64.load(bounds)), f64.lt(value, f64.load(boundAt(last))))),
          low.set(0),
          high.set(last),
          when(hasSlot, [search]),
          i32.store(addressOf(starts, count, "int32"), index),
          i32.store(addressOf(slots, count, "int32"), select(hasSlot, low, NO_SLOT)),
          count.advance(1),
          lows.set(v128.load64_splat(boundAt(low))),
          highs.set(v128.load64_splat(boundAt(high))),
          flip.set(select(hasSlot, 0, ALL)),
          skip,
          // Back to the first of the last eight that did not stay.
          index.advance(i32.sub(i32.ctz(i32.xor(stays, -1)), STEP)),
        ]),
        count,
      ];
    },
  }),
);
