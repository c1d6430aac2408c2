// Estimates of what symbols will cost, from how often they have come. They steer choices, and never reach the stream.
import { END_SYMBOL, EXTRA_BITS, FIRST_DISTANCE, FIRST_LENGTH, SYMBOL_COUNT } from "./symbols.js";

export const PRICE_OF_BIT = 4;

const SMALL_LOGS = Float32Array.from({ length: 1024 }, (_, count) => Math.log2(Math.max(0.5, count)));

/** A symbol that has not come yet counts as half. */
const log2 = (count: number): number => (count < SMALL_LOGS.length ? SMALL_LOGS[count] : Math.log2(count));

function sumOf(counts: Int32Array, first: number, end: number): number {
  let sum = 0;
  for (let symbol = first; symbol < end; symbol++) sum += counts[symbol];
  return sum;
}

const SAMPLE_BYTES = 8;
const SAMPLES = 1024;

/** The bits that each byte value would take, by a sample. It leaves out runs, which will not be literals. */
export function sampleLiteralBits(input: Uint8Array): Float64Array {
  const counts = new Int32Array(256);
  // Odd, so that it does not keep to one byte plane or column.
  const stride = Math.max(SAMPLE_BYTES, Math.floor(input.length / SAMPLES)) | 1;
  for (let at = SAMPLE_BYTES; at + SAMPLE_BYTES <= input.length; at += stride + (at % 61)) {
    let changes = 0;
    for (let i = at; i < at + SAMPLE_BYTES; i++) changes |= input[i] ^ input[i - SAMPLE_BYTES];
    if (changes !== 0) for (let i = at; i < at + SAMPLE_BYTES; i++) counts[input[i]]++;
  }
  const all = log2(sumOf(counts, 0, 256) + 16);
  const bits = new Float64Array(256);
  for (let byte = 0; byte < 256; byte++) bits[byte] = all - log2(counts[byte]);
  return bits;
}

/** The ceilings keep a symbol that has been rare from being priced out for good. */
const MOST_LITERAL_BITS = 12;
const MOST_LENGTH_BITS = 10;
const MOST_DISTANCE_BITS = 8;

const priceOf = (symbol: number, bits: number, most: number): number =>
  PRICE_OF_BIT * (Math.max(1, Math.min(most, bits)) + EXTRA_BITS[symbol]) + 0.5;

export function guessPrices(prices: Uint8Array, literalBits: Float64Array): void {
  for (let byte = 0; byte < END_SYMBOL; byte++)
    prices[byte] = priceOf(byte, literalBits[byte] + 0.5, MOST_LITERAL_BITS);
  for (let symbol = FIRST_LENGTH; symbol < SYMBOL_COUNT; symbol++)
    prices[symbol] = priceOf(symbol, symbol < FIRST_DISTANCE ? 6 : 4, 15);
}

export function updatePrices(prices: Uint8Array, counts: Int32Array): void {
  const [symbols, distances] = [
    log2(sumOf(counts, 0, FIRST_DISTANCE) + 16),
    log2(sumOf(counts, FIRST_DISTANCE, SYMBOL_COUNT) + 16),
  ];
  for (let symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
    const all = symbol < FIRST_DISTANCE ? symbols : distances;
    const most =
      symbol < END_SYMBOL ? MOST_LITERAL_BITS : symbol < FIRST_DISTANCE ? MOST_LENGTH_BITS : MOST_DISTANCE_BITS;
    prices[symbol] = priceOf(symbol, all - log2(counts[symbol]), most);
  }
}

const HEADER_BITS = 100;
const HEADER_BITS_PER_SYMBOL = 2;

function bitsOfAlphabet(counts: Int32Array, first: number, end: number): number {
  const all = log2(sumOf(counts, first, end));
  let bits = 0;
  for (let symbol = first; symbol < end; symbol++) {
    const count = counts[symbol];
    if (count > 0) bits += HEADER_BITS_PER_SYMBOL + count * Math.max(1, all - log2(count));
  }
  return bits;
}

/** About the size of a block with codes of its own, less the extra bits, which no choice of blocks changes. */
export function estimateBlockBits(counts: Int32Array): number {
  return HEADER_BITS + bitsOfAlphabet(counts, 0, FIRST_DISTANCE) + bitsOfAlphabet(counts, FIRST_DISTANCE, SYMBOL_COUNT);
}
