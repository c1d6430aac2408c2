// A kernel works on four pixels at a time. These move such quads between memory, float32, float64 and int32 lanes.
import { bytesPerSample, type DataType } from "../data-type.js";
import { loadPairAsFloat64 } from "../routines/lanes.js";
import { type Code, f32x4, f64x2, i8x16, i16x8, i32x4, i64x2, v128 } from "../wasm/index.js";

/** One `f32x4`, or two `f64x2`. A condition is one vector, with all bits set in the lanes where it holds. */
export type Quad = readonly Code[];

/** What the code for one instruction can ask of the loop that it is in. */
export interface QuadLoop {
  /** Computes a vector here, once. */
  keep(vector: Code): Code;
  /** Computes a vector before the loop. Equal names share it. */
  hoist(name: string, vector: Code): Code;
}

const range = (from: number, length: number): number[] => Array.from({ length }, (_, i) => from + i);

const LOW_HALVES = [...range(0, 8), ...range(16, 8)];
const HIGH_HALF = [...range(8, 8), ...range(8, 8)];
const EVEN_WORDS = [0, 8, 16, 24].flatMap((start) => range(start, 4));

export function shapeOf(quad: Quad): typeof f32x4 | typeof f64x2 {
  return quad.length === 1 ? f32x4 : f64x2;
}

export function splat(loop: QuadLoop, value: number, narrow: boolean): Code {
  const lanes = narrow ? new Float32Array(4) : new Float64Array(2);
  return loop.hoist(`${value} x ${lanes.length}`, v128.const(lanes.fill(value)));
}

const highHalf = (vector: Code): Code => i8x16.shuffle(vector, vector, HIGH_HALF);

export function widen([vector]: Quad): Quad {
  return [f64x2.promote_low_f32x4(vector), f64x2.promote_low_f32x4(highHalf(vector))];
}

export function narrow([low, high]: Quad): Quad {
  return [i8x16.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), LOW_HALVES)];
}

/** The low 32 bits of each pixel's lane, as one vector. */
export function lowWords(quad: Quad): Code {
  return quad.length === 1 ? quad[0] : i8x16.shuffle(quad[0], quad[1], EVEN_WORDS);
}

export function widenCondition(test: Code): Quad {
  return [i64x2.extend_low_i32x4_s(test), i64x2.extend_high_i32x4_s(test)];
}

/**
 * Whole numbers as integer lanes. Adding 1.5 times the power of two at which floats are 1 apart leaves the number in
 * the low bits, which is several times faster than a saturating conversion. Of a narrow quad, 22 bits are right.
 */
export function toLowBits(loop: QuadLoop, quad: Quad): Code {
  const shift = splat(loop, 1.5 * 2 ** (quad.length === 1 ? 23 : 52), quad.length === 1);
  return lowWords(quad.map((vector) => shapeOf(quad).add(vector, shift)));
}

export function fromIntegers(integers: Code, isNarrow: boolean, isUnsigned = false): Quad {
  if (isNarrow) return [f32x4.convert_i32x4_s(integers)];
  const convert = isUnsigned ? f64x2.convert_low_i32x4_u : f64x2.convert_low_i32x4_s;
  return [convert(integers), convert(highHalf(integers))];
}

export function loadQuad(type: DataType, address: Code): Quad {
  switch (type) {
    case "float32":
      return [v128.load(address)];
    case "int16":
      return fromIntegers(v128.load16x4_s(address), true);
    case "uint16":
      return fromIntegers(v128.load16x4_u(address), true);
    case "int8":
      return fromIntegers(i32x4.extend_low_i16x8_s(v128.load8x8_s(address)), true);
    case "uint8":
    case "bit":
      return fromIntegers(i32x4.extend_low_i16x8_u(v128.load8x8_u(address)), true);
    default:
      return [0, 2 * bytesPerSample(type)].map((offset) => loadPairAsFloat64(type, address, offset));
  }
}

/** Stores the low bytes of four integer lanes. */
export function storeIntegers(loop: QuadLoop, type: DataType, address: Code, integers: Code): Code {
  const bytes = bytesPerSample(type);
  if (bytes === 4) return v128.store(address, integers);
  const lowBits = loop.hoist(`low ${bytes} bytes`, v128.const(new Int32Array(4).fill(2 ** (8 * bytes) - 1)));
  const words = loop.keep(v128.and(integers, lowBits));
  const shorts = loop.keep(i16x8.narrow_i32x4_u(words, words));
  if (bytes === 2) return v128.store64_lane(0, address, shorts);
  return v128.store32_lane(0, address, i8x16.narrow_i16x8_u(shorts, shorts));
}

/** Reads a table of floats at four indices. */
export function gatherQuad(addressAt: (index: Code) => Code, indices: Code, isNarrow: boolean): Quad {
  const at = (lane: number): Code => addressAt(i32x4.extract_lane(lane, indices));
  if (!isNarrow) return [0, 2].map((lane) => v128.load64_lane(1, at(lane + 1), v128.load64_zero(at(lane))));
  return [[1, 2, 3].reduce((vector, lane) => v128.load32_lane(lane, at(lane), vector), v128.load32_zero(at(0)))];
}
