import { bytesPerSample, type DataType, isFloat, type SampleArray } from "../data-type.js";
import type { Scratch } from "../scratch.js";
import {
  type Code,
  defineRoutine,
  f32,
  f32x4,
  f64x2,
  i8x16,
  i16x8,
  i32,
  i32x4,
  type Local,
  repeatUpTo,
  routinesBy,
  v128,
} from "../wasm/index.js";
import { addressOf } from "./lanes.js";

/**
 * Writes 0 to the mask where a sample lies in [low, high] and 1 elsewhere, and returns how many it masked.
 * Both ends must be values of the type; for integers they must be equal.
 */
export function maskSamples(
  scratch: Scratch,
  type: DataType,
  samples: SampleArray,
  low: number,
  high: number,
  mask: Uint8Array,
): number {
  const inVectors = scratch.simd ? samples.length & ~15 : 0;
  let masked = inVectors > 0 ? scratch.call(maskRoutine(type), samples, inVectors, low, high, mask) : 0;
  for (let i = inVectors; i < samples.length; i++) {
    const hit = samples[i] >= low && samples[i] <= high ? 1 : 0;
    mask[i] = 1 - hit;
    masked += hit;
  }
  return masked;
}

const EVEN_WORDS = [0, 1, 2, 3, 8, 9, 10, 11, 16, 17, 18, 19, 24, 25, 26, 27];

function splat(type: DataType, value: Code): Code {
  if (type === "float64") return f64x2.splat(value);
  if (type === "float32") return f32x4.splat(f32.demote_f64(value));
  const integer = type === "uint32" ? i32.trunc_sat_f64_u(value) : i32.trunc_sat_f64_s(value);
  return integerShape(type).splat(integer);
}

function integerShape(type: DataType): typeof i8x16 | typeof i16x8 | typeof i32x4 {
  const bytes = bytesPerSample(type);
  return bytes === 1 ? i8x16 : bytes === 2 ? i16x8 : i32x4;
}

/** Tests 16 samples, and narrows the answers to one byte each. */
function testSixteen(type: DataType, address: Local, low: Local, high: Local): Code {
  const test = (vector: number): Code => {
    const samples = v128.load(address, 16 * vector);
    if (!isFloat(type)) return integerShape(type).eq(samples, low);
    const shape = type === "float32" ? f32x4 : f64x2;
    return v128.and(shape.ge(samples, low), shape.le(samples, high));
  };
  const bytes = bytesPerSample(type);
  const words = (n: number): Code => (bytes === 4 ? test(n) : i8x16.shuffle(test(2 * n), test(2 * n + 1), EVEN_WORDS));
  const shorts = (n: number): Code => (bytes === 2 ? test(n) : i16x8.narrow_i32x4_s(words(2 * n), words(2 * n + 1)));
  return bytes === 1 ? test(0) : i8x16.narrow_i16x8_s(shorts(0), shorts(1));
}

const maskRoutine = routinesBy((type: DataType) =>
  defineRoutine({
    name: `mask_${type}`,
    parameters: { samples: "in", length: "i32", low: "f64", high: "f64", mask: "out" },
    result: "i32",
    body: ({ samples, length, low, high, mask }, local) => {
      const [index, address, masked] = [local("i32"), local("i32"), local("i32")];
      const [lows, highs, hits] = [local("v128"), local("v128"), local("v128")];
      return [
        lows.set(splat(type, low)),
        highs.set(splat(type, high)),
        repeatUpTo(index, length, 16, [
          address.set(addressOf(samples, index, type)),
          hits.set(testSixteen(type, address, lows, highs)),
          // A hit is -1 and a miss is 0.
          v128.store(i32.add(mask, index), i8x16.add(hits, i8x16.splat(1))),
          masked.advance(i32.popcnt(i8x16.bitmask(hits))),
        ]),
        masked,
      ];
    },
  }),
);
