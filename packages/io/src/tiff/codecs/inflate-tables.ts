// Look-up tables for the Huffman codes of RFC 1951. The next bits of the stream index a table; a code that is longer
// than the index goes on in a subtable.

/** An entry's low byte is the number of bits to consume: the code's and, for a length or distance, its extra bits. */
export const CODE_BITS_SHIFT = 8;
export const VALUE_SHIFT = 16;
/** The sign bit. */
export const LITERAL = 1 << 31;
export const END_OF_BLOCK = 1 << 13;
export const SUBTABLE = 1 << 14;
/** Set beside the two above. Alone, it marks bits that are no code. */
export const UNUSUAL = 1 << 15;

export const LONGEST_CODE = 15;

export interface Alphabet {
  readonly indexBits: number;
  /** For each symbol, its entry but for the length of its code. */
  readonly meanings: Int32Array;
  /** Room for the table and all the subtables it can have. */
  readonly tableLength: number;
}

function alphabet(indexBits: number, meanings: readonly number[]): Alphabet {
  const tableLength = 2 ** indexBits + meanings.length * 2 ** (LONGEST_CODE - indexBits);
  return { indexBits, meanings: Int32Array.from(meanings), tableLength };
}

/** Symbols that each stand for a run of values from `first`, with more extra bits as they go. */
function valueRuns(first: number, count: number, extraBitsOf: (symbol: number) => number): number[] {
  let base = first;
  return Array.from({ length: count }, (_, symbol) => {
    const extraBits = Math.max(0, extraBitsOf(symbol));
    const meaning = (base << VALUE_SHIFT) | extraBits;
    base += 1 << extraBits;
    return meaning;
  });
}

const plainValues = (count: number, flag: number): number[] =>
  Array.from({ length: count }, (_, value) => flag | (value << VALUE_SHIFT));

export const LITERALS_AND_LENGTHS = alphabet(11, [
  ...plainValues(256, LITERAL),
  UNUSUAL | END_OF_BLOCK,
  ...valueRuns(3, 28, (symbol) => (symbol >> 2) - 1),
  258 << VALUE_SHIFT,
  UNUSUAL,
  UNUSUAL,
]);
export const DISTANCES = alphabet(8, [...valueRuns(1, 30, (symbol) => (symbol >> 1) - 1), UNUSUAL, UNUSUAL]);
export const CODE_LENGTHS = alphabet(7, plainValues(19, 0));

export const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
export const FIXED_LENGTHS = [
  new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280),
  new Uint8Array(32).fill(5),
];

const starts = new Int32Array(LONGEST_CODE + 2);
const byLength = new Int32Array(LITERALS_AND_LENGTHS.meanings.length);

/** Sorts the symbols into `byLength`, and leaves in `starts[n]` where those of length n end. */
function sortByLength(lengths: Uint8Array): void {
  starts.fill(0);
  for (let symbol = 0; symbol < lengths.length; symbol++) starts[lengths[symbol] + 1]++;
  let unused = 1;
  for (let length = 1; length <= LONGEST_CODE; length++) {
    unused = 2 * unused - starts[length + 1];
    if (unused < 0) throw new Error("its deflate data has more codes than their lengths allow");
  }
  for (let length = 1; length <= LONGEST_CODE; length++) starts[length] += starts[length - 1];
  for (let symbol = 0; symbol < lengths.length; symbol++) byLength[starts[lengths[symbol]]++] = symbol;
}

/** Codes are stored first bit first, so counting them up carries from the top bit down. */
export function nextCode(code: number, length: number): number {
  const highestZero = 1 << (31 - Math.clz32(~code & ((1 << length) - 1)));
  return (code & (highestZero - 1)) | highestZero;
}

export function buildTable(table: Int32Array, { indexBits, meanings }: Alphabet, lengths: Uint8Array): void {
  sortByLength(lengths);
  const entryOf = (position: number, bits: number): number =>
    meanings[byLength[position]] + bits + (bits << CODE_BITS_SHIFT);
  let position = starts[0];
  let code = 0;
  // The table doubles for each length, which repeats the shorter codes under both values of the new bit.
  table[0] = UNUSUAL;
  for (let length = 1; length <= indexBits; length++) {
    table.copyWithin(1 << (length - 1), 0, 1 << (length - 1));
    for (; position < starts[length]; position++, code = nextCode(code, length))
      table[code] = entryOf(position, length);
  }
  const subtableLength = 1 << (LONGEST_CODE - indexBits);
  let subtable = (1 << indexBits) - subtableLength;
  for (let length = indexBits + 1; length <= LONGEST_CODE; length++) {
    for (; position < starts[length]; position++, code = nextCode(code, length)) {
      const index = code & ((1 << indexBits) - 1);
      if (table[index] === UNUSUAL) {
        subtable += subtableLength;
        table.fill(UNUSUAL, subtable, subtable + subtableLength);
        table[index] = (subtable << VALUE_SHIFT) | UNUSUAL | SUBTABLE | indexBits;
      }
      const rest = length - indexBits;
      for (let i = code >> indexBits; i < subtableLength; i += 1 << rest) table[subtable + i] = entryOf(position, rest);
    }
  }
}
