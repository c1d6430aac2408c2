// The two forms in which an ROI lists its pixels. Each is built from rows of runs.
import { describeRectangle, describeValue, RasterGraphError, type Rectangle } from "@rastergraph/core";
import type { RowSink } from "./mask-scan.js";

export interface Listing<Result> {
  readonly sink: RowSink;
  readonly result: Result;
}

/** Rows of 32-bit words, with the leftmost pixel in the top bit. */
export type Bitmask = Uint32Array[];

const LARGEST_BITMASK_BYTES = 2 ** 31;
const BYTES_TO_HOLD_A_ROW = 100;

function newBitmask(window: Rectangle, words: number): Bitmask {
  if (window.height * (4 * words + BYTES_TO_HOLD_A_ROW) > LARGEST_BITMASK_BYTES) {
    const problem = `A bitmask of ${describeRectangle(window)} would take more than 2 GiB`;
    throw new RasterGraphError("LIMIT_EXCEEDED", `${problem}. Ask for parts of it, or use getAsRectangleList`);
  }
  const all = new Uint32Array(words * window.height);
  return Array.from({ length: window.height }, (_, row) => all.subarray(row * words, (row + 1) * words));
}

function clearBitmask(given: Bitmask, height: number, words: number): Bitmask {
  const rows = Array.isArray(given) ? given.slice(0, height) : [];
  if (rows.length < height || !rows.every((row) => row?.length >= words && typeof row.fill === "function")) {
    const problem = `must have at least ${height} rows of at least ${words} words; found ${describeValue(given)}`;
    throw new RasterGraphError("INVALID_ARGUMENT", `getAsBitmask: the mask ${problem}`);
  }
  for (const row of rows) row.fill(0, 0, words);
  return given;
}

function setBits(row: Uint32Array, start: number, end: number): void {
  for (let word = Math.floor(start / 32); 32 * word < end; word++) {
    const [skipped, left] = [Math.max(0, start - 32 * word), end - 32 * word];
    row[word] = (row[word] | ((-1 >>> skipped) & (left < 32 ? ~(-1 >>> left) : -1))) >>> 0;
  }
}

export function listAsBitmask(window: Rectangle, given: Bitmask | null | undefined): Listing<Bitmask> {
  const words = Math.ceil(window.width / 32);
  const rows = given ? clearBitmask(given, window.height, words) : newBitmask(window, words);
  const sink: RowSink = (y, height, runs) => {
    for (let row = y - window.y; row < y - window.y + height; row++) {
      for (let i = 0; i < runs.length; i += 2) setBits(rows[row], runs[i] - window.x, runs[i + 1] - window.x);
    }
  };
  return { sink, result: rows };
}

/** As in JAI, a run joins the rectangle above it if that has the same two ends. */
export function listAsRectangles(): Listing<Rectangle[]> {
  const rectangles: { x: number; y: number; width: number; height: number }[] = [];
  let above: typeof rectangles = [];
  const sink: RowSink = (y, height, runs) => {
    const reaching: typeof rectangles = [];
    for (let i = 0, next = 0; i < runs.length; i += 2) {
      const [x, width] = [runs[i], runs[i + 1] - runs[i]];
      while (next < above.length && above[next].x < x) next++;
      let rectangle = above[next];
      if (rectangle?.x !== x || rectangle.width !== width) {
        rectangle = { x, y, width, height: 0 };
        rectangles.push(rectangle);
      }
      rectangle.height += height;
      reaching.push(rectangle);
    }
    above = reaching;
  };
  return { sink, result: rectangles };
}
