import { spanOf } from "./arithmetic.js";
import {
  type Comparison,
  type Condition,
  type Expression,
  type Failure,
  NO_DATA,
  type Term,
  term,
  toExpression,
  type Value,
} from "./expression.js";

function condition(op: Comparison | "both" | "either" | "not", operands: readonly Term[]): Condition {
  return { op, kind: "condition", operands, narrow: true };
}

/** As in JavaScript, only `ne` holds for NaN. */
function comparison(op: Comparison): (a: Value, b: Value) => Condition {
  return (a, b) => {
    const operands = [toExpression(a), toExpression(b)];
    return operands.includes(NO_DATA) ? op === "ne" : condition(op, operands);
  };
}

export const eq = comparison("eq");
export const ne = comparison("ne");
export const lt = comparison("lt");
export const le = comparison("le");
export const gt = comparison("gt");
export const ge = comparison("ge");

export function isNoData(value: Value): Condition {
  return ne(value, value);
}

export function and(a: Condition, b: Condition): Condition {
  if (typeof a === "boolean") return a && b;
  return typeof b === "boolean" ? b && a : condition("both", [a, b]);
}

export function or(a: Condition, b: Condition): Condition {
  if (typeof a === "boolean") return a || b;
  return typeof b === "boolean" ? b || a : condition("either", [a, b]);
}

export function not(a: Condition): Condition {
  return typeof a === "boolean" ? !a : condition("not", [a]);
}

/** Both values are computed. The one that is not picked has no effect, even if it is NaN. */
export function select(test: Condition, ifTrue: Value, ifFalse: Value): Expression {
  const [a, b] = [toExpression(ifTrue), toExpression(ifFalse)];
  if (typeof test === "boolean" || a === b) return test ? a : b;
  return term({ op: "select" }, [test, a, b], a.narrow && b.narrow, a.whole && b.whole && spanOf(a.whole, b.whole));
}

const KEEP_NAN = new Set("neg abs sqrt floor ceil trunc nearest toFloat32 add sub mul div min max".split(" "));
const KEEP_FIRST_NAN = new Set(["pmin", "pmax", "guard"]);

/** The search is only a saving, so it may give up. */
const MOST_TERMS_SEARCHED = 1024;

/** The values whose NaN is not sure to reach the result by itself. */
function mayBeLost(values: readonly Expression[], result: Term): Expression[] {
  const sought = new Set<Term>(values);
  const reached = new Set([result]);
  for (const each of reached) {
    if (sought.has(each) || reached.size > MOST_TERMS_SEARCHED) continue;
    const kept = KEEP_NAN.has(each.op) ? each.operands.length : Number(KEEP_FIRST_NAN.has(each.op));
    for (const operand of each.operands.slice(0, kept)) reached.add(operand);
  }
  return [...new Set(values)].filter((value) => !reached.has(value));
}

/** The result, or no-data where any of the values is. For results that would otherwise lose a NaN. */
export function whereValid(values: readonly Value[], result: Value): Expression {
  const atRisk = mayBeLost(values.map(toExpression), toExpression(result));
  return select(atRisk.map(isNoData).reduce(or, false), NO_DATA, result);
}

/** The result, unless `fails` holds at some pixel: then the kernel throws, and `fail` sees the watched values there. */
export function guard(result: Value, fails: Condition, watched: readonly Value[], fail: Failure): Expression {
  const value = toExpression(result);
  if (fails === false) return value;
  const test = fails === true ? (eq(0, 0) as Term) : fails;
  return term({ op: "guard", fail }, [value, test, ...watched.map(toExpression)], value.narrow, value.whole);
}
