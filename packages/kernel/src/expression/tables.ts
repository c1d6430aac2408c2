import { type DataType, toSample } from "../data-type.js";
import { and, ge, le, lt, select, whereValid } from "./conditions.js";
import { type Condition, type Expression, NO_DATA, term, toExpression, type Value } from "./expression.js";
import { isNarrow, sample, sampleTerm } from "./samples.js";

/** Counts below this are exact in float32. */
const LONGEST_NARROW = 2 ** 24;

const countType = (length: number): DataType => (length < LONGEST_NARROW ? "float32" : "float64");

/** The entry at a whole-number index, as a sample of the type. A NaN entry, or an index beyond the table, is no-data. */
export function lookup(entries: ArrayLike<number>, index: Value, type: DataType): Expression {
  if (toExpression(index) === NO_DATA) return NO_DATA;
  const table = new (isNarrow(type) ? Float32Array : Float64Array)(entries.length + 1).fill(Number.NaN);
  for (let i = 0; i < entries.length; i++) if (!Number.isNaN(entries[i])) table[i] = toSample(type, entries[i]);
  const end = sample(entries.length, countType(entries.length));
  return sampleTerm({ op: "gather", table }, [select(and(ge(index, 0), lt(index, end)), index, end)], type);
}

const FLOAT = new Float32Array(1);
const FLOAT_BITS = new Int32Array(FLOAT.buffer);

/** The least float32 that is not below a value. A float32 reaches the one exactly when it reaches the other. */
function ceilToFloat32(value: number): number {
  FLOAT[0] = value;
  if (FLOAT[0] < value) FLOAT_BITS[0] += value > 0 ? 1 : -1;
  return FLOAT[0];
}

/** Whether a value lies from `low` to `high`, both included. The bounds are constants, and cost no precision or speed. */
export function within(given: Value, low: number, high: number): Condition {
  const value = toExpression(given);
  const [from, to] = value.narrow ? [ceilToFloat32(low), -ceilToFloat32(-high)] : [low, high];
  const type = value.narrow ? "float32" : "float64";
  return and(ge(value, sample(from, type)), le(value, sample(to, type)));
}

/** How many of the ascending breaks are at or below a value, in logarithmic time. */
export function search(breaks: ArrayLike<number>, given: Value): Expression {
  const value = toExpression(given);
  const table = value.narrow ? Float32Array.from(breaks, ceilToFloat32) : Float64Array.from(breaks);
  const narrow = countType(breaks.length) === "float32";
  return whereValid([value], term({ op: "search", table }, [value], narrow));
}
