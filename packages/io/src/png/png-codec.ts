// The data of a PNG's IDAT chunks is one zlib stream. In it each row has a filter byte, which says what the row's
// bytes are differences from.
import type { Scratch } from "@rastergraph/kernel";
import { type BlockFormat, rowBytesOf } from "../blocks/block-format.js";
import type { Decode } from "../blocks/codecs.js";
import { joinBytes, totalLength } from "../bytes/join.js";
import { viewOf } from "../bytes/opened-file.js";
import { decodeDeflate } from "../tiff/codecs/deflate.js";
import { type Piece, pieceOf, type StreamDecoder } from "../tiff/codecs/streams.js";

const IDAT = 0x49444154;
const [HEAD_BYTES, CHECKSUM_BYTES] = [8, 4];

enum Filter {
  None,
  Left,
  Above,
  Average,
  Paeth,
}

interface ChunkPosition {
  dataLeft: number;
  /** What has come of one chunk's checksum and the next one's length and type. */
  between: readonly number[];
  hasEnded: boolean;
}

const beforeFirstChunk = (): ChunkPosition => ({
  dataLeft: 0,
  between: new Array(CHECKSUM_BYTES).fill(0),
  hasEnded: false,
});

/** Moves the position on. The chunks' checksums are skipped, since the stream has its own. */
function takeData(bytes: Uint8Array, position: ChunkPosition): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length && !position.hasEnded; ) {
    const piece = bytes.subarray(at, at + (position.dataLeft || CHECKSUM_BYTES + HEAD_BYTES - position.between.length));
    at += piece.length;
    if (position.dataLeft > 0) {
      pieces.push(piece);
      position.dataLeft -= piece.length;
      continue;
    }
    position.between = [...position.between, ...piece];
    if (position.between.length < CHECKSUM_BYTES + HEAD_BYTES) continue;
    const head = viewOf(Uint8Array.from(position.between));
    Object.assign(position, { dataLeft: head.getUint32(4), between: [], hasEnded: head.getUint32(8) !== IDAT });
  }
  return pieces;
}

/** Whichever neighbour is nearest to left + above - corner. */
function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
}

/** In place. `step` is the bytes in a pixel, or 1 if it has less. */
function unfilterRow(filter: Filter, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > Filter.Paeth) throw new Error(`a row has the filter ${filter}, which PNG does not have`);
  if (filter === Filter.Left) for (let i = step; i < row.length; i++) row[i] += row[i - step];
  else if (filter === Filter.Above) for (let i = 0; i < row.length; i++) row[i] += above[i];
  else if (filter === Filter.Average) {
    for (let i = 0; i < step; i++) row[i] += above[i] >> 1;
    for (let i = step; i < row.length; i++) row[i] += (row[i - step] + above[i]) >> 1;
  } else if (filter === Filter.Paeth) {
    for (let i = 0; i < step; i++) row[i] += above[i];
    for (let i = step; i < row.length; i++) row[i] += paeth(row[i - step], above[i], above[i - step]);
  }
}

/** Gives as many whole rows as `filtered` has. `first` is the row above them. */
function unfilter(
  filtered: Uint8Array,
  first: Uint8Array,
  { bits, numBands }: BlockFormat,
  output: Uint8Array,
): Uint8Array {
  const rowBytes = first.length;
  const rows = Math.floor(filtered.length / (rowBytes + 1));
  for (let y = 0, above = first; y < rows; y++) {
    const [from, row] = [y * (rowBytes + 1), output.subarray(y * rowBytes, (y + 1) * rowBytes)];
    row.set(filtered.subarray(from + 1, from + 1 + rowBytes));
    unfilterRow(filtered[from], row, above, Math.ceil((bits * numBands) / 8));
    above = row;
  }
  return output.subarray(0, rows * rowBytes);
}

function inflateChunks(encoded: Uint8Array, length: number, scratch: Scratch): Uint8Array {
  const filtered = decodeDeflate(joinBytes(takeData(encoded, beforeFirstChunk()), scratch), length, scratch);
  if (filtered.length < length) throw new Error(`it inflates to ${filtered.length} bytes where ${length} are needed`);
  return filtered;
}

export const decodePng: Decode = (encoded, { format, mostBytes }, scratch) => {
  const filtered = inflateChunks(encoded, mostBytes + format.height, scratch);
  return unfilter(filtered, new Uint8Array(rowBytesOf(format)), format, scratch.allocate("uint8", mostBytes));
};

/** Each of the seven passes is a small image of its own: the first column and row, and the steps between them. */
const PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function copyPixel(from: Uint8Array, source: number, to: Uint8Array, target: number, pixelBits: number): void {
  const bytes = pixelBits >> 3;
  for (let i = 0; i < bytes; i++) to[target * bytes + i] = from[source * bytes + i];
  if (bytes > 0) return;
  const [fromBit, toBit] = [source * pixelBits, target * pixelBits];
  const value = (from[fromBit >>> 3] >> (8 - pixelBits - (fromBit & 7))) & ((1 << pixelBits) - 1);
  to[toBit >>> 3] |= value << (8 - pixelBits - (toBit & 7));
}

export const decodeInterlacedPng: Decode = (encoded, { format, mostBytes }, scratch) => {
  const pixelBits = format.bits * format.numBands;
  const passes = PASSES.map(([left, top, across, down]) => {
    const [columns, rows] = [Math.ceil((format.width - left) / across), Math.ceil((format.height - top) / down)];
    const rowBytes = Math.ceil((columns * pixelBits) / 8);
    return { left, top, across, down, columns, rows, rowBytes, length: rows * (rowBytes + 1) };
  }).filter(({ columns, rows }) => columns > 0 && rows > 0);
  let filtered = inflateChunks(encoded, totalLength(passes), scratch);
  const output = scratch.allocate("uint8", mostBytes).fill(0);
  for (const { left, top, across, down, columns, rows, rowBytes, length } of passes) {
    const pass = unfilter(
      filtered.subarray(0, length),
      new Uint8Array(rowBytes),
      format,
      scratch.allocate("uint8", length),
    );
    filtered = filtered.subarray(length);
    for (let y = 0; y < rows; y++) {
      const [from, to] = [pass.subarray(y * rowBytes), output.subarray((top + y * down) * rowBytesOf(format))];
      for (let x = 0; x < columns; x++) copyPixel(from, x, to, left + x * across, pixelBits);
    }
  }
  return output;
};

interface RowPosition {
  /** What has come of the next row. */
  readonly begun: Uint8Array;
  readonly above: Uint8Array;
}

export function pngStream(
  inflater: StreamDecoder,
  format: BlockFormat,
  chunks: ChunkPosition = beforeFirstChunk(),
  position: RowPosition = { begun: new Uint8Array(), above: new Uint8Array(rowBytesOf(format)) },
): StreamDecoder {
  const rowBytes = position.above.length;
  let kept = new Uint8Array();
  const push = (more: Uint8Array, isLast: boolean, scratch: Scratch): Piece[] => {
    const inflated = inflater.push(joinBytes(takeData(more, chunks)), isLast, scratch);
    const filtered = joinBytes([position.begun, ...inflated.map((piece) => piece.bytes(scratch))], scratch);
    if (kept.length < filtered.length) kept = new Uint8Array(filtered.length + rowBytes);
    const rows = unfilter(filtered, position.above, format, kept);
    const begun = filtered.slice(filtered.length - (filtered.length % (rowBytes + 1)));
    position = { begun, above: rows.length > 0 ? rows.slice(-rowBytes) : position.above };
    return [pieceOf(rows)];
  };
  const fork = (): StreamDecoder => pngStream(inflater.fork?.() as StreamDecoder, format, { ...chunks }, position);
  return { pushBytes: inflater.pushBytes, hasBacklog: inflater.hasBacklog, push, fork };
}
