// Deflate's two alphabets (RFC 1951, 3.2.5) as the encoder sees them: in one row, with the distances last.
import { type Code, i32 } from "@rastergraph/kernel";
import { DISTANCES, LITERALS_AND_LENGTHS, VALUE_SHIFT } from "../../tiff/codecs/inflate-tables.js";

export const END_SYMBOL = 256;
export const FIRST_LENGTH = 257;
export const FIRST_DISTANCE = 286;
export const SYMBOL_COUNT = FIRST_DISTANCE + 30;

export const SHORTEST_MATCH = 3;
export const LONGEST_MATCH = 258;
export const FARTHEST_MATCH = 32768;

const MEANINGS = Int32Array.from({ length: SYMBOL_COUNT }, (_, symbol) =>
  symbol < FIRST_DISTANCE ? LITERALS_AND_LENGTHS.meanings[symbol] : DISTANCES.meanings[symbol - FIRST_DISTANCE],
);

export const EXTRA_BITS = Uint8Array.from(MEANINGS, (meaning) => meaning & 0xff);

/** The least length or distance that each symbol stands for. */
export const BASES = Uint16Array.from(MEANINGS, (meaning) => meaning >> VALUE_SHIFT);

export const SYMBOL_OF_LENGTH = new Uint16Array(LONGEST_MATCH + 1);
for (let symbol = FIRST_LENGTH; symbol < FIRST_DISTANCE; symbol++) SYMBOL_OF_LENGTH.fill(symbol, BASES[symbol]);

/** The two functions below take a distance less one, whose top two bits pick the symbol and whose others are extra. */
export const extraBitsOfGap = (gap: Code): Code => i32.sub(30, i32.clz(i32.or(gap, 2)));

/** Counted from the first distance. */
export const symbolOfGap = (gap: Code): Code =>
  i32.add(i32.shl(extraBitsOfGap(gap), 1), i32.shr_u(gap, extraBitsOfGap(gap)));
