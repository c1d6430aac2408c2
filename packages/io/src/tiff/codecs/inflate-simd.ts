import {
  block,
  branch,
  branchIf,
  type Code,
  defineRoutine,
  i8x16,
  i16x8,
  i32,
  i32x4,
  i64,
  type Label,
  type Local,
  loop,
  repeatUpTo,
  select,
  v128,
  when,
} from "@rastergraph/kernel";
import {
  type Alphabet,
  CODE_BITS_SHIFT,
  DISTANCES,
  END_OF_BLOCK,
  LITERALS_AND_LENGTHS,
  LONGEST_CODE,
  SUBTABLE,
  UNUSUAL,
  VALUE_SHIFT,
} from "./inflate-tables.js";

export enum Outcome {
  BadCode,
  /** The input or the output ran out. That is seen between symbols, so decoding can go on from there. */
  OutOfRoom,
  EndOfBlock,
}

/** Row n spreads the first n bytes of a vector over all 16. Row 0 holds how many of those 16 are whole repeats. */
export const REPEAT_PATTERNS = Uint8Array.from({ length: 256 }, (_, index) => {
  const [distance, byte] = [index >> 4, index & 15];
  return distance > 0 ? byte % distance : 16 - (16 % Math.max(1, byte));
});

/** A refill leaves at least 56 bits: enough for this many literals from the main table. */
const LITERALS_PER_REFILL = 5;

/** How far the last symbols may write past the output's length: some literals, and the longest match. */
export const OVERRUN_BYTES = LITERALS_PER_REFILL + 258;

/** Decodes one block's symbols. `progress` holds the bit to read and the bytes written, before and after. */
export const symbolsRoutine = defineRoutine({
  name: "inflate",
  parameters: {
    input: "in",
    inputLength: "i32",
    output: "out",
    outputLength: "i32",
    literals: "in",
    distances: "in",
    patterns: "in",
    progress: "out",
  },
  result: "i32",
  body: ({ input, inputLength, output, outputLength, literals, distances, patterns, progress }, local) => {
    const [next, lastInput, bitCount, to, outputEnd, entry] = Array.from({ length: 6 }, () => local("i32"));
    const [length, distance, matchEnd, outcome] = Array.from({ length: 4 }, () => local("i32"));
    const [bits, repeated] = [local("i64"), local("v128")];

    // Without a branch: the bits beyond the count are those that the next refill brings again.
    const refill = [
      bits.set(i64.or(bits, i64.shl(i64.load(next), i64.extend_i32_u(bitCount)))),
      next.advance(i32.shr_u(i32.sub(63, bitCount), 3)),
      bitCount.set(i32.or(bitCount, 56)),
    ];
    // A shift uses only the low six bits of its count, so the entry needs no mask there.
    const consume = [
      bits.set(i64.shr_u(bits, i64.extend_i32_u(entry))),
      bitCount.set(i32.sub(bitCount, i32.and(entry, 0xff))),
    ];
    const lowBits = (count: number): Code => i32.and(i32.wrap_i64(bits), 2 ** count - 1);
    const lookUp = (table: Local, index: Code): Code => entry.set(i32.load(i32.add(table, i32.shl(index, 2))));
    const enterSubtable = (table: Local, { indexBits }: Alphabet): Code =>
      when(i32.and(entry, SUBTABLE), [
        ...consume,
        lookUp(table, i32.add(i32.shr_u(entry, VALUE_SHIFT), lowBits(LONGEST_CODE - indexBits))),
      ]);
    const readValue = (value: Local): Code[] => {
      const codeAndExtra = i32.and(i32.wrap_i64(bits), i32.sub(i32.shl(1, entry), 1));
      const extra = i32.shr_u(codeAndExtra, i32.and(i32.shr_u(entry, CODE_BITS_SHIFT), 0x0f));
      return [value.set(i32.add(i32.shr_u(entry, VALUE_SHIFT), extra)), ...consume];
    };
    const putLiteral = [i32.store8(to, i32.shr_u(entry, VALUE_SHIFT)), to.advance(1), ...consume];
    const stopIf = (condition: Code, result: Outcome, stop: Label): Code =>
      when(condition, [outcome.set(result), branch(stop)]);

    // Whole vectors. What spills past the match is overwritten by what follows, or lands in the slack.
    const copyMatch = [
      matchEnd.set(i32.add(to, length)),
      when(
        i32.ge_u(distance, 16),
        [repeatUpTo(to, matchEnd, 16, [v128.store(to, v128.load(i32.sub(to, distance)))])],
        [
          repeated.set(
            i8x16.swizzle(v128.load(i32.sub(to, distance)), v128.load(i32.add(patterns, i32.shl(distance, 4)))),
          ),
          length.set(i32.load8_u(i32.add(patterns, distance))),
          repeatUpTo(to, matchEnd, length, [v128.store(to, repeated)]),
        ],
      ),
      to.set(matchEnd),
    ];

    const decode = (stop: Label, again: Label): Code[] => [
      stopIf(i32.or(i32.gt_u(next, lastInput), i32.gt_u(to, outputEnd)), Outcome.OutOfRoom, stop),
      ...refill,
      block((notLiteral) => [
        ...Array.from({ length: LITERALS_PER_REFILL }, () => [
          lookUp(literals, lowBits(LITERALS_AND_LENGTHS.indexBits)),
          branchIf(notLiteral, i32.ge_s(entry, 0)),
          ...putLiteral,
        ]).flat(),
        branch(again),
      ]),
      ...refill,
      when(i32.and(entry, UNUSUAL), [
        enterSubtable(literals, LITERALS_AND_LENGTHS),
        when(i32.lt_s(entry, 0), [...putLiteral, branch(again)]),
        when(i32.and(entry, END_OF_BLOCK), [...consume, outcome.set(Outcome.EndOfBlock), branch(stop)]),
        stopIf(i32.and(entry, UNUSUAL), Outcome.BadCode, stop),
      ]),
      ...readValue(length),
      lookUp(distances, lowBits(DISTANCES.indexBits)),
      when(i32.and(entry, UNUSUAL), [
        enterSubtable(distances, DISTANCES),
        stopIf(i32.and(entry, UNUSUAL), Outcome.BadCode, stop),
      ]),
      ...readValue(distance),
      stopIf(i32.gt_u(distance, i32.sub(to, output)), Outcome.BadCode, stop),
      ...copyMatch,
      branch(again),
    ];

    return [
      next.set(i32.add(input, i32.shr_u(i32.load(progress), 3))),
      // The buffer reads up to eight bytes ahead of the bits that are used.
      lastInput.set(i32.add(i32.add(input, inputLength), 8)),
      to.set(i32.add(output, i32.load(progress, 4))),
      outputEnd.set(i32.add(output, outputLength)),
      ...refill,
      entry.set(i32.and(i32.load(progress), 7)),
      ...consume,
      block((stop) => [loop((again) => decode(stop, again))]),
      i32.store(progress, i32.sub(i32.shl(i32.sub(next, input), 3), bitCount)),
      i32.store(progress, i32.sub(to, output), 4),
      outcome,
    ];
  },
});

/** Few enough bytes that the sums fit 32 bits until they are reduced. */
const CHECKSUM_CHUNK = 4096;

/** Adler-32 of a whole number of vectors. */
export const checksumRoutine = defineRoutine({
  name: "adler32",
  parameters: { bytes: "in", length: "i32", modulus: "i32" },
  result: "i32",
  body: ({ bytes, length, modulus }, local) => {
    const [end, chunkEnd, sum, sumOfSums] = Array.from({ length: 4 }, () => local("i32"));
    const [vector, sums, earlierSums, weighted, lowWeights, highWeights] = Array.from({ length: 6 }, () =>
      local("v128"),
    );
    const total = (lanes: Code): Code =>
      [0, 1, 2, 3].map((n) => i32x4.extract_lane(n, lanes)).reduce((a, b) => i32.add(a, b));
    return [
      sum.set(1),
      end.set(i32.add(bytes, length)),
      // Each byte counts once for itself and once for every byte after it.
      lowWeights.set(v128.const(Int16Array.of(16, 15, 14, 13, 12, 11, 10, 9))),
      highWeights.set(v128.const(Int16Array.of(8, 7, 6, 5, 4, 3, 2, 1))),
      repeatUpTo(bytes, end, 0, [
        chunkEnd.set(select(i32.lt_u(i32.sub(end, bytes), CHECKSUM_CHUNK), end, i32.add(bytes, CHECKSUM_CHUNK))),
        sumOfSums.advance(i32.mul(sum, i32.sub(chunkEnd, bytes))),
        ...[sums, earlierSums, weighted].map((lanes) => lanes.set(i32x4.splat(0))),
        repeatUpTo(bytes, chunkEnd, 16, [
          vector.set(v128.load(bytes)),
          earlierSums.set(i32x4.add(earlierSums, sums)),
          sums.set(i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(vector)))),
          weighted.set(i32x4.add(weighted, i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(vector), lowWeights))),
          weighted.set(i32x4.add(weighted, i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(vector), highWeights))),
        ]),
        sumOfSums.set(i32.rem_u(i32.add(sumOfSums, i32.add(i32.shl(total(earlierSums), 4), total(weighted))), modulus)),
        sum.set(i32.rem_u(i32.add(sum, total(sums)), modulus)),
      ]),
      i32.or(i32.shl(sumOfSums, 16), sum),
    ];
  },
});
