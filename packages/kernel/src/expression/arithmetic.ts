// Each of these gives what JavaScript's own arithmetic gives, so NaN in is NaN out.
import {
  type Binary,
  type Expression,
  fitsFloat32,
  type Limits,
  NO_DATA,
  term,
  toExpression,
  type Unary,
  type Value,
} from "./expression.js";

/** A number that may change without changing the kernel. */
export function constant(value: number): Expression {
  return term({ op: "constant", value }, [], false);
}

/** One of the numbers that come with each call of the kernel. */
export function argument(input: number): Expression {
  return term({ op: "argument", input }, [], false);
}

/** The pixel's column and row, in image coordinates. */
export const x: Expression = term({ op: "x" }, [], false, [-(2 ** 32), 2 ** 32]);
export const y: Expression = term({ op: "y" }, [], false, [-(2 ** 32), 2 ** 32]);

function unary(op: Unary, whole?: (limits: Limits) => Limits): (value: Value) => Expression {
  return (value) => {
    const a = toExpression(value);
    if (a === NO_DATA) return a;
    return term({ op }, [a], a.narrow && op !== "sqrt", a.whole && whole?.(a.whole));
  };
}

export const neg = unary("neg");
export const abs = unary("abs", ([min, max]) => [0, Math.max(-min, max)]);
export const sqrt = unary("sqrt");
export const floor = unary("floor", (limits) => limits);
export const ceil = unary("ceil", (limits) => limits);
export const trunc = unary("trunc", (limits) => limits);
/** Halves go to the even neighbour. */
export const nearest = unary("nearest", (limits) => limits);

type BinaryBuilder = (a: Value, b: Value) => Expression;

function binary(op: Binary, picksOne: boolean, limitsOf?: (a: Limits, b: Limits) => Limits | undefined): BinaryBuilder {
  return (first, second) => {
    const [a, b] = [toExpression(first), toExpression(second)];
    if (a === NO_DATA) return a;
    if (b === NO_DATA) return op === "pmin" || op === "pmax" ? a : b;
    const whole = a.whole && b.whole && limitsOf?.(a.whole, b.whole);
    return term({ op }, [a, b], a.narrow && b.narrow && (picksOne || fitsFloat32(whole)), whole);
  };
}

export function spanOf(a: Limits, b: Limits): Limits {
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}

export const add = binary("add", false, (a, b) => [a[0] + b[0], a[1] + b[1]]);
export const sub = binary("sub", false, (a, b) => [a[0] - b[1], a[1] - b[0]]);
// A negative factor can give -0.
export const mul = binary("mul", false, (a, b) => (a[0] >= 0 && b[0] >= 0 ? [0, a[1] * b[1]] : undefined));
export const div = binary("div", false);
export const min = binary("min", true, spanOf);
export const max = binary("max", true, spanOf);

const atMost = binary("pmin", true, spanOf);
const atLeast = binary("pmax", true, spanOf);

/** Cheaper than `min` and `max`. A bound that is NaN limits nothing. */
export function clamp(value: Value, low: Value, high: Value): Expression {
  return atMost(atLeast(value, low), high);
}

/** A pure JavaScript function, called lane by lane with any numbers, NaN too. A name always means one function. */
export function call(name: string, apply: (...values: number[]) => number, ...values: readonly Value[]): Expression {
  const operands = values.map(toExpression);
  const isNoData = operands.every((each) => each === NO_DATA) && Number.isNaN(apply(...operands.map(() => Number.NaN)));
  return isNoData ? NO_DATA : term({ op: "call", name, apply }, operands, false);
}
