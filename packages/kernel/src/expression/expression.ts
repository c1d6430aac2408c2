// The one form in which pixel arithmetic is written. Build expressions with `px`, never by hand.
import type { DataType } from "../data-type.js";

export type Rounding = "floor" | "ceil" | "trunc" | "nearest";
export type Unary = "neg" | "abs" | "sqrt" | Rounding;
/** `pmin` and `pmax` are WebAssembly's: the first operand, unless the second is beyond it. */
export type Binary = "add" | "sub" | "mul" | "div" | "min" | "max" | "pmin" | "pmax";
export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";
export type Bitwise = "and" | "or" | "xor";

export type Table = Float32Array | Float64Array;

/** Makes the error for a pixel that fails a guard, from the values that the guard watches. */
export type Failure = (values: readonly number[], x: number, y: number) => Error;

export type Operation =
  | { readonly op: Unary | Binary | Comparison | "both" | "either" | "not" | "select" | "toFloat32" | "x" | "y" }
  | { readonly op: "literal" | "constant"; readonly value: number }
  | { readonly op: "load"; readonly input: number; readonly type: DataType }
  | { readonly op: "bitwise"; readonly gate: Bitwise; readonly type: DataType }
  | { readonly op: "gather"; readonly table: Table; readonly type: DataType }
  | { readonly op: "search"; readonly table: Table }
  | { readonly op: "call"; readonly name: string; readonly apply: (...values: number[]) => number }
  | { readonly op: "guard"; readonly fail: Failure };

export type Term = Operation & {
  readonly operands: readonly Term[];
  /** Every value is a float32, so four fit a vector. Narrow arithmetic rounds its result to float32. */
  readonly narrow: boolean;
};

/** Users never meet these. They stay out of `Operation`, which is part of the public type `Expression`. */
export type InnerOperation =
  | { readonly op: "argument"; readonly input: number }
  | { readonly op: "pick"; readonly input: number; readonly type: DataType };

/** A term as the back ends see it. */
export type AnyTerm = Term | (InnerOperation & Pick<Term, "operands" | "narrow">);

export type Limits = readonly [min: number, max: number];

/** A float64 at each pixel. NaN stands for no-data, whatever the type of the image. */
export type Expression = Term & {
  readonly kind: "number";
  /** Where known: apart from NaN, every value is a whole number within these limits, and none is -0. */
  readonly whole?: Limits;
};

/** True or false at each pixel. A plain boolean holds at all of them. */
export type Condition = (Term & { readonly kind: "condition" }) | boolean;

/** A plain number is a literal. */
export type Value = Expression | number;

const FLOAT32_WHOLE_LIMIT = 2 ** 24;

export function fitsFloat32(limits: Limits | undefined): boolean {
  return limits !== undefined && limits[0] >= -FLOAT32_WHOLE_LIMIT && limits[1] <= FLOAT32_WHOLE_LIMIT;
}

/** Otherwise `value * 2` would be NaN, and `value > 0` false, at every pixel and without a word. */
function refuseOperators(): never {
  throw new TypeError("an expression is no number, so write px.mul(a, b) for a * b, and px.gt(a, b) for a > b");
}

const NO_NUMBER = { [Symbol.toPrimitive]: refuseOperators };

export function term(
  operation: Operation | InnerOperation,
  operands: readonly Term[],
  narrow: boolean,
  whole?: Limits,
): Expression {
  return { ...(operation as Operation), ...NO_NUMBER, kind: "number", operands, narrow, whole };
}

/** No-data at every pixel. Arithmetic on it folds away, so a tile without data costs nothing. */
export const NO_DATA: Expression = term({ op: "literal", value: Number.NaN }, [], true, [Infinity, -Infinity]);

export function toExpression(value: Value): Expression {
  if (typeof value !== "number") {
    if (value?.kind === "number") return value;
    throw new TypeError("px takes numbers and expressions, such as source.band(0). For a condition, use px.select");
  }
  if (Number.isNaN(value)) return NO_DATA;
  const isWhole = Number.isInteger(value) && !Object.is(value, -0);
  return term({ op: "literal", value }, [], Math.fround(value) === value, isWhole ? [value, value] : undefined);
}
