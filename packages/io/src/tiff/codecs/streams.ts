// Decoders that take a block a little at a time.
import type { Scratch } from "@rastergraph/kernel";
import { joinBytes } from "../../bytes/join.js";
import { adler32, checkChecksum, type InflateState, inflateSome, startInflating } from "./inflate.js";
import { OVERRUN_BYTES } from "./inflate-simd.js";
import { decodeLzw } from "./lzw.js";
import { CLEAR, END, FIRST_FREE, FIRST_WIDTH, LAST_WIDTH, TABLE_SIZE } from "./lzw-codes.js";
import { decodePackBits, measurePackBits } from "./packbits.js";

/** Some output. Where a codec can tell the length alone, a piece that is skipped is never decoded. */
export interface Piece {
  readonly length: number;
  bytes(scratch: Scratch): Uint8Array;
}

export interface StreamDecoder {
  /** The most to push at once, so that even the best-compressed data gives only some tens of megabytes. */
  readonly pushBytes: number;
  /** It may keep the input. The pieces last until the next push. */
  push(encoded: Uint8Array, isLast: boolean, scratch: Scratch): Piece[];
  /** Whether it stopped for lack of room, so that the next push should bring no input. */
  hasBacklog?(): boolean;
  /** A decoder that goes on from here by itself. Absent where the state is too large to keep copies of. */
  fork?(): StreamDecoder;
}

export function pieceOf(bytes: Uint8Array): Piece {
  return { length: bytes.length, bytes: () => bytes };
}

/** A shorter piece lies in at most two parts, and is cheaper to decode again than to keep. */
const SHORTEST_KEPT = 2 ** 16;

/** Makes pieces that are decoded when they are asked for. The last long one is kept, for the parts that follow. */
function lazyPieces(): (length: number, decode: Piece["bytes"]) => Piece {
  let kept = new Uint8Array();
  let keptFor: Piece["bytes"] | undefined;
  return (length, decode) => {
    const keeping = (scratch: Scratch): Uint8Array => {
      if (keptFor !== decode) {
        if (kept.length < length) kept = new Uint8Array(length);
        kept.set(decode(scratch));
        keptFor = decode;
      }
      return kept.subarray(0, length);
    };
    return { length, bytes: length < SHORTEST_KEPT ? decode : keeping };
  };
}

/** How far back a match can reach. */
const DEFLATE_WINDOW = 2 ** 15;
const INFLATED_AT_ONCE = 2 ** 19;

interface InflateProgress {
  readonly state: InflateState;
  /** Input from the byte that is being read. */
  held: Uint8Array;
  /** The last of the output. */
  window: Uint8Array;
  checksum: number;
  hasBacklog: boolean;
}

function startOfDeflate(): InflateProgress {
  return { state: startInflating(), held: new Uint8Array(), window: new Uint8Array(), checksum: 1, hasBacklog: false };
}

export function deflateStream(progress: InflateProgress = startOfDeflate()): StreamDecoder {
  const { state } = progress;
  let kept: Uint8Array | undefined;
  const push = (more: Uint8Array, isLast: boolean, scratch: Scratch): Piece[] => {
    if (state.stage === "done") return [];
    const encoded = more.length > 0 ? joinBytes([progress.held, more]) : progress.held;
    const start = progress.window.length;
    const output = scratch.allocate("uint8", DEFLATE_WINDOW + INFLATED_AT_ONCE + OVERRUN_BYTES);
    output.set(progress.window);
    state.written = start;
    inflateSome(state, encoded, !isLast, output, start + INFLATED_AT_ONCE, scratch);
    const fresh = output.subarray(start, state.written);
    progress.checksum = adler32(fresh, scratch, progress.checksum);
    if ((state as InflateState).stage === "done") checkChecksum(state, progress.checksum);
    progress.hasBacklog = fresh.length > INFLATED_AT_ONCE;
    progress.window = output.slice(Math.max(0, state.written - DEFLATE_WINDOW), state.written);
    progress.held = encoded.subarray(state.bit >> 3);
    state.bit &= 7;
    kept ??= new Uint8Array(INFLATED_AT_ONCE + OVERRUN_BYTES);
    kept.set(fresh);
    return [pieceOf(kept.subarray(0, fresh.length))];
  };
  const fork = (): StreamDecoder => deflateStream({ ...progress, state: { ...state } });
  return { pushBytes: 2 ** 17, push, hasBacklog: () => progress.hasBacklog, fork };
}

const LARGEST_ZSTD_WINDOW_BITS = 27;

/** The library allocates the window that the frame asks for. */
export function checkZstdWindow([, , , , flags, window, ...rest]: Uint8Array): void {
  // A frame in a single segment has a window of its own size, which is here in four or eight bytes if it is large.
  const isTooLarge = flags & 0x20 ? flags >= 0x80 && rest[2] >= 8 : 10 + (window >> 3) > LARGEST_ZSTD_WINDOW_BITS;
  if (isTooLarge) throw new Error("its ZSTD data asks for a window of more than 128 MiB");
}

export async function zstdStream(): Promise<StreamDecoder> {
  const decompressor = new (await import("fzstd")).Decompress();
  let isFirst = true;
  const push = (encoded: Uint8Array, isLast: boolean): Piece[] => {
    if (isFirst) checkZstdWindow(encoded.subarray(0, 16));
    isFirst = false;
    const pieces: Piece[] = [];
    decompressor.ondata = (bytes) => pieces.push(pieceOf(bytes));
    decompressor.push(encoded, isLast);
    return pieces;
  };
  return { pushBytes: 2 ** 10, push };
}

export function packBitsStream(held: Uint8Array = new Uint8Array()): StreamDecoder {
  const lazyPiece = lazyPieces();
  const push = (more: Uint8Array): Piece[] => {
    const encoded = joinBytes([held, more]);
    const { taken, given } = measurePackBits(encoded);
    held = encoded.slice(taken);
    return [lazyPiece(given, (scratch) => decodePackBits(encoded, scratch.allocate("uint8", given)))];
  };
  return { pushBytes: 2 ** 16, push, fork: () => packBitsStream(held) };
}

/** Writers clear the table when it is full. This leaves room for one that is late. */
const MOST_CODES_IN_A_STRETCH = 2 * TABLE_SIZE;
const stringLengths = new Uint16Array(TABLE_SIZE).fill(1);

/** The codes from `firstBit` up to one that clears the table or ends the data, which is `last` if there is one. */
function measureStretch(encoded: Uint8Array, firstBit: number): { endBit: number; length: number; last?: number } {
  const bitCount = 8 * encoded.length;
  let bit = firstBit;
  let length = 0;
  for (let next = FIRST_FREE, width = FIRST_WIDTH; bit + width <= bitCount; next++) {
    const at = bit >>> 3;
    const code =
      (((encoded[at] << 24) | (encoded[at + 1] << 16) | (encoded[at + 2] << 8)) << (bit & 7)) >>> (32 - width);
    bit += width;
    if (code === CLEAR || code === END) return { endBit: bit, length, last: code };
    if (code >= next || next > MOST_CODES_IN_A_STRETCH)
      throw new Error("its LZW data has a code that is not in the table");
    length += stringLengths[code];
    if (next < TABLE_SIZE) stringLengths[next] = stringLengths[code] + 1;
    if (next + 1 === 1 << width && width < LAST_WIDTH) width++;
  }
  return { endBit: bit, length };
}

/** What lies between two clearings of the table stands by itself, and so goes through the decoder of whole blocks. */
export function lzwStream(held: Uint8Array = new Uint8Array(), heldBit = 0, hasEnded = false): StreamDecoder {
  const lazyPiece = lazyPieces();
  const push = (more: Uint8Array, isLast: boolean): Piece[] => {
    const encoded = joinBytes([held, more]);
    const pieces: Piece[] = [];
    let bit = heldBit;
    while (!hasEnded) {
      const { endBit, length, last } = measureStretch(encoded, bit);
      if (last === undefined && !isLast) break;
      const [stretch, firstBit] = [encoded.subarray(bit >>> 3, Math.ceil(endBit / 8)), bit & 7];
      pieces.push(lazyPiece(length, (scratch) => decodeLzw(stretch, length, scratch, firstBit)));
      bit = endBit;
      hasEnded = last !== CLEAR;
    }
    held = encoded.slice(hasEnded ? encoded.length : bit >>> 3);
    heldBit = bit & 7;
    return pieces;
  };
  return { pushBytes: 2 ** 16, push, fork: () => lzwStream(held, heldBit, hasEnded) };
}
