// Fax coding (ITU-T T.4 and T.6). A row is the list of the columns at which its colour changes, starting from white.

import type { Decode } from "../../blocks/codecs.js";
import { HORIZONTAL, LONGEST_CODE, MODE_TABLE, NO_SHIFT, PASS, RUN_TABLES } from "./ccitt-codes.js";

const TWO_DIMENSIONAL = 1;
const END_OF_LINE_ZEROS = 11;

function fail(): never {
  throw new Error("its CCITT data is invalid or cut short");
}

class CodeReader {
  position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  #peek(bits: number): number {
    const { bytes, position } = this;
    const at = position >>> 3;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8);
    return (word << (position & 7)) >>> (32 - bits);
  }

  #skip(bits: number): void {
    this.position += bits;
    if (this.position > 8 * this.bytes.length) fail();
  }

  bit(): number {
    const bit = this.#peek(1);
    this.#skip(1);
    return bit;
  }

  code(table: Uint16Array): number {
    const entry = table[this.#peek(LONGEST_CODE)] || fail();
    this.#skip(entry & 15);
    return entry >> 4;
  }

  /** Any multiples of 64, then the rest. */
  run(colour: number): number {
    for (let length = 0; ; ) {
      const place = this.code(RUN_TABLES[colour]);
      if (place < 64) return length + place;
      length += 64 * (place - 63);
    }
  }

  skipEndOfLine(): void {
    if (this.#peek(END_OF_LINE_ZEROS) === 0) while (this.bit() === 0);
  }
}

/** A run of no pixels cancels the change before it. */
function addChange(changes: number[], column: number, width: number): void {
  const last = changes.at(-1);
  if (column > width || column < (last ?? 0)) fail();
  if (column === last) changes.pop();
  else changes.push(column);
}

function readRuns(reader: CodeReader, width: number): number[] {
  const changes: number[] = [];
  for (let column = 0; column < width; ) {
    column += reader.run(changes.length % 2);
    addChange(changes, column, width);
  }
  return changes;
}

function readAgainst(reader: CodeReader, above: readonly number[], width: number): number[] {
  const changes: number[] = [];
  for (let column = -1, next = 0; column < width; ) {
    const colour = changes.length % 2;
    // The first change above that lies to the right, and goes to the other colour.
    while (next > 0 && above[next - 1] > column) next--;
    while (next < above.length && above[next] <= column) next++;
    const match = next + ((next + colour) % 2);
    const mode = reader.code(MODE_TABLE);
    if (mode === PASS) column = above[match + 1] ?? width;
    else if (mode === HORIZONTAL) {
      const between = Math.max(column, 0) + reader.run(colour);
      column = between + reader.run(1 - colour);
      addChange(changes, between, width);
      addChange(changes, column, width);
    } else {
      column = (above[match] ?? width) + mode - NO_SHIFT;
      addChange(changes, column, width);
    }
  }
  return changes;
}

export const decodeCcitt: Decode = (encoded, { format, rows, samplesPerPixel }, scratch) => {
  const { codec, faxOptions = 0 } = format;
  const width = format.tileWidth * samplesPerPixel;
  const rowBytes = Math.ceil(width / 8);
  const output = scratch.allocate("uint8", rows * rowBytes).fill(0);
  const reader = new CodeReader(encoded);
  let changes: number[] = [];
  for (let start = 0; start < output.length; start += rowBytes) {
    if (codec === "CCITT group 3") reader.skipEndOfLine();
    if (codec === "CCITT") reader.position = 8 * Math.ceil(reader.position / 8);
    const standsAlone =
      codec === "CCITT group 3" ? !(faxOptions & TWO_DIMENSIONAL) || reader.bit() === 1 : codec === "CCITT";
    changes = standsAlone ? readRuns(reader, width) : readAgainst(reader, changes, width);
    for (let black = 0; black < changes.length; black += 2) {
      const end = changes[black + 1] ?? width;
      for (let column = changes[black]; column < end; column++) output[start + (column >> 3)] |= 0x80 >> (column & 7);
    }
  }
  return output;
};
