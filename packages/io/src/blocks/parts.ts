// A part is what is decoded and cached as one: a tile, several small strips, or some rows of a huge block.
import { type Rectangle, type TileGrid, tileColumns, tileRows } from "@rastergraph/core";
import type { ByteRange } from "../host.js";
import { type BlockFormat, codecOf, isReadByRows, rowBytesOf } from "./block-format.js";

/** Enough to be worth a task, but not so much that a small window reads far more than it needs. */
const PART_PIXELS = 2 ** 17;
const PART_BYTES = 2 ** 22;

/** Consecutive rows of one block. */
export interface Span {
  readonly block: number;
  readonly firstRow: number;
  readonly rows: number;
}

export function partGridOf(format: BlockFormat): TileGrid {
  const { width, height, tileWidth, tileHeight, numBands, bits } = format;
  const rows = Math.ceil(Math.min(PART_PIXELS, (8 * PART_BYTES) / (numBands * bits)) / tileWidth);
  const wholeBlocks = format.isTiled ? tileHeight : tileHeight * Math.ceil(rows / tileHeight);
  const partHeight = isReadByRows(format) ? rows : wholeBlocks;
  return {
    minX: 0,
    minY: 0,
    width,
    height,
    tileWidth,
    tileHeight: format.isTiled ? partHeight : Math.min(height, partHeight),
  };
}

/** For each plane, top to bottom. The rectangle lies in one column of blocks. */
export function spansOf(format: BlockFormat, { x, y, height }: Rectangle): Span[][] {
  const { tileWidth, tileHeight } = format;
  const columns = tileColumns(format);
  return Array.from({ length: format.isPlanar ? format.numBands : 1 }, (_, plane) => {
    const spans: Span[] = [];
    for (let top = y; top < y + height; top += spans[spans.length - 1].rows) {
      const block = (plane * tileRows(format) + Math.floor(top / tileHeight)) * columns + Math.floor(x / tileWidth);
      const firstRow = top % tileHeight;
      spans.push({ block, firstRow, rows: Math.min(tileHeight - firstRow, y + height - top) });
    }
    return spans;
  });
}

/** The stored bytes that a span needs, unless its block is streamed. */
export function rangeOf(format: BlockFormat, { block, firstRow, rows }: Span): ByteRange {
  const [offset, rowBytes] = [format.offsets[block], rowBytesOf(format)];
  if (format.codec === "uncompressed") return { offset: offset + firstRow * rowBytes, length: rows * rowBytes };
  // The rest of a longer claim is not read.
  const { worstRatio = 8 } = codecOf(format);
  return { offset, length: Math.min(format.byteCounts[block], worstRatio * rowBytes * format.tileHeight + 2 ** 16) };
}
