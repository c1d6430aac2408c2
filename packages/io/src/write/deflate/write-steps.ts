import { type Code, defineRoutine, i32, i64, repeatUpTo, when } from "@rastergraph/kernel";
import type { BitWriter } from "./bit-writer.js";
import { assignCodes } from "./huffman.js";
import {
  BASES,
  END_SYMBOL,
  EXTRA_BITS,
  extraBitsOfGap,
  FIRST_DISTANCE,
  LONGEST_MATCH,
  SHORTEST_MATCH,
  SYMBOL_OF_LENGTH,
  symbolOfGap,
} from "./symbols.js";
import { INPUT_OFFSET, tablesAt, type Workspace } from "./workspace.js";

/** Writes the first steps, which begin at the byte `start`, and then the end of their block. */
export function writeSteps(
  { scratch, memory, codes, lengthCodes }: Workspace,
  writer: BitWriter,
  [literalLengths, distanceLengths]: readonly Uint8Array[],
  start: number,
  stepCount: number,
): void {
  assignCodes(literalLengths, codes.subarray(0, FIRST_DISTANCE));
  assignCodes(distanceLengths, codes.subarray(FIRST_DISTANCE));
  for (let length = SHORTEST_MATCH; length <= LONGEST_MATCH; length++) {
    const symbol = SYMBOL_OF_LENGTH[length];
    lengthCodes[length] =
      codes[symbol] + ((length - BASES[symbol]) << (8 + literalLengths[symbol])) + EXTRA_BITS[symbol];
  }
  writer.position = scratch.call(stepsRoutine, memory, start, stepCount, writer.bytes, writer.position);
}

/** With the seven bits that a flush may leave, this many of the longest codes fit in 64. So does a match. */
const LITERALS_PER_FLUSH = 3;

const stepsRoutine = defineRoutine({
  name: "deflate_write",
  parameters: { memory: "in", at: "i32", stepCount: "i32", output: "out", position: "i32" },
  result: "i32",
  body: ({ memory, at, stepCount, output, position }, local) => {
    const { steps, codes, lengthCodes } = tablesAt(memory);
    const [step, to, bitCount, code, end, match, gap] = Array.from({ length: 7 }, () => local("i32"));
    const bits = local("i64");
    const put = (value: Code, count: Code): Code[] => [
      bits.set(i64.or(bits, i64.shl(i64.extend_i32_u(value), i64.extend_i32_u(bitCount)))),
      bitCount.advance(count),
    ];
    const putCode = (entry: Code): Code[] => [code.set(entry), ...put(i32.shr_u(code, 8), i32.and(code, 0xff))];
    const putLiteral = (ahead: number): Code[] =>
      putCode(codes.get(i32.load8_u(i32.add(memory, at), INPUT_OFFSET + ahead)));
    const flush = [
      i64.store(to, bits),
      to.advance(i32.shr_u(bitCount, 3)),
      bits.set(i64.shr_u(bits, i64.extend_i32_u(i32.and(bitCount, ~7)))),
      bitCount.set(i32.and(bitCount, 7)),
    ];
    const lowBits = (value: Code, count: Code): Code => i32.and(value, i32.sub(i32.shl(1, count), 1));
    return [
      to.set(i32.add(output, i32.shr_u(position, 3))),
      ...put(lowBits(i32.load8_u(to), i32.and(position, 7)), i32.and(position, 7)),
      repeatUpTo(step, i32.shl(stepCount, 1), 2, [
        end.set(i32.add(at, steps.get(step))),
        repeatUpTo(at, i32.sub(end, LITERALS_PER_FLUSH - 1), LITERALS_PER_FLUSH, [
          ...Array.from({ length: LITERALS_PER_FLUSH }, (_, ahead) => putLiteral(ahead)).flat(),
          ...flush,
        ]),
        repeatUpTo(at, end, 1, [...putLiteral(0), ...flush]),
        match.set(steps.get(i32.add(step, 1))),
        when(match, [
          gap.set(i32.sub(i32.shr_u(match, 16), 1)),
          at.advance(i32.and(match, 0xffff)),
          ...putCode(lengthCodes.get(i32.and(match, 0xffff))),
          ...putCode(codes.get(i32.add(symbolOfGap(gap), FIRST_DISTANCE))),
          ...put(lowBits(gap, extraBitsOfGap(gap)), extraBitsOfGap(gap)),
          ...flush,
        ]),
      ]),
      ...putCode(codes.get(END_SYMBOL)),
      ...flush,
      i32.add(i32.shl(i32.sub(to, output), 3), bitCount),
    ];
  },
});
