// The arithmetic that every operator and function of the language is built from. This table is its definition.
import { roundHalfToEven } from "@rastergraph/kernel";

/** Values closer than this are equal, and a value closer than this to 0 is false. */
export const TOLERANCE = 1e-8;

/** False for NaN. */
export function isTrue(value: number): boolean {
  return Math.abs(value) >= TOLERANCE;
}

/** Exact, because `%` is and the corrections subtract numbers within a factor of two of each other. */
function ieeeRemainder(dividend: number, divisor: number): number {
  const step = Math.abs(divisor);
  let rest = Math.abs(dividend % (2 * step));
  if (2 * rest > step) {
    rest -= step;
    if (2 * rest >= step) rest -= step;
  }
  return dividend < 0 || Object.is(dividend, -0) ? -rest : rest;
}

/** Equal infinities differ by NaN, which passes no test, so they count as equal. */
function unlessNull(a: number, b: number, holds: boolean): number {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.NaN;
  return holds ? 1 : 0;
}

export const PRIMITIVES = {
  copy: (a) => a,
  negate: (a) => -a,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  remainder: (a, b) => a % b,
  ieeeRemainder,
  power: Math.pow,
  min: Math.min,
  max: Math.max,
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  round: Math.round,
  rint: roundHalfToEven,
  /** As positions, bands and the ends of a sequence are taken. */
  whole: (a) => Math.trunc(a) || 0,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  greater: (a, b) => unlessNull(a, b, a - b >= TOLERANCE),
  differs: (a, b) => unlessNull(a, b, isTrue(a - b)),
  isNull: (a) => (Number.isNaN(a) ? 1 : 0),
} satisfies Record<string, (a: number, b: number) => number>;

export type Primitive = keyof typeof PRIMITIVES;

export function applyPrimitive(primitive: Primitive, a: number, b: number): number {
  return PRIMITIVES[primitive](a, b);
}
