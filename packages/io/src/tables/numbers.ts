export type DecimalMark = "." | ",";

/** Spaces and apostrophes group thousands under either decimal mark, and so does the other mark. */
function patternFor(mark: DecimalMark): RegExp {
  const group = `[${mark === "." ? "," : "."} '\u2019\u00a0\u202f]`;
  const whole = `(\\d+|[1-9]\\d{0,2}(?:${group}\\d{3})+)`;
  return new RegExp(`^([+-]?)(?=[${mark}]?\\d)${whole}?(?:[${mark}](\\d*))?(e[+-]?\\d+)?$`, "i");
}

const PATTERNS = { ".": patternFor("."), ",": patternFor(",") };
const LONGEST_NUMBER = 400;

/** Undefined for what is not a number under this mark. */
export function parseNumber(cell: string, mark: DecimalMark): number | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  // Word processors turn a minus into a dash.
  const text = cell.trim().replace(/[\u2212\u2013]/g, "-");
  if (/^[+-]?(inf|infinity|\u221e)$/i.test(text)) return (text[0] === "-" ? -1 : 1) * Number.POSITIVE_INFINITY;
  if (/^nan$/i.test(text)) return Number.NaN;
  const match = PATTERNS[mark].exec(text);
  if (!match) return undefined;
  const [, sign, whole = "0", fraction = "", exponent = ""] = match;
  return Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}${exponent}`);
}

export function isNumber(cell: string): boolean {
  return parseNumber(cell, ".") !== undefined || parseNumber(cell, ",") !== undefined;
}

/** The mark that a cell proves, by being a number under that one alone. "1,234" proves nothing. */
export function markShownBy(cell: string): DecimalMark | undefined {
  const [withPoint, withComma] = [parseNumber(cell, "."), parseNumber(cell, ",")];
  if ((withPoint === undefined) === (withComma === undefined)) return undefined;
  return withPoint === undefined ? "," : ".";
}
