// How a block describes its own codes (RFC 1951, 3.2.7): their lengths, in runs, which are Huffman coded in turn.
import { CODE_LENGTH_ORDER, CODE_LENGTHS } from "../../tiff/codecs/inflate-tables.js";
import type { BitWriter } from "./bit-writer.js";
import { assignCodes, findCodeLengths } from "./huffman.js";
import { FIRST_DISTANCE, FIRST_LENGTH, SYMBOL_COUNT } from "./symbols.js";

const REPEATS = { symbol: 16, least: 3, extraBits: 2 };
const FEW_ZEROS = { symbol: 17, least: 3, extraBits: 3 };
const MANY_ZEROS = { symbol: 18, least: 11, extraBits: 7 };

const extraBitsOf = (symbol: number): number =>
  symbol < REPEATS.symbol ? 0 : [REPEATS, FEW_ZEROS, MANY_ZEROS][symbol - REPEATS.symbol].extraBits;

/** Each item is a symbol | its extra bits << 8. */
function toRuns(lengths: Uint8Array, items: number[]): void {
  for (let at = 0; at < lengths.length; ) {
    const length = lengths[at];
    let count = 1;
    while (at + count < lengths.length && lengths[at + count] === length) count++;
    const run = length > 0 ? REPEATS : count < MANY_ZEROS.least ? FEW_ZEROS : MANY_ZEROS;
    if (count < run.least || (length > 0 && (at === 0 || lengths[at - 1] !== length))) {
      items.push(length);
      at++;
    } else {
      const extra = Math.min(count - run.least, (1 << run.extraBits) - 1);
      items.push(run.symbol | (extra << 8));
      at += run.least + extra;
    }
  }
}

function withoutLastZeros(lengths: Uint8Array, least: number): Uint8Array {
  let end = lengths.length;
  while (end > least && lengths[end - 1] === 0) end--;
  return lengths.subarray(0, end);
}

const counts = new Int32Array(CODE_LENGTH_ORDER.length);
const ownLengths = new Uint8Array(CODE_LENGTH_ORDER.length);
const orderedLengths = new Uint8Array(CODE_LENGTH_ORDER.length);
const codes = new Int32Array(CODE_LENGTH_ORDER.length);

export function writeCodeHeader(writer: BitWriter, lengths: Uint8Array): void {
  const literals = withoutLastZeros(lengths.subarray(0, FIRST_DISTANCE), FIRST_LENGTH);
  const distances = withoutLastZeros(lengths.subarray(FIRST_DISTANCE, SYMBOL_COUNT), 1);
  const items: number[] = [];
  toRuns(literals, items);
  toRuns(distances, items);
  counts.fill(0);
  for (const item of items) counts[item & 0xff]++;
  findCodeLengths(counts, CODE_LENGTHS.indexBits, ownLengths);
  assignCodes(ownLengths, codes);
  for (let i = 0; i < orderedLengths.length; i++) orderedLengths[i] = ownLengths[CODE_LENGTH_ORDER[i]];
  const given = withoutLastZeros(orderedLengths, 4);

  writer.write(literals.length - FIRST_LENGTH, 5);
  writer.write(distances.length - 1, 5);
  writer.write(given.length - 4, 4);
  for (const length of given) writer.write(length, 3);
  for (const item of items) {
    const symbol = item & 0xff;
    writer.write((codes[symbol] >> 8) | ((item >> 8) << ownLengths[symbol]), ownLengths[symbol] + extraBitsOf(symbol));
  }
}
