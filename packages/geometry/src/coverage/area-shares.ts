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

/** Row by row: each piece runs from `left` to `right` while it descends by `rise`. */
function addOutline(changes: Float64Array, width: number, edge: SweptEdge, until: number): void {
  let y = edge.since;
  let x = xAt(edge, y);
  for (let row = Math.floor(y) | 0; y < until; row++) {
    const nextY = Math.min(row + 1, until);
    const nextX = xAt(edge, nextY);
    const left = Math.min(x, nextX);
    const right = Math.max(x, nextX);
    const rise = edge.side * (nextY - y);
    x = nextX;
    y = nextY;
    if (left >= width) continue;
    const first = Math.floor(left);
    if (right <= 0) addInPixel(changes, width, row, 0, rise, 0);
    else if (right <= first + 1) addInPixel(changes, width, row, first | 0, rise, (left + right) / 2 - first);
    else {
      const risePerPixel = rise / (right - left);
      let remaining = rise;
      if (left < 0) {
        addInPixel(changes, width, row, 0, -left * risePerPixel, 0);
        remaining -= -left * risePerPixel;
      }
      for (let column = Math.max(0, first) | 0; column < right && column < width; column++) {
        const from = Math.max(left, column);
        const to = Math.min(right, column + 1);
        const part = to === right ? remaining : (to - from) * risePerPixel;
        addInPixel(changes, width, row, column, part, (from + to) / 2 - column);
        remaining -= part;
      }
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
  const { whole, partial, shares } = sinks;
  const changesStart = row * (width + 1);
  // This ends the last run.
  changed.set(row, width);
  let share = 0;
  let start = rowStart;
  for (let index = 0; index < wordsPerRow; index++) {
    for (let word = words[row * wordsPerRow + index]; word !== 0; word &= word - 1) {
      const column = 32 * index + lowestBit(word);
      const end = rowStart + column;
      if (share >= 1 - ROUNDING) pushSpan(whole, start, end);
      else if (share > ROUNDING) {
        pushSpan(partial, start, end);
        for (let pixel = start; pixel < end; pixel++) shares[pixel] = share;
      }
      share += changes[changesStart + column];
      changes[changesStart + column] = 0;
      start = end;
    }
  }
}

/** Appends a span, joining it to the last one if they meet. */
function pushSpan(spans: Growable<"int32">, start: number, end: number): void {
  const { items, length } = spans;
  if (length > 0 && items[length - 1] === start) items[length - 1] = end;
  else {
    const room = length + 2 > items.length ? spans.reserve(length + 2) : items;
    room[length] = start;
    room[length + 1] = end;
    spans.length = length + 2;
  }
}
