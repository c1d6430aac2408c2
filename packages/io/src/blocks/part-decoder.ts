import {
  allocateTile,
  messageOf,
  pasteTile,
  RasterGraphError,
  type Rectangle,
  type Tile,
  tileOfSamples,
  type Workspace,
} from "@rastergraph/core";
import type { SampleArray, Scratch } from "@rastergraph/kernel";
import { joinBytes } from "../bytes/join.js";
import { describeLocation } from "../bytes/location.js";
import { refuseExcess } from "../tiff/codecs/inflate.js";
import {
  codecOf,
  dataTypeFor,
  describeBlock,
  isReadByRows,
  rowBytesOf,
  type StoredImage,
  samplesPerPixelOf,
} from "./block-format.js";
import { BlockStream } from "./block-stream.js";
import type { Decode } from "./codecs.js";
import type { Span } from "./parts.js";
import { reverseBits, toBands } from "./samples.js";

/** Turns the stored bytes of a part into pixels. */
export class PartDecoder {
  /** Its blocks are decompressed while they are read, by `stream`. */
  readonly isStreamed: boolean;
  readonly #streams = new Map<number, BlockStream>();
  #decode: Decode | undefined;

  /** `fill` is the value of the blocks that a sparse file leaves out. */
  constructor(
    private readonly image: StoredImage,
    private readonly cacheName: string,
    private readonly fill: number,
  ) {
    this.isStreamed = image.format.codec !== "uncompressed" && isReadByRows(image.format);
  }

  async load(): Promise<void> {
    if (!this.isStreamed) this.#decode ??= await codecOf(this.image.format).load(this.image.format);
  }

  /** Fills `target` with the decompressed rows of a span. */
  async stream({ block, firstRow, rows }: Span, target: Uint8Array, workspace: Workspace): Promise<void> {
    const { format } = this.image;
    const stream = this.#streams.get(block) ?? new BlockStream(this.image, block, this.cacheName);
    if (firstRow + rows < format.tileHeight) this.#streams.set(block, stream);
    else this.#streams.delete(block);
    await stream.read(firstRow * rowBytesOf(format), target, workspace).catch((cause) => this.#fail(block, cause));
  }

  /** `stored` has the bytes of every span but those that are left out. */
  decode(rect: Rectangle, planes: readonly Span[][], stored: ReadonlyMap<Span, Uint8Array>, scratch: Scratch): Tile {
    const { format } = this.image;
    const bands = planes.flatMap((spans) => this.#decodePlane(spans, stored, scratch));
    const tile = tileOfSamples(rect, dataTypeFor(format), bands);
    if (rect.width === format.tileWidth) return tile;
    const cut = allocateTile(scratch, rect, { dataType: tile.dataType, numBands: bands.length });
    pasteTile(scratch, { ...tile, width: format.tileWidth }, cut);
    return cut;
  }

  #decodePlane(spans: readonly Span[], stored: ReadonlyMap<Span, Uint8Array>, scratch: Scratch): SampleArray[] {
    const { format } = this.image;
    const { tileWidth } = format;
    if (spans.every((span) => stored.has(span))) {
      const rows = spans.map((span) => {
        const mark = scratch.mark();
        const bytes = this.#decompress(span, stored.get(span) as Uint8Array, scratch);
        scratch.release(mark, [bytes]);
        return bytes;
      });
      return toBands(format, joinBytes(rows, scratch), tileWidth, scratch);
    }
    const length = tileWidth * spans.reduce((rows, span) => rows + span.rows, 0);
    const bands = Array.from({ length: samplesPerPixelOf(format) }, () =>
      scratch.allocate(dataTypeFor(format), length).fill(this.fill),
    );
    let start = 0;
    for (const span of spans) {
      const present = stored.has(span) ? this.#decodePlane([span], stored, scratch) : [];
      for (const [band, samples] of present.entries()) bands[band].set(samples, start);
      start += span.rows * tileWidth;
    }
    return bands;
  }

  #decompress({ block, rows }: Span, stored: Uint8Array, scratch: Scratch): Uint8Array {
    if (!this.#decode) return stored;
    const { format } = this.image;
    const rowBytes = rowBytesOf(format);
    const [needed, mostBytes] = [rows * rowBytes, format.tileHeight * rowBytes];
    try {
      const encoded = format.hasReversedBits ? reverseBits(stored, scratch) : stored;
      const bytes = this.#decode(
        encoded,
        { format, rows, samplesPerPixel: samplesPerPixelOf(format), mostBytes },
        scratch,
      );
      if (bytes.length < needed) throw new Error(`it holds ${bytes.length} bytes of pixels where ${needed} are needed`);
      if (bytes.length > mostBytes) refuseExcess(mostBytes);
      return bytes.subarray(0, needed);
    } catch (cause) {
      return this.#fail(block, cause);
    }
  }

  #fail(block: number, cause: unknown): never {
    if (cause instanceof RasterGraphError) throw cause;
    const place = `${describeLocation(this.image.location)} is damaged in ${describeBlock(this.image.format, block)}`;
    throw new RasterGraphError("INVALID_FILE", `${place}: ${messageOf(cause)}`, { cause });
  }
}
