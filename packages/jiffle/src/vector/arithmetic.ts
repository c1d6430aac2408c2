// The primitives as pixel expressions. Each gives the very bits that its JavaScript twin does.
import { type Condition, type Expression, px, type Value } from "@rastergraph/kernel";
import { applyPrimitive, PRIMITIVES, type Primitive, TOLERANCE } from "../compile/primitives.js";

/** Whole numbers need no tolerance, and without it they are compared four at a time. */
function isApart(a: Expression, b: Expression): Condition {
  return a.whole && b.whole ? px.gt(px.abs(px.sub(a, b)), 0) : px.ge(px.abs(px.sub(a, b)), TOLERANCE);
}

function exceeds(a: Expression, b: Expression): Condition {
  return a.whole && b.whole ? px.gt(a, b) : px.ge(px.sub(a, b), TOLERANCE);
}

export function isTrue(value: Expression): Condition {
  return value.whole ? px.gt(px.abs(value), 0) : px.ge(px.abs(value), TOLERANCE);
}

const oneIf = (holds: Condition): Expression => px.select(holds, 1, 0);

/** For those missing here, JavaScript is called lane by lane. */
const EXPRESSIONS: Partial<Record<Primitive, (a: Expression, b: Expression) => Expression>> = {
  copy: (a) => a,
  negate: px.neg,
  add: px.add,
  subtract: px.sub,
  multiply: px.mul,
  divide: px.div,
  min: px.min,
  max: px.max,
  abs: px.abs,
  sqrt: px.sqrt,
  floor: px.floor,
  ceil: px.ceil,
  trunc: px.trunc,
  rint: px.nearest,
  round: (a) => px.sub(px.ceil(a), oneIf(px.gt(px.sub(px.ceil(a), 0.5), a))),
  whole: (a) => px.select(px.isNoData(a), 0, px.add(px.trunc(a), 0)),
  greater: (a, b) => px.whereValid([a, b], oneIf(exceeds(a, b))),
  differs: (a, b) => px.whereValid([a, b], oneIf(isApart(a, b))),
  isNull: (a) => oneIf(px.isNoData(a)),
};

/** Plain numbers give a plain number. */
export function expressPrimitive(primitive: Primitive, a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") return applyPrimitive(primitive, a, b);
  const apply = PRIMITIVES[primitive];
  const own = EXPRESSIONS[primitive]?.(px.literal(a), px.literal(b));
  return own ?? px.call(`Jiffle's ${primitive}`, apply, ...[a, b].slice(0, apply.length));
}
