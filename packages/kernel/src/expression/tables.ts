import { type DataType, toSample } from "../data-type.js";
import { constant, floor } from "./arithmetic.js";
import { and, ge, le, lt, select, whereValid } from "./conditions.js";
import { type Condition, type Expression, NO_DATA, term, toExpression, type Value } from "./expression.js";
import { cast, isNarrow, sample, sampleTerm } from "./samples.js";

/** SIMD turns float32 lanes into counts and indices cheaply below this. */
const LONGEST_NARROW = 2 ** 22;

/** The entry at an index, rounded down, as a sample of the type. A NaN entry, or an index beyond the table, is no-data. */
export function lookup(entries: ArrayLike<number>, given: Value, type: DataType): Expression {
  const value = toExpression(given);
  if (value === NO_DATA) return NO_DATA;
  const table = new (isNarrow(type) ? Float32Array : Float64Array)(entries.length + 1).fill(Number.NaN);
  for (let i = 0; i < entries.length; i++) if (!Number.isNaN(entries[i])) table[i] = toSample(type, entries[i]);
  const index = value.whole ? value : floor(value);
  if (table.length < LONGEST_NARROW) return sampleTerm({ op: "gather", table, type }, [cast(index, "float32")], type);
  const end = constant(entries.length);
  return sampleTerm({ op: "gather", table, type }, [select(and(ge(index, 0), lt(index, end)), index, end)], type);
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
  const narrow = breaks.length < LONGEST_NARROW;
  return whereValid([value], term({ op: "search", table }, [value], narrow, [0, narrow ? LONGEST_NARROW : 2 ** 32]));
}
