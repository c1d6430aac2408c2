// The coded samples of a sequential JPEG (ITU-T T.81): Huffman codes of the quantised cosine transforms of 8 x 8 blocks.

/** By the next 16 bits: a code's symbol times 256, plus its length. 0 where no code starts so. */
export type HuffmanTable = Uint16Array;

/** One band, padded to whole blocks. */
export interface Plane {
  readonly samples: Uint8ClampedArray;
  readonly stride: number;
  /** Its blocks in each unit of an interleaved scan. */
  readonly across: number;
  readonly down: number;
}

export interface ScanBand extends Plane {
  /** In zigzag order. */
  readonly steps: Uint16Array;
  readonly dcTable: HuffmanTable;
  readonly acTable: HuffmanTable;
}

export const MARKER = 0xff;
const FIRST_RESTART = 0xd0;
const SIXTEEN_ZEROS = 0xf0;

/** The places of a block, along its antidiagonals in alternating directions. */
const ZIGZAG = Uint8Array.from({ length: 64 }, (_, place) => place).sort((a, b) => {
  const [first, second] = [(a >> 3) + (a & 7), (b >> 3) + (b & 7)];
  return first - second || (first % 2 === 1 ? a - b : b - a);
});

export function failJpeg(): never {
  throw new Error("its JPEG data is invalid or cut short");
}

/** `counts` has the number of codes of each length from 1 to 16. */
export function huffmanTableOf(counts: Uint8Array, symbols: Uint8Array): HuffmanTable {
  const table = new Uint16Array(2 ** 16);
  for (let length = 1, next = 0, start = 0; length <= 16; length++) {
    for (let i = 0; i < counts[length - 1]; i++, start += 2 ** (16 - length)) {
      if (start >= table.length) failJpeg();
      table.fill(256 * symbols[next++] + length, start, start + 2 ** (16 - length));
    }
  }
  return table;
}

class BitReader {
  #bits = 0;
  #count = 0;
  /** How many of the buffered bits are zeros that stand in for data beyond a marker. */
  #padding = 0;

  constructor(
    private readonly bytes: Uint8Array,
    public position: number,
  ) {}

  #peek16(): number {
    for (const { bytes } = this; this.#count < 16; this.#count += 8) {
      const byte = bytes[this.position];
      // In the data, a byte that looks like a marker has a zero after it.
      const isData = byte === MARKER ? bytes[this.position + 1] === 0 : byte !== undefined;
      this.#bits = (this.#bits << 8) | (isData ? byte : 0);
      if (isData) this.position += byte === MARKER ? 2 : 1;
      else this.#padding += 8;
    }
    return (this.#bits >>> (this.#count - 16)) & 0xffff;
  }

  symbol(table: HuffmanTable): number {
    const entry = table[this.#peek16()] || failJpeg();
    this.#count -= entry & 0xff;
    return entry >> 8;
  }

  /** Values in the lower half of those with so many bits are negative. */
  signed(bits: number): number {
    const value = this.#peek16() >> (16 - bits);
    this.#count -= bits;
    return 2 * value < 1 << bits ? value + 1 - (1 << bits) : value;
  }

  checkNotPastEnd(): void {
    if (this.#count < this.#padding) failJpeg();
  }

  restart(ordinal: number): void {
    while (this.bytes[this.position] === MARKER) this.position++;
    if (this.bytes[this.position++] !== FIRST_RESTART + (ordinal % 8)) failJpeg();
    this.#count = 0;
    this.#padding = 0;
  }
}

const block = new Int32Array(64);

/**
 * The inverse transform of eight values, in place. The cosines are scaled by 2^13 √2 and rounded as in libjpeg, so
 * that the samples equal GDAL's to the bit.
 */
function transformLine(at: number, step: number, shift: number): void {
  const half = 1 << (shift - 1);
  const x1 = block[at + step];
  const x2 = block[at + 2 * step];
  const x3 = block[at + 3 * step];
  const x5 = block[at + 5 * step];
  const x6 = block[at + 6 * step];
  const x7 = block[at + 7 * step];
  const sum = ((block[at] + block[at + 4 * step]) << 13) + half;
  const difference = ((block[at] - block[at + 4 * step]) << 13) + half;
  const outer = 10703 * x2 + 4433 * x6;
  const inner = 4433 * x2 - 10704 * x6;
  const odd0 = 11363 * x1 + 9633 * x3 + 6437 * x5 + 2260 * x7;
  const odd1 = 9633 * x1 - 2259 * x3 - 11362 * x5 - 6436 * x7;
  const odd2 = 6437 * x1 - 11362 * x3 + 2261 * x5 + 9633 * x7;
  const odd3 = 2260 * x1 - 6436 * x3 + 9633 * x5 - 11363 * x7;
  block[at] = (sum + outer + odd0) >> shift;
  block[at + step] = (difference + inner + odd1) >> shift;
  block[at + 2 * step] = (difference - inner + odd2) >> shift;
  block[at + 3 * step] = (sum - outer + odd3) >> shift;
  block[at + 4 * step] = (sum - outer - odd3) >> shift;
  block[at + 5 * step] = (difference - inner - odd2) >> shift;
  block[at + 6 * step] = (difference + inner - odd1) >> shift;
  block[at + 7 * step] = (sum + outer - odd0) >> shift;
}

/** Takes the level of the band's previous block, and returns this one's. */
function decodeBlock(reader: BitReader, band: ScanBand, column: number, row: number, previous: number): number {
  const { steps, acTable, samples, stride } = band;
  const level = previous + reader.signed(reader.symbol(band.dcTable) & 15);
  block.fill(0);
  block[0] = level * steps[0];
  for (let place = 1; place < 64; place++) {
    const symbol = reader.symbol(acTable);
    if ((symbol & 15) === 0 && symbol !== SIXTEEN_ZEROS) break;
    place += symbol >> 4;
    if (place > 63) failJpeg();
    block[ZIGZAG[place]] = reader.signed(symbol & 15) * steps[place];
  }
  reader.checkNotPastEnd();
  for (let x = 0; x < 8; x++) transformLine(x, 8, 11);
  for (let y = 0, to = 8 * (row * stride + column); y < 8; y++, to += stride) {
    transformLine(8 * y, 1, 18);
    for (let x = 0; x < 8; x++) samples[to + x] = block[8 * y + x] + 128;
  }
  return level;
}

export interface Scan {
  readonly bands: readonly ScanBand[];
  /** Of units, each of which has some blocks of every band. */
  readonly columns: number;
  readonly rows: number;
  /** The units between two restart markers, or 0. */
  readonly restartInterval: number;
}

/** Fills the bands' samples, and returns the position after the scan. */
export function decodeScan(bytes: Uint8Array, start: number, { bands, columns, rows, restartInterval }: Scan): number {
  const reader = new BitReader(bytes, start);
  const levels = new Int32Array(bands.length);
  for (let unit = 0; unit < columns * rows; unit++) {
    if (unit > 0 && restartInterval > 0 && unit % restartInterval === 0) {
      reader.restart(unit / restartInterval - 1);
      levels.fill(0);
    }
    for (let index = 0; index < bands.length; index++) {
      const band = bands[index];
      const left = (unit % columns) * band.across;
      const top = Math.floor(unit / columns) * band.down;
      for (let row = top; row < top + band.down; row++) {
        for (let column = left; column < left + band.across; column++) {
          levels[index] = decodeBlock(reader, band, column, row, levels[index]);
        }
      }
    }
  }
  return reader.position;
}
