// The zlib format (RFC 1950 and 1951). Block headers are read here; the symbols, which take the time, in WebAssembly.
import type { Scratch } from "@rastergraph/kernel";
import { checksumRoutine, Outcome, REPEAT_PATTERNS, symbolsRoutine } from "./inflate-simd.js";
import { buildTable, CODE_LENGTHS, DISTANCES, LITERALS_AND_LENGTHS, UNUSUAL, VALUE_SHIFT } from "./inflate-tables.js";

/** Positions count bits in an `i32`. */
export const LONGEST_STREAM = 2 ** 27;

const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const FIXED_LENGTHS = new Uint8Array(320).fill(8, 0, 288).fill(9, 144, 256).fill(7, 256, 280).fill(5, 288);
const ADLER_MODULUS = 65521;

const codeLengths = new Uint8Array(320);
const codeLengthTable = new Int32Array(2 ** CODE_LENGTHS.indexBits);

class BitReader {
  position = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** Up to 16 bits. Past the end they are zeros. */
  peek(count: number): number {
    const { bytes } = this;
    const index = this.position >> 3;
    const word = bytes[index] | (bytes[index + 1] << 8) | (bytes[index + 2] << 16);
    return (word >> (this.position & 7)) & ((1 << count) - 1);
  }

  read(count: number): number {
    const value = this.peek(count);
    this.skip(count);
    return value;
  }

  skip(count: number): void {
    this.position += count;
    if (this.position > 8 * this.bytes.length) throw new Error("its deflate data ends too soon");
  }

  alignToByte(): void {
    this.skip(-this.position & 7);
  }
}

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

function copyStoredBlock(reader: BitReader, output: Uint8Array, written: number): number {
  reader.alignToByte();
  const length = reader.read(16);
  if ((length ^ reader.read(16)) !== 0xffff) throw new Error("its deflate data has an invalid stored block");
  if (written + length > output.length) throw tooLong(output);
  const start = reader.position >> 3;
  reader.skip(8 * length);
  output.set(reader.bytes.subarray(start, start + length), written);
  return written + length;
}

function tooLong(output: Uint8Array): Error {
  return new Error(`it inflates to more than the ${output.length} bytes that it should have`);
}

function adler32(bytes: Uint8Array, scratch: Scratch): number {
  const inVectors = bytes.length & ~15;
  const sums = scratch.call(checksumRoutine, bytes, inVectors, ADLER_MODULUS);
  let [sum, sumOfSums] = [sums & 0xffff, sums >>> 16];
  for (let i = inVectors; i < bytes.length; i++) {
    sum += bytes[i];
    sumOfSums += sum;
  }
  return ((sumOfSums % ADLER_MODULUS) << 16) | (sum % ADLER_MODULUS);
}

export function inflateWithSimd(encoded: Uint8Array, mostBytes: number, scratch: Scratch): Uint8Array {
  const output = scratch.allocate("uint8", mostBytes);
  const input = scratch.resident(encoded);
  const literals = scratch.allocate("int32", LITERALS_AND_LENGTHS.tableLength);
  const distances = scratch.allocate("int32", DISTANCES.tableLength);
  const patterns = scratch.resident(REPEAT_PATTERNS);
  // The bit to read next, and the bytes written.
  const progress = scratch.allocate("int32", 2).fill(0);

  const reader = new BitReader(input);
  const [method, flags] = [reader.read(8), reader.read(8)];
  if ((method & 0x0f) !== 8 || (256 * method + flags) % 31 !== 0 || flags & 0x20)
    throw new Error("it is no zlib stream");
  for (let isLast = 0; !isLast; ) {
    isLast = reader.read(1);
    const type = reader.read(2);
    if (type === 3) throw new Error("its deflate data has a block of no known type");
    if (type === 0) {
      progress[1] = copyStoredBlock(reader, output, progress[1]);
      continue;
    }
    const lengths =
      type === 1 ? [FIXED_LENGTHS.subarray(0, 288), FIXED_LENGTHS.subarray(288)] : readCodeLengths(reader);
    buildTable(literals, LITERALS_AND_LENGTHS, lengths[0]);
    buildTable(distances, DISTANCES, lengths[1]);
    progress[0] = reader.position;
    const outcome = scratch.call(
      symbolsRoutine,
      input,
      input.length,
      output,
      mostBytes,
      literals,
      distances,
      patterns,
      progress,
    );
    reader.skip(progress[0] - reader.position);
    if (outcome === Outcome.BadCode) throw new Error("its deflate data has an invalid code");
    if (outcome === Outcome.OutOfRoom || progress[1] > mostBytes) throw tooLong(output);
  }
  reader.alignToByte();
  const inflated = output.subarray(0, progress[1]);
  const checksum = (reader.read(8) << 24) | (reader.read(8) << 16) | (reader.read(8) << 8) | reader.read(8);
  if (checksum !== adler32(inflated, scratch)) throw new Error("its deflate data fails its checksum");
  return inflated;
}
