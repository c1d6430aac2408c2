import { bytesOf } from "@rastergraph/kernel";
import { dataTypeFor } from "../blocks/block-format.js";
import type { Decode } from "../blocks/codecs.js";
import { parsePrintedNumber } from "../raster/numbers.js";

const [PLUS, COMMA, MINUS, POINT, ZERO] = [..."+,-.0"].map((character) => character.charCodeAt(0));
const [TAB, CARRIAGE_RETURN, END_OF_DOS_FILE, SPACE] = [9, 13, 26, 32];
/** With no more digits, the digits as an integer and the power of ten are both exact, and so is their quotient. */
const MOST_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MOST_EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
/** The largest double, printed in full, has 309 digits. */
const LONGEST_WORD = 400;

export function isBlank(byte: number): boolean {
  return byte === SPACE || (byte >= TAB && byte <= CARRIAGE_RETURN) || byte === END_OF_DOS_FILE;
}

/** Reads the words of some ASCII text as numbers. */
export class NumberScanner {
  /** Where the last word starts and ends. */
  start = 0;
  end = 0;
  /** Undefined if the word is no number. */
  value: number | undefined;
  /** It has a fraction or an exponent, be that only ".0". */
  isDecimal = false;

  constructor(private readonly bytes: Uint8Array) {}

  get word(): string {
    let word = "";
    for (let at = this.start; at < Math.min(this.end, this.start + LONGEST_WORD); at++)
      word += String.fromCharCode(this.bytes[at]);
    return word;
  }

  /** False at the end of the text, where the word is empty. */
  next(): boolean {
    const { bytes } = this;
    let at = this.end;
    while (at < bytes.length && isBlank(bytes[at])) at++;
    this.start = at;
    this.end = at;
    if (at === bytes.length) return false;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
    let integer = 0;
    let digits = 0;
    let beforePoint = -1;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        integer = 10 * integer + digit;
        digits++;
      } else if (beforePoint < 0 && (bytes[at] === POINT || bytes[at] === COMMA)) beforePoint = digits;
      else break;
    }
    const plainEnd = at;
    while (at < bytes.length && !isBlank(bytes[at])) at++;
    this.end = at;
    this.isDecimal = beforePoint >= 0 || at > plainEnd;
    if (at === plainEnd && digits > 0 && digits <= MOST_EXACT_DIGITS) {
      this.value = (sign * integer) / POWERS_OF_TEN[beforePoint < 0 ? 0 : digits - beforePoint];
    } else this.value = at - this.start > LONGEST_WORD ? undefined : parsePrintedNumber(this.word);
    return true;
  }
}

/** The words were checked when the file was opened. */
export const decodeNumbers: Decode = (encoded, { format, rows }, scratch) => {
  const samples = scratch.allocate(dataTypeFor(format), rows * format.width);
  const scanner = new NumberScanner(encoded);
  let count = 0;
  while (count < samples.length && scanner.next() && scanner.value !== undefined) samples[count++] = scanner.value;
  return bytesOf(samples.subarray(0, count));
};
