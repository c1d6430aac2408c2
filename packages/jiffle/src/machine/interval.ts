// Interval arithmetic. Rounding never reverses an order, so the ends can be computed as the values themselves are.
import { applyPrimitive, type Primitive } from "../compile/primitives.js";

/** The values that a register may hold. With `low` above `high`, it holds no number. */
export interface Interval {
  readonly low: number;
  readonly high: number;
  readonly mayBeNull: boolean;
}

export const NOTHING: Interval = { low: Number.POSITIVE_INFINITY, high: Number.NEGATIVE_INFINITY, mayBeNull: false };
export const ANYTHING: Interval = { low: Number.NEGATIVE_INFINITY, high: Number.POSITIVE_INFINITY, mayBeNull: true };

export function between(low: number, high: number, mayBeNull = false): Interval {
  return { low, high, mayBeNull };
}

export function exactly(value: number): Interval {
  return Number.isNaN(value) ? { ...NOTHING, mayBeNull: true } : between(value, value);
}

export function hull(a: Interval, b: Interval): Interval {
  return between(Math.min(a.low, b.low), Math.max(a.high, b.high), a.mayBeNull || b.mayBeNull);
}

export const isPoint = ({ low, high, mayBeNull }: Interval): boolean => low === high && !mayBeNull;
const isBounded = ({ low, high }: Interval): boolean => Number.isFinite(low) && Number.isFinite(high);
const spansZero = ({ low, high }: Interval): boolean => low <= 0 && high >= 0;
const magnitudeOf = ({ low, high }: Interval): number => Math.max(Math.abs(low), Math.abs(high));

/** Then the remainder rises with the dividend, so that a script which wraps around is local away from the edges. */
function staysInOnePeriod({ low, high }: Interval, period: number): boolean {
  return low >= 0 && high - low < period / 2 && low % period <= high % period;
}

/** For a primitive whose extremes lie at the ends of its operands. */
function fromCorners(primitive: Primitive, a: Interval, b: Interval): Interval {
  const corners = [a.low, a.high].flatMap((x) => [b.low, b.high].map((y) => applyPrimitive(primitive, x, y)));
  if (corners.includes(Number.NaN)) return ANYTHING;
  return between(Math.min(...corners), Math.max(...corners), a.mayBeNull || b.mayBeNull);
}

export function applyToIntervals(primitive: Primitive, a: Interval, b: Interval = a): Interval {
  // An interval does not know the sign of its zero, which these three would show.
  const dependsOnSign = ["divide", "power", "atan2"].includes(primitive) && (a.low === 0 || b.low === 0);
  if (isPoint(a) && isPoint(b) && !dependsOnSign) return exactly(applyPrimitive(primitive, a.low, b.low));
  const mayBeNull = a.mayBeNull || b.mayBeNull;
  switch (primitive) {
    case "copy":
      return a;
    case "whole":
      return hull(between(Math.trunc(a.low), Math.trunc(a.high)), a.mayBeNull ? exactly(0) : NOTHING);
    case "negate":
    case "min":
    case "max":
    case "floor":
    case "ceil":
    case "trunc":
    case "round":
    case "rint":
    case "sqrt":
      return fromCorners(primitive, a, b);
    case "add":
    case "subtract":
    case "multiply":
    case "divide": {
      const hasPole = primitive === "divide" && spansZero(b);
      return isBounded(a) && isBounded(b) && !hasPole ? fromCorners(primitive, a, b) : ANYTHING;
    }
    case "abs":
      return hull(fromCorners(primitive, a, b), spansZero(a) ? exactly(0) : NOTHING);
    case "remainder": {
      if (isPoint(b) && staysInOnePeriod(a, Math.abs(b.low))) return fromCorners(primitive, a, b);
      const most = magnitudeOf(b);
      const mayFail = mayBeNull || !isBounded(a) || spansZero(b);
      return between(Math.max(-most, Math.min(0, a.low)), Math.min(most, Math.max(0, a.high)), mayFail);
    }
    case "sin":
    case "cos":
      return between(-1, 1, mayBeNull || !isBounded(a));
    case "greater":
    case "differs":
      return between(0, 1, mayBeNull);
    case "isNull":
      return between(a.mayBeNull && a.low > a.high ? 1 : 0, a.mayBeNull ? 1 : 0);
    default:
      return ANYTHING;
  }
}
