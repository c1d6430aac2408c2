// The primitives and `draw` in WebAssembly. Each gives the very bits that its JavaScript twin does.
import {
  type Code,
  f64,
  i32,
  i64,
  type Local,
  repeatWhile,
  select,
  sequence,
  type ValueType,
  when,
} from "@rastergraph/kernel";
import { type Primitive, TOLERANCE } from "../../compile/primitives.js";
import { CHAIN_STARTS, MULTIPLIERS } from "../random.js";

/** Locals that any instruction may use while it runs. */
export interface Temporaries {
  readonly doubles: readonly Local[];
  readonly integers: readonly Local[];
}

export function newTemporaries(local: (type: ValueType) => Local): Temporaries {
  return {
    doubles: Array.from({ length: 4 }, () => local("f64")),
    integers: Array.from({ length: 8 }, () => local("i32")),
  };
}

export const NULL = f64.const(Number.NaN);
export const ZERO = f64.const(0);
export const ONE = f64.const(1);

export function isTrue(value: Code): Code {
  return f64.ge(f64.abs(value), f64.const(TOLERANCE));
}

export function exceeds(a: Code, b: Code): Code {
  return f64.ge(f64.sub(a, b), f64.const(TOLERANCE));
}

function unlessNull(a: Code, b: Code, holds: Code): Code {
  return select(i32.and(f64.eq(a, a), f64.eq(b, b)), f64.convert_i32_u(holds), NULL);
}

/** Long division in binary, where every subtraction is exact. Whole numbers take the machine's division. */
function remainder(a: Code, b: Code, { doubles: [rest, divisor, multiple] }: Temporaries): Code {
  const isSmallWhole = (value: Code): Code =>
    i32.and(f64.eq(f64.trunc(value), value), f64.lt(value, f64.const(2 ** 53)));
  const byIntegers = f64.convert_i64_s(i64.rem_s(i64.trunc_sat_f64_s(rest), i64.trunc_sat_f64_s(divisor)));
  const byLongDivision = [
    multiple.set(divisor),
    repeatWhile(f64.le(f64.add(multiple, multiple), rest), [multiple.set(f64.add(multiple, multiple))]),
    repeatWhile(f64.ge(rest, divisor), [
      when(f64.ge(rest, multiple), [rest.set(f64.sub(rest, multiple))]),
      multiple.set(f64.mul(multiple, f64.const(0.5))),
    ]),
  ];
  return sequence([
    rest.set(f64.abs(a)),
    divisor.set(f64.abs(b)),
    when(
      i32.and(f64.lt(rest, f64.const(Number.POSITIVE_INFINITY)), f64.gt(divisor, ZERO)),
      [when(i32.and(isSmallWhole(rest), isSmallWhole(divisor)), [rest.set(byIntegers)], byLongDivision)],
      [rest.set(NULL)],
    ),
    f64.copysign(rest, a),
  ]);
}

/** The operands are locals or constants, so they may be used twice. For those missing here, JavaScript is called. */
export const WASM_PRIMITIVES: Partial<Record<Primitive, (a: Code, b: Code, temporaries: Temporaries) => Code>> = {
  copy: (a) => a,
  negate: (a) => f64.neg(a),
  add: (a, b) => f64.add(a, b),
  subtract: (a, b) => f64.sub(a, b),
  multiply: (a, b) => f64.mul(a, b),
  divide: (a, b) => f64.div(a, b),
  remainder,
  min: (a, b) => f64.min(a, b),
  max: (a, b) => f64.max(a, b),
  abs: (a) => f64.abs(a),
  sqrt: (a) => f64.sqrt(a),
  floor: (a) => f64.floor(a),
  ceil: (a) => f64.ceil(a),
  trunc: (a) => f64.trunc(a),
  round: (a) => f64.sub(f64.ceil(a), f64.convert_i32_u(f64.gt(f64.sub(f64.ceil(a), f64.const(0.5)), a))),
  rint: (a) => f64.nearest(a),
  whole: (a) => select(f64.eq(a, a), f64.add(f64.trunc(a), ZERO), ZERO),
  greater: (a, b) => unlessNull(a, b, exceeds(a, b)),
  differs: (a, b) => unlessNull(a, b, isTrue(f64.sub(a, b))),
  isNull: (a) => f64.convert_i32_u(f64.ne(a, a)),
};

/** `key` is the seed, x, y and the passes so far. */
export function draw(key: readonly Code[], site: number, { integers: [hash] }: Temporaries): Code {
  const words = key
    .map((value) => i64.reinterpret_f64(f64.add(value, ZERO)))
    .flatMap((bits) => [i32.wrap_i64(bits), i32.wrap_i64(i64.shr_u(bits, i64.const(32)))]);
  const folded = (shift: number): Code => i32.xor(hash, i32.shr_u(hash, shift));
  const topBits = (start: number, dropped: number): Code =>
    sequence([
      hash.set(start ^ Math.imul(site, MULTIPLIERS[0])),
      ...words.flatMap((word) => [
        hash.set(i32.xor(hash, word)),
        hash.set(i32.mul(folded(16), MULTIPLIERS[0])),
        hash.set(i32.mul(folded(15), MULTIPLIERS[1])),
        hash.set(folded(16)),
      ]),
      f64.convert_i32_u(i32.shr_u(hash, dropped)),
    ]);
  const high = f64.mul(topBits(CHAIN_STARTS[0], 5), f64.const(2 ** 26));
  return f64.mul(f64.add(high, topBits(CHAIN_STARTS[1], 6)), f64.const(2 ** -53));
}
