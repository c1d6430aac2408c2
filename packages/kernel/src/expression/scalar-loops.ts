// One small loop for each operation, so that the JavaScript engine compiles each with its arithmetic inline.
// Conditions are 1 and 0.
import { type DataType, limitsOf, roundHalfToEven } from "../data-type.js";
import type { Binary, Bitwise, Comparison, Table, Unary } from "./expression.js";

type Register = Float64Array;
type Loop = (n: number, out: Register, a: Register, b: Register, c: Register) => void;

// biome-ignore format: a table reads best with one line for each operation
export const LOOPS: Record<Unary | Binary | Comparison | "both" | "either" | "not" | "select" | "toFloat32", Loop> = {
  neg: (n, out, a) => { for (let i = 0; i < n; i++) out[i] = -a[i]; },
  abs: (n, out, a) => { for (let i = 0; i < n; i++) out[i] = Math.abs(a[i]); },
  sqrt: (n, out, a) => { for (let i = 0; i < n; i++) out[i] = Math.sqrt(a[i]); },
  floor: (n, out, a) => { for (let i = 0; i < n; i++) out[i] = Math.floor(a[i]); },
  ceil: (n, out, a) => { for (let i = 0; i < n; i++) out[i] = Math.ceil(a[i]); },
  trunc: (n, out, a) => { for (let i = 0; i < n; i++) out[i] = Math.trunc(a[i]); },
  nearest: (n, out, a) => { for (let i = 0; i < n; i++) out[i] = roundHalfToEven(a[i]); },
  toFloat32: (n, out, a) => { for (let i = 0; i < n; i++) out[i] = Math.fround(a[i]); },
  add: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] + b[i]; },
  sub: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] - b[i]; },
  mul: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] * b[i]; },
  div: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] / b[i]; },
  min: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = Math.min(a[i], b[i]); },
  max: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = Math.max(a[i], b[i]); },
  // biome-ignore lint/complexity/useMathMinMax: differs for NaN and -0
  pmin: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = b[i] < a[i] ? b[i] : a[i]; },
  // biome-ignore lint/complexity/useMathMinMax: differs for NaN and -0
  pmax: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = b[i] > a[i] ? b[i] : a[i]; },
  eq: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = Number(a[i] === b[i]); },
  ne: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = Number(a[i] !== b[i]); },
  lt: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = Number(a[i] < b[i]); },
  le: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = Number(a[i] <= b[i]); },
  gt: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = Number(a[i] > b[i]); },
  ge: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = Number(a[i] >= b[i]); },
  both: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] * b[i]; },
  either: (n, out, a, b) => { for (let i = 0; i < n; i++) out[i] = a[i] | b[i]; },
  not: (n, out, a) => { for (let i = 0; i < n; i++) out[i] = 1 - a[i]; },
  select: (n, out, test, a, b) => { for (let i = 0; i < n; i++) out[i] = test[i] !== 0 ? a[i] : b[i]; },
};

export function combineBits(n: number, out: Register, a: Register, b: Register, gate: Bitwise, type: DataType): void {
  const isUnsigned = limitsOf(type)[0] === 0;
  for (let i = 0; i < n; i++) {
    const bits = gate === "and" ? a[i] & b[i] : gate === "or" ? a[i] | b[i] : a[i] ^ b[i];
    out[i] = isUnsigned ? bits >>> 0 : bits;
  }
}

export function gather(n: number, out: Register, indices: Register, table: Table): void {
  const last = table.length - 1;
  for (let i = 0; i < n; i++) out[i] = table[indices[i] >= 0 && indices[i] < last ? indices[i] | 0 : last];
}

export function search(n: number, out: Register, values: Register, breaks: Table): void {
  for (let i = 0; i < n; i++) {
    let passed = 0;
    for (let left = breaks.length; left > 0; left >>= 1) {
      const half = (left + 1) >> 1;
      passed += half & -Number(breaks[passed + half - 1] <= values[i]);
    }
    out[i] = passed;
  }
}

export function callEach(
  n: number,
  out: Register,
  operands: readonly Register[],
  apply: (...values: number[]) => number,
): void {
  const [a, b] = operands;
  if (operands.length === 1) for (let i = 0; i < n; i++) out[i] = apply(a[i]);
  else if (operands.length === 2) for (let i = 0; i < n; i++) out[i] = apply(a[i], b[i]);
  else for (let i = 0; i < n; i++) out[i] = apply(...operands.map((operand) => operand[i]));
}
