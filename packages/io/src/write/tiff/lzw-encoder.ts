import type { Allocator } from "@rastergraph/core";
import { CLEAR, END, FIRST_FREE, FIRST_WIDTH, TABLE_SIZE } from "../../tiff/codecs/lzw-codes.js";

const HASH_BITS = 14;
const CODE_BITS = 12;

/** As libtiff does, two codes early, which old readers rely on. */
const CLEAR_AT = TABLE_SIZE - 2;

/** Each byte may take a code of twelve bits, and now and then there is a clear code. */
export function mostLzwBytes(length: number): number {
  return Math.ceil(1.501 * length) + 8;
}

/** TIFF's LZW: codes are packed from the high bit, and widen one code early. */
export function encodeLzw(bytes: Uint8Array, allocator: Allocator): Uint8Array {
  const output = allocator.allocate("uint8", mostLzwBytes(bytes.length));
  // An open hash table. An entry is a string, as the code of its prefix and its last byte, above its own code.
  const table = allocator.allocate("int32", 2 ** HASH_BITS).fill(0);
  let [length, pending, pendingBits] = [0, 0, 0];
  let [next, width] = [FIRST_FREE, FIRST_WIDTH];
  const emit = (code: number): void => {
    pending = (pending << width) | code;
    for (pendingBits += width; pendingBits >= 8; pendingBits -= 8) output[length++] = pending >> (pendingBits - 8);
  };
  const countCode = (): void => {
    if (++next === CLEAR_AT) {
      emit(CLEAR);
      table.fill(0);
      [next, width] = [FIRST_FREE, FIRST_WIDTH];
    } else if (next === 1 << width) width++;
  };

  emit(CLEAR);
  let prefix = bytes[0];
  for (let i = 1; i < bytes.length; i++) {
    const string = (prefix << 8) | bytes[i];
    let slot = Math.imul(string, 0x9e3779b1) >>> (32 - HASH_BITS);
    while (table[slot] !== 0 && table[slot] >>> CODE_BITS !== string) slot = (slot + 1) & (table.length - 1);
    if (table[slot] !== 0) {
      prefix = table[slot] & (TABLE_SIZE - 1);
      continue;
    }
    emit(prefix);
    table[slot] = (string << CODE_BITS) | next;
    countCode();
    prefix = bytes[i];
  }
  emit(prefix);
  countCode();
  emit(END);
  if (pendingBits > 0) output[length++] = pending << (8 - pendingBits);
  return output.slice(0, length);
}
