// Converting numbers takes most of the time of JSON.parse on geometry. These are the same doubles, found sooner.
import { Char } from "./tokens.js";

const DIGITS_IN_INT32 = 9;
/** Those that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** Twice the most that rounding moves a number below 1. */
const FRACTION_ERROR = 2 ** -53;

function endOfDigits(text: string, start: number): number {
  let at = start;
  while ((text.charCodeAt(at) - Char.Zero) >>> 0 < 10) at++;
  return at;
}

/** The double nearest to `whole + fraction / 10^places`, or NaN where plain arithmetic cannot be sure of it. */
function nearestDouble(whole: number, fraction: number, places: number): number {
  if (places >= POWERS_OF_TEN.length || fraction > Number.MAX_SAFE_INTEGER) return Number.NaN;
  const scale = POWERS_OF_TEN[places];
  const digits = whole * scale + fraction;
  // One division of exact operands rounds correctly (Clinger, 1990).
  if (digits <= Number.MAX_SAFE_INTEGER) return digits / scale;
  // This rounds twice. `lost` is exactly what the second time dropped (Dekker, 1971), and the first is bounded.
  const part = fraction / scale;
  const sum = whole + part;
  const lost = part - (sum - whole);
  return sum + (lost + FRACTION_ERROR) === sum && sum + (lost - FRACTION_ERROR) === sum ? sum : Number.NaN;
}

/**
 * Reads the JSON number at `start` into `numbers[index]`, and gives its end. If there is none, or it is too large for
 * a double, it gives the complement (`~`) of where it gave up.
 */
export function readDecimal(text: string, start: number, numbers: Float64Array, index: number): number {
  const isNegative = text.charCodeAt(start) === Char.Minus;
  const first = isNegative ? start + 1 : start;
  let at = first;
  let whole = 0;
  let digit = text.charCodeAt(at) - Char.Zero;
  for (; digit >>> 0 < 10; digit = text.charCodeAt(++at) - Char.Zero) whole = (Math.imul(whole, 10) + digit) | 0;
  if (at === first || (at > first + 1 && text.charCodeAt(first) === Char.Zero)) return ~at;
  let value = at - first > DIGITS_IN_INT32 ? Number.NaN : whole;

  if (digit === Char.Point - Char.Zero) {
    const point = at++;
    const headEnd = at + DIGITS_IN_INT32;
    let head = 0;
    digit = text.charCodeAt(at) - Char.Zero;
    for (; digit >>> 0 < 10 && at < headEnd; digit = text.charCodeAt(++at) - Char.Zero)
      head = (Math.imul(head, 10) + digit) | 0;
    let fraction = head;
    for (; digit >>> 0 < 10; digit = text.charCodeAt(++at) - Char.Zero) fraction = 10 * fraction + digit;
    if (at === point + 1) return ~at;
    value = nearestDouble(value, fraction, at - point - 1);
  }
  if (digit === Char.SmallE - Char.Zero || digit === Char.CapitalE - Char.Zero) {
    const sign = text.charCodeAt(at + 1);
    const exponent = sign === Char.Plus || sign === Char.Minus ? at + 2 : at + 1;
    at = endOfDigits(text, exponent);
    if (at === exponent) return ~at;
    value = Number.NaN;
  }
  if (Number.isNaN(value)) value = Number(text.slice(first, at));
  numbers[index] = isNegative ? -value : value;
  return Number.isFinite(value) ? at : ~at;
}
