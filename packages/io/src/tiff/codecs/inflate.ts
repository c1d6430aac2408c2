// The zlib format (RFC 1950 and 1951). Block headers are read here; the symbols, which take the time, in WebAssembly.

import type { Scratch } from "@rastergraph/kernel";
import { ADLER_MODULUS, adler32 as scalarAdler32 } from "../../bytes/adler32.js";
import { BitReader, decodeSymbols } from "./inflate-scalar.js";
import { checksumRoutine, Outcome, OVERRUN_BYTES, REPEAT_PATTERNS, symbolsRoutine } from "./inflate-simd.js";
import {
  buildTable,
  CODE_LENGTH_ORDER,
  CODE_LENGTHS,
  DISTANCES,
  FIXED_LENGTHS,
  LITERALS_AND_LENGTHS,
  UNUSUAL,
  VALUE_SHIFT,
} from "./inflate-tables.js";

/** Positions count bits in an `i32`. */
export const LONGEST_STREAM = 2 ** 27;

/** In bytes. With this much input at hand, no step of decoding can run out. */
const LONGEST_HEADER = 640;

const codeLengths = new Uint8Array(320);
const codeLengthTable = new Int32Array(2 ** CODE_LENGTHS.indexBits);

/** The code lengths of a block's literals and of its distances, which are themselves Huffman coded. */
function readCodeLengths(reader: BitReader): [literals: Uint8Array, distances: Uint8Array] {
  const literalCount = reader.read(5) + 257;
  const total = literalCount + reader.read(5) + 1;
  const given = reader.read(4) + 4;
  codeLengths.fill(0, 0, CODE_LENGTH_ORDER.length);
  for (let i = 0; i < given; i++) codeLengths[CODE_LENGTH_ORDER[i]] = reader.read(3);
  buildTable(codeLengthTable, CODE_LENGTHS, codeLengths.subarray(0, CODE_LENGTH_ORDER.length));
  for (let filled = 0; filled < total; ) {
    const entry = codeLengthTable[reader.peek(CODE_LENGTHS.indexBits)];
    const symbol = entry >> VALUE_SHIFT;
    reader.skip(entry & 0xff);
    const count =
      symbol < 16 ? 1 : symbol === 16 ? 3 + reader.read(2) : symbol === 17 ? 3 + reader.read(3) : 11 + reader.read(7);
    if (entry & UNUSUAL || filled + count > total || (symbol === 16 && filled === 0)) {
      throw new Error("its deflate data has invalid code lengths");
    }
    const length = symbol < 16 ? symbol : symbol === 16 ? codeLengths[filled - 1] : 0;
    for (const end = filled + count; filled < end; ) codeLengths[filled++] = length;
  }
  return [codeLengths.subarray(0, literalCount), codeLengths.subarray(literalCount, total)];
}

/** Goes on from the checksum of the bytes before these. */
export function adler32(bytes: Uint8Array, scratch: Scratch, before = 1): number {
  const inVectors = scratch.simd ? bytes.length & ~15 : 0;
  const sums = inVectors > 0 ? scratch.call(checksumRoutine, bytes, inVectors, ADLER_MODULUS) : 1;
  const carried = (before & 0xffff) + ADLER_MODULUS - 1;
  const [sum, sumOfSums] = [(sums & 0xffff) + carried, (sums >>> 16) + (before >>> 16) + carried * inVectors];
  return scalarAdler32(bytes.subarray(inVectors), ((sumOfSums % ADLER_MODULUS) << 16) | (sum % ADLER_MODULUS));
}

/** Where decoding stands. It is plain data, and its lengths are never written to, so a shallow copy can go on alone. */
export interface InflateState {
  stage: "start" | "header" | "stored" | "symbols" | "checksum" | "done";
  /** The next to read, and the bytes of the output that are filled. */
  bit: number;
  written: number;
  isLastBlock: boolean;
  storedBytesLeft: number;
  lengths: readonly Uint8Array[];
  /** What the stream says that it is, once that is reached. */
  checksum: number;
}

export function startInflating(): InflateState {
  return { stage: "start", bit: 0, written: 0, isLastBlock: false, storedBytesLeft: 0, lengths: [], checksum: 0 };
}

function readHeader(reader: BitReader, state: InflateState): void {
  state.isLastBlock = reader.read(1) === 1;
  const type = reader.read(2);
  if (type === 3) throw new Error("its deflate data has a block of no known type");
  state.stage = type === 0 ? "stored" : "symbols";
  if (type !== 0) {
    state.lengths = type === 1 ? FIXED_LENGTHS : readCodeLengths(reader);
    return;
  }
  reader.alignToByte();
  state.storedBytesLeft = reader.read(16);
  if ((state.storedBytesLeft ^ reader.read(16)) !== 0xffff)
    throw new Error("its deflate data has an invalid stored block");
}

/**
 * Decodes until the stream is done, more than `room` bytes of the output are filled, or, if `hasMoreInput`, the input
 * is nearly used up. The output must have `OVERRUN_BYTES` beyond its room.
 */
export function inflateSome(
  state: InflateState,
  encoded: Uint8Array,
  hasMoreInput: boolean,
  output: Uint8Array,
  room: number,
  scratch: Scratch,
): void {
  const input = scratch.resident(encoded);
  const literals = scratch.allocate("int32", LITERALS_AND_LENGTHS.tableLength);
  const distances = scratch.allocate("int32", DISTANCES.tableLength);
  const patterns = scratch.resident(REPEAT_PATTERNS);
  const progress = scratch.allocate("int32", 2);
  const reader = new BitReader(input, state.bit);
  const usable = hasMoreInput ? input.length - LONGEST_HEADER : input.length;
  const endBlock = (): void => {
    state.stage = state.isLastBlock ? "checksum" : "header";
  };

  while (state.stage !== "done" && state.written <= room && !(hasMoreInput && reader.position >= 8 * usable)) {
    if (state.stage === "start") {
      const [method, flags] = [reader.read(8), reader.read(8)];
      if ((method & 0x0f) !== 8 || (256 * method + flags) % 31 !== 0 || flags & 0x20)
        throw new Error("it is no zlib stream");
      state.stage = "header";
    } else if (state.stage === "header") readHeader(reader, state);
    else if (state.stage === "stored") {
      const start = reader.position >> 3;
      const length = Math.min(state.storedBytesLeft, room + 1 - state.written, hasMoreInput ? usable - start : 0xffff);
      reader.skip(8 * length);
      output.set(input.subarray(start, start + length), state.written);
      state.written += length;
      state.storedBytesLeft -= length;
      if (state.storedBytesLeft === 0) endBlock();
    } else if (state.stage === "symbols") {
      buildTable(literals, LITERALS_AND_LENGTHS, state.lengths[0]);
      buildTable(distances, DISTANCES, state.lengths[1]);
      progress[0] = reader.position;
      progress[1] = state.written;
      const outcome = scratch.simd
        ? scratch.call(symbolsRoutine, input, usable, output, room, literals, distances, patterns, progress)
        : decodeSymbols(input, usable, output, room, literals, distances, progress);
      reader.skip(progress[0] - reader.position);
      state.written = progress[1];
      if (outcome === Outcome.BadCode) throw new Error("its deflate data has an invalid code");
      if (outcome === Outcome.EndOfBlock) endBlock();
    } else {
      reader.alignToByte();
      state.checksum = (reader.read(8) << 24) | (reader.read(8) << 16) | (reader.read(8) << 8) | reader.read(8);
      state.stage = "done";
    }
  }
  state.bit = reader.position;
  if (state.stage === "symbols") state.lengths = state.lengths.map((lengths) => lengths.slice());
}

export function checkChecksum(state: InflateState, found: number): void {
  if (state.checksum !== found) throw new Error("its deflate data fails its checksum");
}

export function refuseExcess(mostBytes: number): never {
  throw new Error(`it inflates to more than the ${mostBytes} bytes that it should have`);
}

export function inflateBlock(encoded: Uint8Array, mostBytes: number, scratch: Scratch): Uint8Array {
  const output = scratch.allocate("uint8", mostBytes + OVERRUN_BYTES);
  const state = startInflating();
  inflateSome(state, encoded, false, output, mostBytes, scratch);
  if (state.written > mostBytes) refuseExcess(mostBytes);
  const inflated = output.subarray(0, state.written);
  checkChecksum(state, adler32(inflated, scratch));
  return inflated;
}
