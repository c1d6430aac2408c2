import { Outcome } from "./inflate-simd.js";
import {
  type Alphabet,
  CODE_BITS_SHIFT,
  DISTANCES,
  END_OF_BLOCK,
  LITERAL,
  LITERALS_AND_LENGTHS,
  LONGEST_CODE,
  SUBTABLE,
  UNUSUAL,
  VALUE_SHIFT,
} from "./inflate-tables.js";

export class BitReader {
  constructor(
    readonly bytes: Uint8Array,
    public position: number,
  ) {}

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

/** The entry for the next code, which `readValue` then consumes. */
function lookUp(reader: BitReader, table: Int32Array, { indexBits }: Alphabet): number {
  const entry = table[reader.peek(indexBits)];
  if (!(entry & SUBTABLE)) return entry;
  reader.skip(indexBits);
  return table[(entry >>> VALUE_SHIFT) + reader.peek(LONGEST_CODE - indexBits)];
}

function readValue(reader: BitReader, entry: number): number {
  const codeBits = (entry >> CODE_BITS_SHIFT) & 0x0f;
  reader.skip(codeBits);
  return (entry >>> VALUE_SHIFT) + reader.read((entry & 0xff) - codeBits);
}

/** What `symbolsRoutine` does, for where WebAssembly is not to be had. */
export function decodeSymbols(
  input: Uint8Array,
  inputLength: number,
  output: Uint8Array,
  outputLength: number,
  literals: Int32Array,
  distances: Int32Array,
  progress: Int32Array,
): Outcome {
  const reader = new BitReader(input, progress[0]);
  let written = progress[1];
  let outcome = Outcome.OutOfRoom;
  while (written <= outputLength && reader.position <= 8 * inputLength) {
    const entry = lookUp(reader, literals, LITERALS_AND_LENGTHS);
    if (entry & (LITERAL | END_OF_BLOCK)) reader.skip(entry & 0xff);
    if (entry & LITERAL) {
      output[written++] = entry >> VALUE_SHIFT;
      continue;
    }
    if (entry & UNUSUAL) {
      outcome = entry & END_OF_BLOCK ? Outcome.EndOfBlock : Outcome.BadCode;
      break;
    }
    const end = written + readValue(reader, entry);
    const distanceEntry = lookUp(reader, distances, DISTANCES);
    const distance = readValue(reader, distanceEntry);
    if (distanceEntry & UNUSUAL || distance > written) return Outcome.BadCode;
    for (; written < end; written++) output[written] = output[written - distance];
  }
  progress[0] = reader.position;
  progress[1] = written;
  return outcome;
}
