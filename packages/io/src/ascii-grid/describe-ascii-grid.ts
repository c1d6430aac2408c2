// Only its values tell an ASCII grid's type, and where its rows lie. So opening it goes through them once, holding
// none, and afterwards it is read as strips are: any of them, on any thread.
import { describeValue, nextTurn, throwIfAborted } from "@rastergraph/core";
import { toShared } from "@rastergraph/kernel";
import { type BlockFormat, plainStrips, storedImageIn } from "../blocks/block-format.js";
import type { OpenedFile } from "../bytes/opened-file.js";
import { decodeText, encodingOf } from "../bytes/text.js";
import type { RasterDescription } from "../raster/description.js";
import { refuseDamage, refuseSize } from "../raster/refusals.js";
import { type GridHeader, readGridHeader } from "./grid-header.js";
import { isBlank, NumberScanner } from "./number-scanner.js";

const HEADER_BYTES = 2 ** 14;
const READ_BYTES = 2 ** 20;
const STRIP_PIXELS = 2 ** 16;
const LARGEST_UTF16 = 2 ** 28;
const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];
/** A float32 keeps this many decimal digits. */
const FLOAT32_DIGITS = 7;

async function asAscii(file: OpenedFile): Promise<OpenedFile> {
  if (encodingOf(await file.read(0, 2)) === "utf-8") return file;
  if (file.size > LARGEST_UTF16) refuseSize(file.name, "has over 256 MiB of UTF-16 text");
  return file.withBytes(toShared(new TextEncoder().encode(decodeText(file.name, await file.read(0, file.size)))));
}

/** Pieces that end between words, each with its place in the file. */
async function* piecesOf(file: OpenedFile, from: number, to: number): AsyncGenerator<[offset: number, Uint8Array]> {
  for (let offset = from; offset < to; ) {
    const bytes = await file.read(offset, Math.min(READ_BYTES, to - offset));
    const length = (offset + bytes.length < to && bytes.findLastIndex(isBlank) + 1) || bytes.length;
    yield [offset, bytes.subarray(0, length)];
    offset += length;
    await nextTurn();
    throwIfAborted(file.access.signal);
  }
}

async function refuseAt(file: OpenedFile, offset: number, problem: string): Promise<never> {
  let [feeds, returns] = [0, 0];
  for await (const [, bytes] of piecesOf(file, 0, offset)) {
    for (let i = 0; i < bytes.length; i++) {
      if (bytes[i] === LINE_FEED) feeds++;
      else if (bytes[i] === CARRIAGE_RETURN) returns++;
    }
  }
  return refuseDamage(file.name, `line ${1 + Math.max(feeds, returns)} has ${problem}`);
}

function fitsFloat32(value: number, wordLength: number): boolean {
  const rounded = Math.fround(value);
  if (rounded === value || Number.isNaN(value)) return true;
  if (Math.abs(rounded / value - 1) > 2 ** -23) return false;
  return wordLength <= FLOAT32_DIGITS + 1 || Number(value.toPrecision(FLOAT32_DIGITS)) === value;
}

/** Finds the first of int32, float32 and float64 that loses none of the digits that were written. */
class TypeFinder {
  #fitsInt32: boolean;
  #fitsFloat32: boolean;

  constructor(private readonly noData = 0) {
    this.#fitsInt32 = (noData | 0) === noData;
    this.#fitsFloat32 = Number.isFinite(Math.fround(noData)) === Number.isFinite(noData);
  }

  get type(): Pick<BlockFormat, "kind" | "bits"> {
    return this.#fitsInt32 ? { kind: "int", bits: 32 } : { kind: "float", bits: this.#fitsFloat32 ? 32 : 64 };
  }

  add(value: number, { isDecimal, start, end }: NumberScanner): void {
    this.#fitsInt32 &&= !isDecimal && (value | 0) === value;
    this.#fitsFloat32 &&= value === this.noData || fitsFloat32(value, end - start);
  }
}

async function surveyValues(
  file: OpenedFile,
  { width, height, noData }: GridHeader,
  from: number,
): Promise<BlockFormat> {
  const stripRows = Math.min(height, Math.ceil(STRIP_PIXELS / width));
  const starts: number[] = [];
  const types = new TypeFinder(noData);
  const claim = `the ${width} x ${height} values that its header claims`;
  let count = 0;
  for await (const [offset, bytes] of piecesOf(file, from, file.size)) {
    const scanner = new NumberScanner(bytes);
    for (; scanner.next() && scanner.value !== undefined && count < width * height; count++) {
      if (count === starts.length * stripRows * width) starts.push(offset + scanner.start);
      types.add(scanner.value, scanner);
    }
    if (scanner.start === scanner.end) continue;
    const problem = `${describeValue(scanner.word)}, which is not a number. Values are separated by spaces`;
    await refuseAt(file, offset + scanner.start, scanner.value === undefined ? problem : `more than ${claim}`);
  }
  if (count < width * height) refuseDamage(file.name, `it ends after ${count} of ${claim}`);
  return {
    ...plainStrips(width, height, stripRows),
    ...types.type,
    numBands: 1,
    littleEndian: true,
    codec: "text",
    offsets: toShared(Float64Array.from(starts)),
    byteCounts: toShared(Float64Array.from(starts, (start, strip) => (starts[strip + 1] ?? file.size) - start)),
  };
}

export async function describeAsciiGrid(given: OpenedFile): Promise<RasterDescription> {
  const file = await asAscii(given);
  const markBytes = (await file.start()).startsWith("\xef\xbb\xbf") ? 3 : 0;
  const header = readGridHeader(file.name, await file.read(markBytes, Math.min(HEADER_BYTES, file.size - markBytes)));
  const { width, height, geoTransform, noData } = header;
  const load = async () => storedImageIn(file, await surveyValues(file, header, markBytes + header.end));
  return { numBands: 1, facts: { geoTransform, noData }, masks: [], levels: [{ width, height, load }] };
}
