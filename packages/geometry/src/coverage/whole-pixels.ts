// The rules under which a pixel is either in or out. Crossings are computed from an edge's own ends, never from
// clipped ones, so the answer for a pixel does not depend on the tile that asks.
import type { Rectangle } from "@rastergraph/core";
import type { Growable } from "@rastergraph/kernel";
import { NOT_A_RING } from "../shapes.js";
import { BitRows, lowestBit } from "./bit-rows.js";
import { EDGE_FIELDS } from "./shape-index.js";

/** An edge that enters a pixel by less than this has only a rounding error in it. */
const GRAZE = 1e-9;

/** The pixels that differ from the one to their left, where left of the window is outside. */
const changes = new BitRows();
const union = new BitRows();

/**
 * Appends the spans of the pixels whose test point lies inside any part: the centre, or else the top-left corner.
 * `traced` holds pixels to take as well, and is spoiled.
 */
export function fillParts(
  edges: Float64Array,
  window: Rectangle,
  tile: Rectangle,
  atCentre: boolean,
  traced: BitRows | undefined,
  spans: Growable<"int32">,
): void {
  // The crossings of a lone part are the ends of its spans already.
  if (!traced && endOfPart(edges, 0) === edges.length) markCrossings(edges, 0, edges.length, window, atCentre);
  else {
    const inside = traced ?? union.clear(window.width, window.height);
    for (let first = 0, end = 0; first < edges.length; first = end) {
      end = endOfPart(edges, first);
      if (edges[first + 4] === NOT_A_RING) continue;
      markCrossings(edges, first, end, window, atCentre);
      fillBetweenCrossings(window.height, inside);
    }
    markChanges(inside, window);
  }
  changesToSpans(window, tile, spans);
}

function endOfPart(edges: Float64Array, first: number): number {
  let end = first;
  while (end < edges.length && edges[end + 4] === edges[first + 4]) end += EDGE_FIELDS;
  return end;
}

function markCrossings(edges: Float64Array, first: number, end: number, window: Rectangle, atCentre: boolean): void {
  const { x: left, y: top, width, height } = window;
  const { words, wordsPerRow } = changes.clear(width, height);
  const offset = atCentre ? 0.5 : 0;
  for (let edge = first; edge < end; edge += EDGE_FIELDS) {
    const upper = edges[edge + 1] < edges[edge + 3] ? edge : edge + 2;
    const lower = 2 * edge + 2 - upper;
    const x0 = edges[upper];
    const y0 = edges[upper + 1];
    const dx = edges[lower] - x0;
    const dy = edges[lower + 1] - y0;
    const from = Math.ceil(y0 - offset) - top;
    const until = Math.ceil(edges[lower + 1] - offset) - top;
    if (!(from < height && until > 0)) continue;
    const endRow = until < height ? until | 0 : height;
    for (let row = from > 0 ? from | 0 : 0; row < endRow; row++) {
      const x = x0 + ((top + row + offset - y0) * dx) / dy;
      // A centre on an edge goes to the shape on its left, as in GDAL; a corner to the one on its right, as in Java.
      const place = (atCentre ? Math.floor(x + 0.5) : Math.ceil(x)) - left;
      const column = place > 0 ? place | 0 : 0;
      if (place < width) words[row * wordsPerRow + (column >> 5)] ^= 1 << column;
    }
  }
}

/** A running exclusive-or along each row, 32 pixels at a time. */
function fillBetweenCrossings(height: number, inside: BitRows): void {
  const { words, wordsPerRow } = changes;
  for (let row = 0, index = 0; row < height; row++) {
    let carry = 0;
    for (const end = index + wordsPerRow; index < end; index++) {
      let word = words[index];
      word ^= word << 1;
      word ^= word << 2;
      word ^= word << 4;
      word ^= word << 8;
      word ^= word << 16;
      word ^= carry;
      inside.words[index] |= word;
      carry = word >> 31;
    }
  }
}

/** Undoes `fillBetweenCrossings`. */
function markChanges({ words, wordsPerRow }: BitRows, { width, height }: Rectangle): void {
  const changed = changes.clear(width, height).words;
  for (let row = 0, index = 0; row < height; row++) {
    let previous = 0;
    for (const end = index + wordsPerRow; index < end; index++) {
      changed[index] = words[index] ^ ((words[index] << 1) | previous);
      previous = words[index] >>> 31;
    }
    changed[index - 1] &= ~(-1 << width);
  }
}

/** The spans are indices into the tile that the window lies in. One that goes on in the next row stays whole. */
function changesToSpans(window: Rectangle, tile: Rectangle, spans: Growable<"int32">): void {
  const { words, wordsPerRow } = changes;
  const { width, height } = window;
  const stride = tile.width | 0;
  let rowStart = ((window.y - tile.y) * stride + (window.x - tile.x)) | 0;
  let { items, length } = spans;
  for (let row = 0, index = 0; row < height; row++, rowStart += stride) {
    if (length + width + 2 > items.length) items = spans.reserve(length + width + 2);
    for (let start = rowStart, end = index + wordsPerRow; index < end; index++, start += 32) {
      for (let word = words[index]; word !== 0; word &= word - 1) {
        const pixel = start + lowestBit(word);
        if (length > 0 && items[length - 1] === pixel) length--;
        else items[length++] = pixel;
      }
    }
    items[length] = rowStart + width;
    length += length & 1;
  }
  spans.length = length;
}

/**
 * Sets the pixels that lines and points touch and, if asked, those that rings pass through. A ring along a pixel's
 * side does not take it. A line or point there takes the pixel to the right or below.
 */
export function traceEdges(edges: Float64Array, window: Rectangle, withRings: boolean, inside: BitRows): void {
  for (let edge = 0; edge < edges.length; edge += EDGE_FIELDS) {
    const isLine = edges[edge + 4] === NOT_A_RING;
    if (!isLine && !withRings) continue;
    const upper = edges[edge + 1] < edges[edge + 3] ? edge : edge + 2;
    const lower = upper === edge ? edge + 2 : edge;
    const x0 = edges[upper];
    const y0 = edges[upper + 1];
    const x1 = edges[lower];
    const y1 = edges[lower + 1];
    const firstRow = Math.floor(y0 + GRAZE);
    const endRow = Math.min(
      window.y + window.height,
      Math.max(Math.ceil(y1 - GRAZE), isLine ? firstRow + 1 : firstRow),
    );
    for (let row = Math.max(window.y, firstRow); row < endRow; row++) {
      const enter = row <= y0 || y0 === y1 ? x0 : x0 + ((row - y0) * (x1 - x0)) / (y1 - y0);
      const leave = row + 1 >= y1 ? x1 : x0 + ((row + 1 - y0) * (x1 - x0)) / (y1 - y0);
      const first = Math.floor(Math.min(enter, leave) + GRAZE) - window.x;
      const end = Math.max(Math.ceil(Math.max(enter, leave) - GRAZE) - window.x, isLine ? first + 1 : first);
      for (let column = Math.max(0, first); column < Math.min(end, window.width); column++) {
        inside.set(row - window.y, column);
      }
    }
  }
}
