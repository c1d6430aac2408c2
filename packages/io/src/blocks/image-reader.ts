import {
  type Allocator,
  allocateTile,
  arraysOf,
  cloneTile,
  HEAP,
  intersect,
  pasteTile,
  type Rectangle,
  sameRectangle,
  type Tile,
  type TileGrid,
  throwIfAborted,
  tileOfSamples,
  tilesUnder,
  type Workspace,
} from "@rastergraph/core";
import { joinBytes, totalLength } from "../bytes/join.js";
import { readRanges } from "../bytes/location.js";
import type { ByteRange } from "../host.js";
import { dataTypeFor, rowBytesOf, type StoredImage } from "./block-format.js";
import { KeptParts } from "./kept-parts.js";
import { PartDecoder } from "./part-decoder.js";
import { partGridOf, rangeOf, type Span, spansOf } from "./parts.js";
import { toBands } from "./samples.js";

/** The most that is asked of a server for one batch of parts. */
const BATCH_BYTES = 2 ** 24;

/** Hands out one buffer from its start again and again, so that reading many parts needs the memory of one. */
function reusing(scratch: Allocator): (length: number) => Allocator {
  let buffer: Uint8Array = new Uint8Array();
  return (length) => {
    if (length > buffer.length) buffer = scratch.allocate("uint8", Math.max(length, Math.ceil(1.5 * buffer.length)));
    let used = 0;
    const allocate = (_: unknown, count: number): Uint8Array => {
      used += count;
      return buffer.subarray(used - count, used);
    };
    return { allocate } as Allocator;
  };
}

/** Reads rectangles of one stored image, for one job on one thread. */
export class ImageReader {
  readonly #grid: TileGrid;
  readonly #decoder: PartDecoder;
  readonly #kept: KeptParts;
  #expected: readonly Rectangle[] = [];
  /** Stored bytes that came with an earlier request to a server, by block and first row. */
  readonly #arrived = new Map<string, Uint8Array>();
  #lastRead: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly image: StoredImage,
    cacheName: string,
    fill: number,
  ) {
    this.#grid = partGridOf(image.format);
    this.#decoder = new PartDecoder(image, cacheName, fill);
    this.#kept = new KeptParts(image.format, cacheName);
  }

  /** Their blocks will be asked for together with the next that are missing. */
  expect(rects: readonly Rectangle[]): void {
    this.#expected = rects;
  }

  /** The samples as stored, without masks. Reads take turns, because they share what is kept. */
  read(rect: Rectangle, workspace: Workspace): Promise<Tile> {
    const tile = this.#lastRead.then(() =>
      this.#isNarrowWindow(rect) ? this.#readWindow(rect, workspace) : this.#readParts(rect, workspace),
    );
    this.#lastRead = tile.catch(() => undefined);
    return tile;
  }

  // Other sources allocate while this one waits, so no mark of the scratch memory may span an `await`.
  async #readParts(rect: Rectangle, workspace: Workspace): Promise<Tile> {
    const { scratch, cache, signal } = workspace;
    const { format } = this.image;
    const parts = [...tilesUnder(this.#grid, rect)];
    const whole = sameRectangle(parts[0], rect)
      ? undefined
      : allocateTile(scratch, rect, { dataType: dataTypeFor(format), numBands: format.numBands });
    this.#kept.moveTo(parts);
    const missing: Rectangle[] = [];
    for (const part of parts) {
      const kept = this.#kept.find(part, cache);
      if (!kept) missing.push(part);
      else if (whole) pasteTile(scratch, kept, whole);
      else return this.#kept.holdsParts ? cloneTile(scratch, kept) : kept;
    }
    if (missing.length > 0) await this.#decoder.load();
    const room = reusing(scratch);
    for (const [position, part] of missing.entries()) {
      throwIfAborted(signal);
      const planes = spansOf(format, part);
      const stored = await this.#readSpans(this.#present(planes), () => missing.slice(position), room, workspace);
      const mark = scratch.mark();
      const tile = this.#decoder.decode(part, planes, stored, scratch);
      this.#kept.offer(tile, rect, cache);
      if (whole) pasteTile(scratch, tile, whole);
      scratch.release(mark, whole ? [] : arraysOf(tile));
      if (!whole) return tile;
    }
    return whole as Tile;
  }

  #present(planes: readonly Span[][]): Span[] {
    return planes.flat().filter(({ block }) => this.image.format.byteCounts[block] > 0);
  }

  async #readSpans(
    spans: readonly Span[],
    partsToCome: () => Rectangle[],
    room: (length: number) => Allocator,
    workspace: Workspace,
  ): Promise<Map<Span, Uint8Array>> {
    const { location, format } = this.image;
    let bytes: Uint8Array[];
    if (this.#decoder.isStreamed) {
      const lengths = spans.map(({ rows }) => ({ length: rows * rowBytesOf(format) }));
      const allocator = room(totalLength(lengths));
      bytes = lengths.map(({ length }) => allocator.allocate("uint8", length));
      for (const [position, span] of spans.entries()) await this.#decoder.stream(span, bytes[position], workspace);
    } else if (location.kind === "url" || location.kind === "blob") {
      if (!spans.every((span) => this.#arrived.has(keyOf(span)))) await this.#requestBatch(partsToCome(), workspace);
      bytes = spans.map((span) => this.#arrived.get(keyOf(span)) as Uint8Array);
    } else {
      const ranges = spans.map((span) => rangeOf(format, span));
      const allocator = location.kind === "file" ? room(totalLength(ranges)) : HEAP;
      bytes = await readRanges(location, ranges, allocator, workspace.signal, workspace.countBytesRead);
    }
    return new Map(spans.map((span, position) => [span, bytes[position]]));
  }

  /** Asks at once for the parts that are needed now and for those that are expected, so that neighbours merge. */
  async #requestBatch(needed: readonly Rectangle[], { cache, signal, countBytesRead }: Workspace): Promise<void> {
    const { location, format } = this.image;
    const batch = new Map<string, ByteRange>();
    let batchBytes = 0;
    for (const part of this.#partsAhead(needed)) {
      if (batchBytes >= BATCH_BYTES) break;
      if (part !== needed[0] && this.#kept.has(part, cache)) continue;
      for (const span of this.#present(spansOf(format, part)).filter((each) => !batch.has(keyOf(each)))) {
        const range = rangeOf(format, span);
        batch.set(keyOf(span), range);
        batchBytes += range.length;
      }
    }
    for (const key of this.#arrived.keys()) if (!batch.delete(key)) this.#arrived.delete(key);
    const bytes = await readRanges(location, [...batch.values()], HEAP, signal, countBytesRead);
    for (const [position, key] of [...batch.keys()].entries()) this.#arrived.set(key, bytes[position]);
  }

  *#partsAhead(needed: readonly Rectangle[]): Generator<Rectangle> {
    yield* needed;
    // Those before the one that is being read are done with.
    const current = this.#expected.findIndex((rect) => intersect(rect, needed[0]));
    for (const rect of this.#expected.slice(Math.max(0, current))) yield* tilesUnder(this.#grid, rect);
  }

  /** In wide uncompressed strips, a window's own pixels can be picked out, and nothing need be kept. */
  #isNarrowWindow(rect: Rectangle): boolean {
    const { location, format } = this.image;
    const isPlain = format.codec === "uncompressed" && format.bits % 8 === 0 && !format.hasReversedBits;
    if (!isPlain || format.isTiled || 4 * rect.width > format.width) return false;
    if (location.kind !== "file" && location.kind !== "memory") return false;
    return spansOf(format, rect).every((spans) => spans.every(({ block }) => format.byteCounts[block] > 0));
  }

  async #readWindow(rect: Rectangle, { scratch, signal, countBytesRead }: Workspace): Promise<Tile> {
    const { location, format } = this.image;
    const rowBytes = rowBytesOf(format);
    const pixelBytes = rowBytes / format.width;
    const bands = [];
    for (const spans of spansOf(format, rect)) {
      const ranges = spans.flatMap((span) => {
        const first = rangeOf(format, span).offset + rect.x * pixelBytes;
        return Array.from({ length: span.rows }, (_, row) => ({
          offset: first + row * rowBytes,
          length: rect.width * pixelBytes,
        }));
      });
      const rows = await readRanges(location, ranges, reusing(scratch)(totalLength(ranges)), signal, countBytesRead);
      bands.push(...toBands(format, joinBytes(rows, scratch), rect.width, scratch));
    }
    return tileOfSamples(rect, dataTypeFor(format), bands);
  }
}

function keyOf({ block, firstRow }: Span): string {
  return `${block} ${firstRow}`;
}
