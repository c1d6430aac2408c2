// The rules under which a pixel is either in or out. Crossings are computed from an edge's own ends, never from
// clipped ones, so the answer for a pixel does not depend on the tile that asks.
import type { Rectangle } from "@rastergraph/core";
import type { Growable } from "@rastergraph/kernel";
import { NOT_A_RING } from "../shapes.js";
import { BitRows, lowestBit } from "./bit-rows.js";
import { EDGE_FIELDS } from "./shape-index.js";

/** An edge that enters a pixel by less than this has only a rounding error in it. */
const GRAZE = 1e-9;

const crossings = new BitRows();

/** Sets the pixels whose test point lies inside any part: the centre, or else the top-left corner. */
export function fillParts(edges: Float64Array, window: Rectangle, atCentre: boolean, inside: BitRows): void {
  for (let first = 0, end = 0; first < edges.length; first = end) {
    const part = edges[first + 4];
    while (end < edges.length && edges[end + 4] === part) end += EDGE_FIELDS;
    if (part === NOT_A_RING) continue;
    crossings.clear(window.width, window.height);
    for (let edge = first; edge < end; edge += EDGE_FIELDS) markCrossings(edges, edge, window, atCentre);
    fillBetweenCrossings(window.height, inside);
  }
}

function markCrossings(edges: Float64Array, edge: number, window: Rectangle, atCentre: boolean): void {
  const upper = edges[edge + 1] < edges[edge + 3] ? edge : edge + 2;
  const lower = upper === edge ? edge + 2 : edge;
  const x0 = edges[upper];
  const y0 = edges[upper + 1];
  const dx = edges[lower] - x0;
  const dy = edges[lower + 1] - y0;
  const offset = atCentre ? 0.5 : 0;
  const endRow = Math.min(window.y + window.height, Math.ceil(edges[lower + 1] - offset));
  for (let row = Math.max(window.y, Math.ceil(y0 - offset)); row < endRow; row++) {
    const x = x0 + ((row + offset - y0) * dx) / dy;
    // A centre on an edge goes to the shape on its left, as in GDAL; a corner to the one on its right, as in Java.
    const column = (atCentre ? Math.floor(x + 0.5) : Math.ceil(x)) - window.x;
    if (column < window.width) crossings.flip(row - window.y, Math.max(0, column));
  }
}

/** A running exclusive-or along each row, 32 pixels at a time. */
function fillBetweenCrossings(height: number, inside: BitRows): void {
  const { words, wordsPerRow } = crossings;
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
    const [x0, y0, x1, y1] = [edges[upper], edges[upper + 1], edges[lower], edges[lower + 1]];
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

/** Appends a span, joining it to the last one if they meet. */
export function pushSpan(spans: Growable<"int32">, start: number, end: number): void {
  if (spans.length > 0 && spans.items[spans.length - 1] === start) spans.items[spans.length - 1] = end;
  else {
    spans.push(start);
    spans.push(end);
  }
}

/** Appends the runs of set bits, as indices into the tile that the window lies in. */
export function bitsToSpans(inside: BitRows, window: Rectangle, tile: Rectangle, spans: Growable<"int32">): void {
  const { words, wordsPerRow } = inside;
  const lastWordMask = (1 << window.width) - 1;
  for (let row = 0; row < window.height; row++) {
    const rowStart = (window.y + row - tile.y) * tile.width + (window.x - tile.x);
    let previous = 0;
    let start = -1;
    for (let index = 0; index < wordsPerRow; index++) {
      const word = words[row * wordsPerRow + index] & (index === wordsPerRow - 1 ? lastWordMask : -1);
      for (let changes = word ^ ((word << 1) | previous); changes !== 0; changes &= changes - 1) {
        const pixel = rowStart + 32 * index + lowestBit(changes);
        if (start >= 0) pushSpan(spans, start, pixel);
        start = start < 0 ? pixel : -1;
      }
      previous = word >>> 31;
    }
  }
}
