// TIFF's LZW. Every string in the table is one that was already written plus the byte after it, so the table keeps
// only where that is in the output, and decoding a code is one copy.
import type { Scratch } from "@rastergraph/kernel";
import { CLEAR, END, FIRST_FREE, FIRST_WIDTH, LAST_WIDTH, TABLE_SIZE } from "./lzw-codes.js";
import { decodeLzwWithSimd } from "./lzw-simd.js";

/** `firstBit` is for data that starts inside its first byte, as it does after the table is cleared. */
export function decodeLzw(encoded: Uint8Array, mostBytes: number, scratch: Scratch, firstBit?: number): Uint8Array {
  if (firstBit === undefined && encoded[0] === 0 && encoded[1] & 1) {
    throw new Error("it is in the LZW of before TIFF 6, which cannot be read");
  }
  const output = scratch.allocate("uint8", mostBytes);
  const length = (scratch.simd ? decodeLzwWithSimd : decodeInto)(encoded, firstBit ?? 0, output, scratch);
  if (length < 0) throw new Error("its LZW data has a code that is not in the table");
  return output.subarray(0, length);
}

/** Returns the number of bytes written, or -1 for a bad code. */
function decodeInto(encoded: Uint8Array, firstBit: number, output: Uint8Array, scratch: Scratch): number {
  const starts = scratch.allocate("int32", TABLE_SIZE);
  const lengths = scratch.allocate("int32", TABLE_SIZE);
  let next = FIRST_FREE;
  let width = FIRST_WIDTH;
  let bits = 0;
  let bitCount = -firstBit;
  let read = 0;
  let written = 0;
  while (written < output.length) {
    for (; bitCount < width && read < encoded.length; bitCount += 8) bits = (bits << 8) | encoded[read++];
    if (bitCount < width) break;
    bitCount -= width;
    const code = (bits >>> bitCount) & ((1 << width) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      next = FIRST_FREE;
      width = FIRST_WIDTH;
      continue;
    }
    if (code >= next) return -1;
    const length = code < CLEAR ? 1 : Math.min(lengths[code], output.length - written);
    if (code < CLEAR) output[written] = code;
    else for (let i = 0, from = starts[code]; i < length; i++) output[written + i] = output[from + i];
    if (next < TABLE_SIZE) {
      starts[next] = written;
      lengths[next++] = length + 1;
      if (next === 1 << width && width < LAST_WIDTH) width++;
    }
    written += length;
  }
  return written;
}
