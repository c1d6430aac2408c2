// Between expressions and the samples of a data type.
import { type DataType, isFloat, limitsOf, toSample } from "../data-type.js";
import { add, clamp, floor, mul, sub, trunc } from "./arithmetic.js";
import { whereValid } from "./conditions.js";
import {
  type Bitwise,
  type Expression,
  fitsFloat32,
  type InnerOperation,
  type Limits,
  NO_DATA,
  type Operation,
  type Term,
  term,
  toExpression,
  type Value,
} from "./expression.js";

export function isNarrow(type: DataType): boolean {
  return type === "float32" || fitsFloat32(limitsOf(type));
}

/** A term whose values are all samples of a type. */
export function sampleTerm(
  operation: Operation | InnerOperation,
  operands: readonly Term[],
  type: DataType,
): Expression {
  return term(operation, operands, isNarrow(type), isFloat(type) ? undefined : limitsOf(type));
}

/** The samples of one of the kernel's inputs. */
export function load(input: number, type: DataType): Expression {
  return sampleTerm({ op: "load", input, type }, [], type);
}

/** The sample at a whole index in one of the kernel's inputs. Beyond the input it is an arbitrary one. */
export function pick(input: number, index: Expression, type: DataType): Expression {
  return sampleTerm({ op: "pick", input, type }, [index], type);
}

/** A constant, rounded to a type. Beside samples of that type it is cheaper than `constant`. NaN stays NaN. */
export function sample(value: number, type: DataType): Expression {
  return sampleTerm({ op: "constant", value: Number.isNaN(value) ? value : toSample(type, value) }, [], type);
}

/** Done in float32, these give just what rounding the float64 result gives. */
export const SAME_IN_FLOAT32: ReadonlySet<string> = new Set(["add", "sub", "mul", "div", "sqrt"]);

function toFloat32(value: Expression): Expression {
  if (value.narrow) return value;
  const whole = fitsFloat32(value.whole) ? value.whole : undefined;
  const isSame = SAME_IN_FLOAT32.has(value.op) && value.operands.every(({ narrow }) => narrow);
  return isSame ? { ...value, narrow: true, whole } : term({ op: "toFloat32" }, [value], true, whole);
}

function isWithin({ whole }: Expression, [min, max]: Limits): boolean {
  return whole !== undefined && whole[0] >= min && whole[1] <= max;
}

/** Takes whole numbers other than -0. */
function saturate(value: Expression, type: DataType): Expression {
  const limits = limitsOf(type);
  const clamped = isWithin(value, limits) ? value : { ...clamp(value, ...limits), whole: limits };
  return isNarrow(type) ? toFloat32(clamped) : clamped;
}

/** The nearest sample of a type: integers round half up and clamp. No-data stays no-data. */
export function cast(given: Value, type: DataType): Expression {
  const value = toExpression(given);
  if (value === NO_DATA || type === "float64") return value;
  if (type === "float32") return toFloat32(value);
  return saturate(value.whole ? value : floor(add(value, 0.5)), type);
}

/** As `cast`, but integers round towards zero. */
export function truncate(given: Value, type: DataType): Expression {
  const value = toExpression(given);
  if (value === NO_DATA || value.whole || isFloat(type)) return cast(value, type);
  // Adding 0 turns -0 into 0.
  return saturate({ ...add(trunc(value), 0), narrow: value.narrow }, type);
}

/** The low bits of a whole number, as an integer type holds them. */
export function wrap(value: Value, type: DataType): Expression {
  const [min, max] = limitsOf(type);
  const period = max - min + 1;
  return cast(sub(value, mul(floor(mul(sub(value, min), 1 / period)), period)), type);
}

/** Combines the bits of two whole numbers, each cast to the integer type first. */
export function bitwise(gate: Bitwise, first: Value, second: Value, type: DataType): Expression {
  const operands = [cast(first, type), cast(second, type)];
  return whereValid(operands, sampleTerm({ op: "bitwise", gate, type }, operands, type));
}
