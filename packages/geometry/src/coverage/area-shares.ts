// The exact share of each pixel inside a shape. Each piece of outline records how the share changes from one pixel
// to the next, and a running sum along the row gives the shares. Only pixels on the outline are visited.
import type { Rectangle } from "@rastergraph/core";
import { Growable } from "@rastergraph/kernel";
import { BitRows, lowestBit } from "./bit-rows.js";
import { type SweptEdge, sweepOutline, xAt } from "./outline-sweep.js";

/** A share this near to 0 or 1 differs from it by rounding alone. */
const ROUNDING = 1e-11;

/** All zeros between calls. */
const changeStore = new Growable("float64");
const changed = new BitRows();

export interface ShareSinks {
  readonly whole: Growable<"int32">;
  readonly partial: Growable<"int32">;
  /** One for each pixel of the tile. Only those of partial pixels are written. */
  readonly shares: Float64Array;
}

/** `taken` holds pixels that count in full whatever the rings say: those of a shape's lines and points. */
export function measureShares(
  edges: Float64Array,
  window: Rectangle,
  tile: Rectangle,
  taken: BitRows | undefined,
  sinks: ShareSinks,
): void {
  const { width, height } = window;
  const changes = changeStore.reserve((width + 1) * height);
  changed.clear(width, height);
  sweepOutline(edges, window, (edge, until) => addOutline(changes, width, edge, until));
  if (taken) addWholePixels(changes, window, taken);
  for (let row = 0; row < height; row++) {
    sumRow(changes, row, width, (window.y + row - tile.y) * tile.width + (window.x - tile.x), sinks);
  }
}

function addOutline(changes: Float64Array, width: number, edge: SweptEdge, until: number): void {
  let y = edge.since;
  let x = xAt(edge, y);
  for (let row = Math.floor(y); y < until; row++) {
    const nextY = Math.min(row + 1, until);
    const nextX = xAt(edge, nextY);
    addPiece(changes, width, row, Math.min(x, nextX), Math.max(x, nextX), edge.side * (nextY - y));
    x = nextX;
    y = nextY;
  }
}

/** A piece within one row, running from `left` to `right` while it descends by `rise`. */
function addPiece(changes: Float64Array, width: number, row: number, left: number, right: number, rise: number): void {
  if (left >= width) return;
  const first = Math.floor(left);
  if (right <= 0) addInPixel(changes, width, row, 0, rise, 0);
  else if (right <= first + 1) addInPixel(changes, width, row, first, rise, (left + right) / 2 - first);
  else {
    const risePerPixel = rise / (right - left);
    let remaining = rise;
    if (left < 0) {
      addInPixel(changes, width, row, 0, -left * risePerPixel, 0);
      remaining -= -left * risePerPixel;
    }
    for (let column = Math.max(0, first); column < right && column < width; column++) {
      const from = Math.max(left, column);
      const to = Math.min(right, column + 1);
      const part = to === right ? remaining : (to - from) * risePerPixel;
      addInPixel(changes, width, row, column, part, (from + to) / 2 - column);
      remaining -= part;
    }
  }
}

/** The pixel gains the trapezoid to the right of the piece, and those after it gain the whole rise. */
function addInPixel(
  changes: Float64Array,
  width: number,
  row: number,
  column: number,
  rise: number,
  middle: number,
): void {
  const index = row * (width + 1) + column;
  changes[index] += rise * (1 - middle);
  changes[index + 1] += rise * middle;
  changed.set(row, column);
  changed.set(row, column + 1);
}

function addWholePixels(changes: Float64Array, { width, height }: Rectangle, { words, wordsPerRow }: BitRows): void {
  for (let index = 0; index < height * wordsPerRow; index++) {
    for (let word = words[index]; word !== 0; word &= word - 1) {
      const row = Math.floor(index / wordsPerRow);
      const column = 32 * (index % wordsPerRow) + lowestBit(word);
      addInPixel(changes, width, row, column, 1, 0);
      addInPixel(changes, width, row, column, -1, 1);
    }
  }
}

function sumRow(changes: Float64Array, row: number, width: number, rowStart: number, sinks: ShareSinks): void {
  const { words, wordsPerRow } = changed;
  let share = 0;
  let from = 0;
  for (let index = 0; index < wordsPerRow; index++) {
    for (let word = words[row * wordsPerRow + index]; word !== 0; word &= word - 1) {
      const column = 32 * index + lowestBit(word);
      if (share > ROUNDING) emitRun(rowStart + from, rowStart + column, share, sinks);
      share += changes[row * (width + 1) + column];
      changes[row * (width + 1) + column] = 0;
      from = column;
    }
  }
  if (share > ROUNDING && from < width) emitRun(rowStart + from, rowStart + width, share, sinks);
}

function emitRun(start: number, end: number, share: number, { whole, partial, shares }: ShareSinks): void {
  if (share >= 1 - ROUNDING) pushSpan(whole, start, end);
  else {
    pushSpan(partial, start, end);
    for (let pixel = start; pixel < end; pixel++) shares[pixel] = share;
  }
}

/** Appends a span, joining it to the last one if they meet. */
function pushSpan(spans: Growable<"int32">, start: number, end: number): void {
  if (spans.length > 0 && spans.items[spans.length - 1] === start) spans.items[spans.length - 1] = end;
  else {
    spans.push(start);
    spans.push(end);
  }
}
