// The operators and functions of the language, in terms of primitives.
import { type Emitter, isList, type List, type Value } from "./emitter.js";
import type { Primitive } from "./primitives.js";
import { Given, LIST_STATISTICS, type ListStatistic, type Register } from "./program.js";

type Scalars = (code: Emitter, a: Register, b: Register) => Register;

const primitive =
  (name: Primitive): Scalars =>
  (code, a, b) =>
    code.compute(name, a, b);

/** 1 or 0, and NaN for NaN. So the logical operators are arithmetic, which passes NaN on. */
export function truth(code: Emitter, value: Register): Register {
  return code.compute("differs", value, code.constant(0));
}

function opposite(code: Emitter, truthValue: Register): Register {
  return code.compute("subtract", code.constant(1), truthValue);
}

export function not(code: Emitter, value: Register): Register {
  return opposite(code, truth(code, value));
}

export const BINARY_OPERATORS: Readonly<Record<string, Scalars>> = {
  "+": primitive("add"),
  "-": primitive("subtract"),
  "*": primitive("multiply"),
  "/": primitive("divide"),
  "%": primitive("remainder"),
  "^": (code, a, b) => (code.constants.get(b) === 2 ? code.compute("multiply", a, a) : code.compute("power", a, b)),
  ">": primitive("greater"),
  "<": (code, a, b) => code.compute("greater", b, a),
  ">=": (code, a, b) => opposite(code, code.compute("greater", b, a)),
  "<=": (code, a, b) => opposite(code, code.compute("greater", a, b)),
  "!=": primitive("differs"),
  "==": (code, a, b) => opposite(code, code.compute("differs", a, b)),
  "&&": (code, a, b) => code.compute("multiply", truth(code, a), truth(code, b)),
  "||": (code, a, b) => code.compute("max", truth(code, a), truth(code, b)),
  "^|": (code, a, b) => code.compute("differs", truth(code, a), truth(code, b)),
};

export interface Overload {
  /** Such as "list, number". */
  readonly takes: string;
  readonly compile: (code: Emitter, operands: readonly Value[], at: number) => Value;
}

const overloads = new Map<string, Overload[]>();
export const FUNCTIONS: ReadonlyMap<string, readonly Overload[]> = overloads;

function define(name: string, takes: string, compile: Overload["compile"]): void {
  overloads.set(name, [...(overloads.get(name) ?? []), { takes, compile }]);
}

function defineScalar(name: string, count: 0 | 1 | 2, compile: Scalars): void {
  const takes = Array(count).fill("number").join(", ");
  define(name, takes, (code, [a, b]) => compile(code, a as Register, b as Register));
}

const UNARY = ["abs", "sqrt", "exp", "log", "floor", "ceil", "round", "rint"] as const;
const TRIGONOMETRIC = ["sin", "cos", "tan", "asin", "acos", "atan"] as const;
for (const name of [...UNARY, ...TRIGONOMETRIC]) defineScalar(name, 1, primitive(name));
for (const name of ["min", "max", "atan2"] as const) defineScalar(name, 2, primitive(name));
defineScalar("IEEERemainder", 2, primitive("ieeeRemainder"));
defineScalar("log", 2, (code, v, base) => code.compute("divide", code.compute("log", v), code.compute("log", base)));
defineScalar("degToRad", 1, (code, degrees) =>
  code.compute("divide", code.compute("multiply", code.constant(Math.PI), degrees), code.constant(180)),
);
defineScalar("radToDeg", 1, (code, radians) =>
  code.compute("multiply", code.compute("divide", radians, code.constant(Math.PI)), code.constant(180)),
);
defineScalar("round", 2, (code, value, multiple) => {
  const step = code.compute("trunc", code.compute("add", multiple, code.constant(0.5)));
  return code.compute("multiply", code.compute("round", code.compute("divide", value, step)), step);
});
defineScalar("sign", 1, (code, value) => {
  const zero = code.constant(0);
  return code.compute("subtract", code.compute("greater", value, zero), code.compute("greater", zero, value));
});
defineScalar("isnan", 1, primitive("isNull"));
defineScalar("isnull", 1, primitive("isNull"));
defineScalar("isinf", 1, (code, value) =>
  BINARY_OPERATORS["=="](code, code.compute("abs", value), code.constant(Number.POSITIVE_INFINITY)),
);

const OPERATOR_NAMES = { AND: "&&", OR: "||", XOR: "^|", GT: ">", GE: ">=", LT: "<", LE: "<=", EQ: "==", NE: "!=" };
for (const [name, operator] of Object.entries(OPERATOR_NAMES)) defineScalar(name, 2, BINARY_OPERATORS[operator]);
defineScalar("NOT", 1, not);

defineScalar("rand", 1, (code, limit) => code.compute("multiply", code.random(), limit));
define("randInt", "number", (code, operands, at) => {
  const found = operands[0] as Register;
  const limit = code.compute("whole", found);
  code.when(code.compute("greater", code.constant(1), limit), () =>
    code.emit({ kind: "fail", problem: "randInt needs a bound of at least 1", found, at }),
  );
  return code.compute("floor", code.compute("multiply", code.random(), limit));
});

const GIVEN = {
  x: Given.X,
  y: Given.Y,
  xmin: Given.MinX,
  ymin: Given.MinY,
  width: Given.Width,
  height: Given.Height,
  xres: Given.XRes,
  yres: Given.YRes,
  size: Given.Size,
};
for (const [name, register] of Object.entries(GIVEN)) defineScalar(name, 0, () => register);
defineScalar("xmax", 0, (code) => code.compute("add", Given.MinX, Given.Width));
defineScalar("ymax", 0, (code) => code.compute("add", Given.MinY, Given.Height));

function measure(code: Emitter, statistic: ListStatistic, { list }: List): Register {
  const to = code.register();
  code.emit({ kind: "statistic", to, list, statistic });
  return to;
}

for (const name of LIST_STATISTICS) define(name, "list", (code, [list]) => measure(code, name, list as List));
define("sdev", "list", (code, [list]) => code.compute("sqrt", measure(code, "variance", list as List)));

/** A new list of numbers, and of the items of lists. */
export function joinIntoList(code: Emitter, parts: readonly Value[], at: number): List {
  const { list } = code.newList();
  for (const value of parts) {
    if (isList(value)) code.emit({ kind: "extend", list, other: value.list, at });
    else code.emit({ kind: "append", list, value, isShared: false, at });
  }
  return { list };
}

for (const takes of ["list, list", "list, number", "number, list"]) define("concat", takes, joinIntoList);
