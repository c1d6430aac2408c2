import {
  block,
  branch,
  branchIf,
  type Code,
  defineRoutine,
  i32,
  type Local,
  loop,
  repeatUpTo,
  returnValue,
  type Scratch,
  select,
  v128,
  when,
} from "@rastergraph/kernel";
import { CLEAR, END, FIRST_FREE, FIRST_WIDTH, LAST_WIDTH, TABLE_SIZE } from "./lzw-codes.js";

/** An entry is the address and the length of a string. After the entries come the 256 strings of one byte. */
const ENTRY_BYTES = 8;
const LITERALS = TABLE_SIZE * ENTRY_BYTES;

/** Returns the number of bytes written, or -1 for a bad code. */
export function decodeLzwWithSimd(encoded: Uint8Array, firstBit: number, output: Uint8Array, scratch: Scratch): number {
  const table = scratch.allocate("uint8", LITERALS + 256);
  return scratch.call(lzwRoutine, encoded, firstBit, 8 * encoded.length, output, output.length, table);
}

function swapBytes(word: Local): Code {
  return i32.or(i32.and(i32.rotl(word, 8), 0x00ff00ff), i32.and(i32.rotr(word, 8), 0xff00ff00));
}

const lzwRoutine = defineRoutine({
  name: "lzw",
  parameters: { encoded: "in", bit: "i32", bitCount: "i32", output: "out", mostBytes: "i32", table: "out" },
  result: "i32",
  body: ({ encoded, bit, bitCount, output, mostBytes, table }, local) => {
    const [word, width, code, next] = Array.from({ length: 4 }, () => local("i32"));
    const [to, end, from, length, copied] = Array.from({ length: 5 }, () => local("i32"));
    const entryOf = (index: Code): Code => i32.add(table, i32.mul(index, ENTRY_BYTES));
    const reset = [next.set(FIRST_FREE), width.set(FIRST_WIDTH)];
    const addLiterals = repeatUpTo(code, 256, 1, [
      i32.store8(i32.add(table, code), code, LITERALS),
      i32.store(entryOf(code), i32.add(i32.add(table, code), LITERALS)),
      i32.store(entryOf(code), 1, 4),
    ]);
    const readCode = [
      word.set(i32.load(i32.add(encoded, i32.shr_u(bit, 3)))),
      code.set(i32.shr_u(i32.shl(swapBytes(word), i32.and(bit, 7)), i32.sub(32, width))),
      bit.advance(width),
    ];
    // Sixteen bytes at a time. What spills past the string is overwritten by the next, or lands in the slack.
    const copyString = [
      from.set(i32.load(entryOf(code))),
      length.set(i32.load(entryOf(code), 4)),
      v128.store(to, v128.load(from)),
      when(i32.gt_u(length, 16), [
        length.set(select(i32.lt_u(length, i32.sub(end, to)), length, i32.sub(end, to))),
        copied.set(16),
        repeatUpTo(copied, length, 16, [v128.store(i32.add(to, copied), v128.load(i32.add(from, copied)))]),
      ]),
      // The newest entry ends with the byte that this copy has only just written.
      when(i32.eq(i32.add(from, length), i32.add(to, 1)), [
        i32.store8(i32.sub(i32.add(to, length), 1), i32.load8_u(to)),
      ]),
    ];
    const addEntry = when(i32.lt_u(next, TABLE_SIZE), [
      i32.store(entryOf(next), to),
      i32.store(entryOf(next), i32.add(length, 1), 4),
      next.advance(1),
      when(i32.eq(next, i32.shl(1, width)), [width.advance(i32.lt_u(width, LAST_WIDTH))]),
    ]);
    return [
      addLiterals,
      ...reset,
      to.set(output),
      end.set(i32.add(output, mostBytes)),
      block((done) => [
        loop((again) => [
          branchIf(done, i32.gt_u(i32.add(bit, width), bitCount)),
          ...readCode,
          when(i32.eq(i32.or(code, 1), END), [branchIf(done, i32.ne(code, CLEAR)), ...reset, branch(again)]),
          when(i32.ge_u(code, next), [returnValue(-1)]),
          ...copyString,
          addEntry,
          to.advance(length),
          branchIf(again, i32.lt_u(to, end)),
        ]),
      ]),
      i32.sub(select(i32.lt_u(to, end), to, end), output),
    ];
  },
});
