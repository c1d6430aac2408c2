import { describeValue, determinantOf, fromGeoTransform, type GeoTransform } from "@rastergraph/core";
import { refuseDamage } from "./refusals.js";

const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;

/** A number as C and Fortran print it in any locale, with their spellings of NaN and infinity. Undefined if it is none. */
export function parsePrintedNumber(text: string): number | undefined {
  if (DECIMAL.test(text)) {
    // Printed with 15 digits, the largest double rounds to beyond itself.
    const value = Number(text.replace(",", ".").replace(/d/i, "e"));
    return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));
  }
  if (/^[+-]?([qs]?nan(\(\w*\))?|1[.,]#([qs]nan|ind)0*)$/i.test(text)) return Number.NaN;
  if (!/^[+-]?(inf(inity)?|1[.,]#inf0*)$/i.test(text)) return undefined;
  return text.startsWith("-") ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
}

/** `what` is the number's place in the file, for the message. */
export function readNumber(name: string, what: string, text: string): number {
  return (
    parsePrintedNumber(text.trim()) ?? refuseDamage(name, `${what} is ${describeValue(text)}, which is not a number`)
  );
}

export function isUsableTransform(transform: GeoTransform): boolean {
  return transform.every(Number.isFinite) && determinantOf(fromGeoTransform(transform)) !== 0;
}

/** For files that place the centre of the first pixel, and not its outer corner. */
export function centreToCorner([x, a, b, y, c, d]: GeoTransform): GeoTransform {
  return [x - (a * 0.5 + b * 0.5), a, b, y - (c * 0.5 + d * 0.5), c, d];
}
