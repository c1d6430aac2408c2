import { describeValue } from "@rastergraph/core";
import type { PathStore } from "@rastergraph/geometry";
import { END_MARK, TextProblem } from "./tokens.js";
import { ValueReader } from "./value-reader.js";

/** A JSON value, and how many characters into the file it starts. */
export interface PlacedValue {
  readonly value: unknown;
  readonly start: number;
}

/** With room to spare below the longest string of V8. */
const LONGEST_MEMBER = 5e8;
const LONGEST_TITLE = 2 ** 20;
const LONGEST_QUOTATION = 80;

/** Blanks, commas, byte-order marks of joined files, RFC 8142's record separator and the end mark of DOS. */
const isBetweenValues = (character: string): boolean => ",\u001a\u001e".includes(character) || character.trim() === "";

/**
 * Lines above the first brace are a title or a comment, unless they could be the end of a feature that was cut.
 * Undefined if the text does not tell yet.
 */
function lengthOfTitle(text: string): number | undefined {
  const first = text.search(/[{}[\]]|":/);
  if (first < 0) return undefined;
  return text[first] === "{" ? Math.max(text.lastIndexOf("\n", first), text.lastIndexOf("\r", first)) + 1 : 0;
}

/** Finds the lists and objects that follow each other in a text, which it is given piece by piece. */
export class ValueSequence {
  /** Of the latest value, in characters into the file. */
  valueStart = 0;

  readonly #values: PlacedValue[] = [];
  readonly #reader: ValueReader;
  /** The text that is not read yet, which starts at `#offset`. */
  #waiting: string[] = [];
  #waitingLength = 0;
  #offset = 0;
  #neededLength = 0;

  constructor(store: PathStore | undefined) {
    this.#reader = new ValueReader(store);
  }

  add(piece: string): void {
    this.#waiting.push(piece);
    this.#waitingLength += piece.length;
    if (this.#waitingLength >= this.#neededLength) this.#readWaiting(false);
  }

  finish(): PlacedValue[] {
    this.#readWaiting(true);
    if (this.#reader.isWithinValue) throw new TextProblem(this.valueStart, "the JSON that starts here is cut short");
    return this.#values;
  }

  #readWaiting(isLast: boolean): void {
    if (this.#waitingLength > LONGEST_MEMBER) {
      throw new TextProblem(this.#offset, "the member that starts here is too long, or never ends", "LIMIT_EXCEEDED");
    }
    const text = [...this.#waiting, END_MARK].join("");
    const title = this.#offset === 0 ? lengthOfTitle(text) : 0;
    const mayBeTitle = title === undefined && !isLast && text.length < LONGEST_TITLE;
    const end = mayBeTitle ? 0 : this.#read(text, title ?? 0, isLast);
    this.#offset += end;
    this.#waiting = [text.slice(end, -END_MARK.length)];
    this.#waitingLength = this.#waiting[0].length;
    // What was cut is read again from its start, so to try with every piece would take quadratic time.
    this.#neededLength = Math.min(2 * this.#waitingLength, LONGEST_MEMBER + 1);
  }

  #read(text: string, start: number, isLast: boolean): number {
    const reader = this.#reader;
    const length = text.length - END_MARK.length;
    let at = start;
    for (;;) {
      if (!reader.isWithinValue) {
        while (at < length && isBetweenValues(text[at])) at++;
        if (at === length) return at;
        this.valueStart = this.#offset + at;
        if (text[at] !== "{" && text[at] !== "[") {
          if (!isLast && at + LONGEST_QUOTATION > length) return at;
          this.#refuse(text.slice(at, Math.min(length, at + LONGEST_QUOTATION)));
        }
      }
      at = reader.read(text, at, this.#offset);
      if (reader.isWithinValue) return at;
      this.#values.push({ value: reader.value, start: this.valueStart });
    }
  }

  #refuse(found: string): never {
    const expected = this.valueStart === 0 ? "GeoJSON, a Shapefile, a GeoPackage or FlatGeobuf" : "GeoJSON";
    throw new TextProblem(this.valueStart, `expected ${expected}; found ${describeValue(found.split(/[\r\n]/)[0])}`);
  }
}
