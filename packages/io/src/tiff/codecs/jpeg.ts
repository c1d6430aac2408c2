// The segments of a JPEG. The libraries on npm give only RGB, where a TIFF may have any bands, or fail in a worker.
import type { Scratch } from "@rastergraph/kernel";
import type { BlockFormat } from "../../blocks/block-format.js";
import type { BlockShape, Decode } from "../../blocks/codecs.js";
import { convertYCbCr, type Frame, interleave } from "./jpeg-pixels.js";
import { decodeScan, failJpeg, type HuffmanTable, huffmanTableOf, MARKER, type Plane, type Scan } from "./jpeg-scan.js";

enum Segment {
  BaselineFrame = 0xc0,
  ExtendedFrame = 0xc1,
  HuffmanTables = 0xc4,
  LastFrame = 0xcf,
  StartOfImage = 0xd8,
  EndOfImage = 0xd9,
  Scan = 0xda,
  QuantisationTables = 0xdb,
  RestartInterval = 0xdd,
}

/** Added to a Huffman table's number, for a table of the coefficients after the first. */
const AC = 0x10;
const MOST_BLOCKS_A_SIDE = 4;

const wordAt = (bytes: Uint8Array, at: number): number => 256 * bytes[at] + bytes[at + 1];

function allocateClamped(scratch: Scratch, length: number): Uint8ClampedArray {
  const { buffer, byteOffset } = scratch.allocate("uint8", length);
  return new Uint8ClampedArray(buffer, byteOffset, length);
}

interface CodedFrame extends Frame {
  readonly planes: readonly (Plane & { readonly id: number; readonly stepsId: number })[];
}

function readFrame(segment: Uint8Array, { format, samplesPerPixel }: BlockShape, scratch: Scratch): CodedFrame {
  const [height, width, count] = [wordAt(segment, 1), wordAt(segment, 3), segment[5]];
  if (segment[0] !== 8 || width !== format.tileWidth || !(height <= format.tileHeight) || count !== samplesPerPixel) {
    throw new Error(`its JPEG data claims ${width} x ${height} x ${count} samples of ${segment[0]} bits`);
  }
  const bands = Array.from({ length: count }, (_, band) => {
    const [id, sampling, stepsId] = segment.subarray(6 + 3 * band);
    return { id, stepsId, across: sampling >> 4, down: sampling & 15 };
  });
  if (bands.flatMap(({ across, down }) => [across, down]).some((n) => n < 1 || n > MOST_BLOCKS_A_SIDE)) failJpeg();
  const [across, down] = [Math.max(...bands.map((band) => band.across)), Math.max(...bands.map((band) => band.down))];
  const planes = bands.map((band) => {
    const stride = 8 * band.across * Math.ceil(width / (8 * across));
    const rows = 8 * band.down * Math.ceil(height / (8 * down));
    return { ...band, stride, samples: allocateClamped(scratch, stride * rows) };
  });
  return { width, height, across, down, planes };
}

/** The tables in force. Those that a TIFF's blocks share come first, and a block may replace them. */
class Tables {
  readonly steps: Map<number, Uint16Array>;
  readonly huffman: Map<number, HuffmanTable>;
  restartInterval = 0;

  constructor(shared?: Tables) {
    this.steps = new Map(shared?.steps);
    this.huffman = new Map(shared?.huffman);
  }

  read(kind: Segment, segment: Uint8Array): void {
    if (kind === Segment.RestartInterval) this.restartInterval = wordAt(segment, 0);
    for (let at = 0; kind === Segment.QuantisationTables && at < segment.length; at += segment[at] > 15 ? 129 : 65) {
      const step = (i: number): number => (segment[at] > 15 ? wordAt(segment, at + 1 + 2 * i) : segment[at + 1 + i]);
      this.steps.set(
        segment[at] & 15,
        Uint16Array.from({ length: 64 }, (_, i) => step(i)),
      );
    }
    for (let at = 0; kind === Segment.HuffmanTables && at < segment.length; ) {
      const counts = segment.subarray(at + 1, at + 17);
      const end = counts.reduce((total, count) => total + count, at + 17);
      if (end > segment.length || (segment[at] & ~AC) > 3) failJpeg();
      this.huffman.set(segment[at], huffmanTableOf(counts, segment.subarray(at + 17, end)));
      at = end;
    }
  }
}

/** Takes the scan's bands out of `unread`, so that none is decoded twice. */
function readScan(
  segment: Uint8Array,
  frame: CodedFrame,
  unread: Set<CodedFrame["planes"][number]>,
  tables: Tables,
): Scan {
  const bands = Array.from({ length: segment[0] || failJpeg() }, (_, index) => {
    const [id, selectors] = segment.subarray(1 + 2 * index);
    const plane = [...unread].find((each) => each.id === id) ?? failJpeg();
    unread.delete(plane);
    const [dcTable, acTable] = [selectors >> 4, AC + (selectors & 15)].map((n) => tables.huffman.get(n) ?? failJpeg());
    return { ...plane, dcTable, acTable, steps: tables.steps.get(plane.stepsId) ?? failJpeg() };
  });
  // A band by itself comes block after block.
  const alone = bands.length === 1 ? bands[0] : undefined;
  return {
    bands: alone ? [{ ...alone, across: 1, down: 1 }] : bands,
    columns: Math.ceil((frame.width * (alone?.across ?? 1)) / (8 * frame.across)),
    rows: Math.ceil((frame.height * (alone?.down ?? 1)) / (8 * frame.down)),
    restartInterval: tables.restartInterval,
  };
}

/** `visit` returns the position after any coded data that follows its segment. */
function walkSegments(bytes: Uint8Array, visit: (kind: Segment, segment: Uint8Array, end: number) => number): void {
  if (bytes[0] !== MARKER || bytes[1] !== Segment.StartOfImage) failJpeg();
  for (let at = 2; at < bytes.length; ) {
    if (bytes[at] !== MARKER) failJpeg();
    while (bytes[at] === MARKER) at++;
    if (bytes[at] === Segment.EndOfImage) return;
    const end = at + 1 + wordAt(bytes, at + 1);
    if (!(end >= at + 3 && end <= bytes.length)) failJpeg();
    at = visit(bytes[at], bytes.subarray(at + 3, end), end);
  }
}

function decodeFrame(bytes: Uint8Array, tables: Tables, shape: BlockShape, scratch: Scratch): Frame {
  let frame: CodedFrame | undefined;
  const unread = new Set<CodedFrame["planes"][number]>();
  walkSegments(bytes, (kind, segment, end) => {
    if (kind === Segment.Scan) return decodeScan(bytes, end, readScan(segment, frame ?? failJpeg(), unread, tables));
    if (kind < Segment.BaselineFrame || kind > Segment.LastFrame || kind === Segment.HuffmanTables)
      tables.read(kind, segment);
    else if (kind > Segment.ExtendedFrame) throw new Error("its JPEG data is progressive, lossless or arithmetic");
    else {
      frame = frame ? failJpeg() : readFrame(segment, shape, scratch);
      for (const plane of frame.planes) unread.add(plane);
    }
    return end;
  });
  return frame && unread.size === 0 ? frame : failJpeg();
}

function readSharedTables(bytes: Uint8Array | undefined): Tables {
  const tables = new Tables();
  if (!bytes) return tables;
  walkSegments(bytes, (kind, segment, end) => {
    tables.read(kind, segment);
    return end;
  });
  return tables;
}

export function jpegDecoder({ jpegTables, isYCbCr }: BlockFormat): Decode {
  let shared: Tables | undefined;
  return (encoded, shape, scratch) => {
    shared ??= readSharedTables(jpegTables);
    const frame = decodeFrame(encoded, new Tables(shared), shape, scratch);
    const pixels = allocateClamped(scratch, frame.width * frame.height * frame.planes.length);
    interleave(frame, pixels);
    if (isYCbCr) convertYCbCr(pixels);
    return new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.length);
  };
}
