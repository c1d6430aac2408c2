import { HEAP, nextTurn, throwIfAborted, type Workspace } from "@rastergraph/core";
import { totalLength } from "../bytes/join.js";
import { readRanges } from "../bytes/location.js";
import { refuseExcess } from "../tiff/codecs/inflate.js";
import type { Piece, StreamDecoder } from "../tiff/codecs/streams.js";
import { codecOf, rowBytesOf, rowsInImage, type StoredImage } from "./block-format.js";

const READ_BYTES = { file: 2 ** 17, memory: 2 ** 17, blob: 2 ** 20, url: 2 ** 21 };
/** Going back costs at most this much decoding, while the cache still holds the checkpoint. */
const CHECKPOINT_SPACING = 2 ** 23;
/** About the most that a decoder holds when it is forked, and with its last output. */
const [STATE_BYTES, CURSOR_BYTES] = [2 ** 19, 2 ** 23];

interface Checkpoint {
  readonly decoder: StreamDecoder;
  /** The bytes that the decoder has taken and given. */
  taken: number;
  given: number;
}

interface Cursor extends Checkpoint {
  /** Read from the file, and not yet taken. */
  input: Uint8Array;
  /** The last of what was given. */
  pieces: readonly Piece[];
  piecesStart: number;
}

/** Whoever reads takes the cursor out, so two jobs at once never share one. */
interface CursorSlot {
  cursor?: Cursor;
}

/** Reads a huge compressed block from front to back, and holds only what lies around its position. */
export class BlockStream {
  #slot: CursorSlot | undefined;
  readonly #key: string;

  constructor(
    private readonly image: StoredImage,
    private readonly block: number,
    cacheName: string,
  ) {
    this.#key = `${cacheName} stream ${block}`;
  }

  /** Fills `target` with the decompressed bytes from `start` on. */
  async read(start: number, target: Uint8Array, workspace: Workspace): Promise<void> {
    const { scratch, cache } = workspace;
    const slot = this.#slot ?? (cache.get(this.#key)?.value as CursorSlot | undefined) ?? {};
    this.#slot = slot;
    const resumed = slot.cursor;
    slot.cursor = undefined;
    const cursor = await this.#bestCursor(start, resumed, workspace);
    for (const end = start + target.length; ; await this.#advance(cursor, workspace)) {
      let position = cursor.piecesStart;
      for (const piece of cursor.pieces) {
        if (position < end && position + piece.length > start) {
          const mark = scratch.mark();
          const wanted = piece.bytes(scratch).subarray(Math.max(0, start - position), end - position);
          target.set(wanted, Math.max(0, position - start));
          scratch.release(mark);
        }
        position += piece.length;
      }
      if (cursor.given >= end) break;
    }
    // What follows the last row shows whether the block holds too much, and has its checksum.
    const { format } = this.image;
    const isAtEnd = start + target.length === rowsInImage(format, this.block) * rowBytesOf(format);
    while (isAtEnd && this.#hasMore(cursor)) await this.#advance(cursor, workspace);
    slot.cursor = cursor;
    cache.put(this.#key, slot, Math.min(CURSOR_BYTES, STATE_BYTES + totalLength(cursor.pieces)) + cursor.input.length);
  }

  async #bestCursor(start: number, resumed: Cursor | undefined, { cache }: Workspace): Promise<Cursor> {
    const usable = resumed && resumed.piecesStart <= start ? resumed : undefined;
    const cursorAt = (point: Checkpoint): Cursor => ({
      ...point,
      input: new Uint8Array(),
      pieces: [],
      piecesStart: point.given,
    });
    for (let step = Math.floor(start / CHECKPOINT_SPACING); step * CHECKPOINT_SPACING > (usable?.given ?? 0); step--) {
      const point = cache.get(`${this.#key} ${step}`)?.value as Checkpoint | undefined;
      if (point?.decoder.fork && point.given <= start) return cursorAt({ ...point, decoder: point.decoder.fork() });
    }
    return (
      usable ??
      cursorAt({
        decoder: (await codecOf(this.image.format).stream?.(this.image.format)) as StreamDecoder,
        taken: 0,
        given: 0,
      })
    );
  }

  #hasMore({ decoder, taken }: Cursor): boolean {
    return taken < this.image.format.byteCounts[this.block] || decoder.hasBacklog?.() === true;
  }

  async #advance(cursor: Cursor, { scratch, cache, signal, countBytesRead }: Workspace): Promise<void> {
    const { location, format } = this.image;
    const { decoder } = cursor;
    const left = format.byteCounts[this.block] - cursor.taken;
    if (!this.#hasMore(cursor)) throw new Error(`it ends after ${cursor.given} bytes of pixels`);
    const pushBytes = decoder.hasBacklog?.() ? 0 : decoder.pushBytes;
    if (cursor.input.length === 0 && pushBytes > 0) {
      const range = {
        offset: format.offsets[this.block] + cursor.taken,
        length: Math.min(left, READ_BYTES[location.kind]),
      };
      [cursor.input] = await readRanges(location, [range], HEAP, signal, countBytesRead);
    }
    const pushed = cursor.input.subarray(0, pushBytes);
    cursor.input = cursor.input.subarray(pushed.length);
    cursor.taken += pushed.length;
    const mark = scratch.mark();
    cursor.pieces = decoder.push(pushed, pushed.length === left, scratch);
    scratch.release(mark);
    cursor.piecesStart = cursor.given;
    for (const { length } of cursor.pieces) cursor.given += length;
    const mostBytes = rowBytesOf(format) * format.tileHeight;
    if (cursor.given > mostBytes) refuseExcess(mostBytes);

    const step = Math.floor(cursor.given / CHECKPOINT_SPACING);
    if (step === Math.floor(cursor.piecesStart / CHECKPOINT_SPACING)) return;
    const { taken, given } = cursor;
    if (decoder.fork) cache.put(`${this.#key} ${step}`, { decoder: decoder.fork(), taken, given }, STATE_BYTES);
    await nextTurn();
    throwIfAborted(signal);
  }
}
