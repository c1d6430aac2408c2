import { FIXED_LENGTHS, LONGEST_CODE } from "../../tiff/codecs/inflate-tables.js";
import type { BitWriter } from "./bit-writer.js";
import { writeCodeHeader } from "./code-header.js";
import { findCodeLengths } from "./huffman.js";
import { END_SYMBOL, EXTRA_BITS, FIRST_DISTANCE, SYMBOL_COUNT } from "./symbols.js";
import type { Workspace } from "./workspace.js";
import { writeSteps } from "./write-steps.js";

/** The input from `start` to `end`, which the workspace's first steps stand for. */
export interface Block {
  start: number;
  end: number;
  stepCount: number;
  readonly counts: Int32Array;
}

enum BlockType {
  Stored,
  Fixed,
  Dynamic,
}

const TYPE_BITS = 3;
const LONGEST_STORED = 0xffff;

/** The type, padding, and the length twice. */
export const STORED_HEADER_BYTES = 6;

const lengths = new Uint8Array(SYMBOL_COUNT);
const OWN_LENGTHS = [lengths.subarray(0, FIRST_DISTANCE), lengths.subarray(FIRST_DISTANCE)];

function bitsOfSymbols(counts: Int32Array, [literals, distances]: readonly Uint8Array[]): number {
  let bits = 0;
  for (let symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
    const length = symbol < FIRST_DISTANCE ? literals[symbol] : distances[symbol - FIRST_DISTANCE];
    bits += counts[symbol] * (length + EXTRA_BITS[symbol]);
  }
  return bits;
}

function writeType(writer: BitWriter, type: BlockType, isLast: boolean): void {
  writer.write((type << 1) | Number(isLast), TYPE_BITS);
}

function writeStored(writer: BitWriter, bytes: Uint8Array, isLast: boolean): void {
  for (let at = 0; at < bytes.length; at += LONGEST_STORED) {
    const piece = bytes.subarray(at, at + LONGEST_STORED);
    writeType(writer, BlockType.Stored, isLast && at + piece.length === bytes.length);
    writer.alignToByte();
    writer.write(piece.length, 16);
    writer.write(piece.length ^ 0xffff, 16);
    writer.writeBytes(piece);
  }
}

/** Writes a block in the smallest of the three forms. */
export function writeBlock(
  work: Workspace,
  writer: BitWriter,
  { start, end, stepCount, counts }: Block,
  isLast: boolean,
): void {
  counts[END_SYMBOL] = 1;
  findCodeLengths(counts.subarray(0, FIRST_DISTANCE), LONGEST_CODE, OWN_LENGTHS[0]);
  findCodeLengths(counts.subarray(FIRST_DISTANCE), LONGEST_CODE, OWN_LENGTHS[1]);
  // Writing the header is the way to learn its size. The other forms write over it.
  const before = writer.position;
  writeType(writer, BlockType.Dynamic, isLast);
  writeCodeHeader(writer, lengths);
  const dynamicBits = writer.position - before + bitsOfSymbols(counts, OWN_LENGTHS);
  const fixedBits = TYPE_BITS + bitsOfSymbols(counts, FIXED_LENGTHS);
  const storedBits = 8 * (end - start + STORED_HEADER_BYTES * Math.max(1, Math.ceil((end - start) / LONGEST_STORED)));
  if (dynamicBits < Math.min(fixedBits, storedBits)) {
    writeSteps(work, writer, OWN_LENGTHS, start, stepCount);
    return;
  }
  writer.position = before;
  if (fixedBits < storedBits) {
    writeType(writer, BlockType.Fixed, isLast);
    writeSteps(work, writer, FIXED_LENGTHS, start, stepCount);
  } else writeStored(writer, work.input.subarray(start, end), isLast);
}
