import type { Rectangle } from "@rastergraph/core";
import { NOT_A_RING } from "../shapes.js";
import { EDGE_FIELDS } from "./shape-index.js";

/** Crossings closer than this to each other, or to a vertex, enclose no area worth a split. */
const NEGLIGIBLE = 1e-11;

/** An edge in the window's coordinates, cut to its rows. */
export interface SweptEdge {
  readonly top: number;
  readonly bottom: number;
  readonly xAtTop: number;
  readonly slope: number;
  readonly part: number;
  /** 1 if the shape lies to its right, -1 if to its left, 0 if on both sides or neither. */
  side: number;
  /** The y from which `side` has held. */
  since: number;
}

export function xAt(edge: SweptEdge, y: number): number {
  return edge.xAtTop + (y - edge.top) * edge.slope;
}

function toSweptEdges(edges: Float64Array, window: Rectangle): SweptEdge[] {
  const swept: SweptEdge[] = [];
  for (let edge = 0; edge < edges.length; edge += EDGE_FIELDS) {
    const upper = edges[edge + 1] < edges[edge + 3] ? edge : edge + 2;
    const lower = upper === edge ? edge + 2 : edge;
    const y0 = edges[upper + 1] - window.y;
    const y1 = edges[lower + 1] - window.y;
    const top = Math.max(0, y0);
    const bottom = Math.min(window.height, y1);
    const slope = (edges[lower] - edges[upper]) / (y1 - y0);
    const part = edges[edge + 4];
    if (top >= bottom || part === NOT_A_RING || !Number.isFinite(slope)) continue;
    swept.push({ top, bottom, xAtTop: edges[upper] - window.x + (top - y0) * slope, slope, part, side: 0, since: top });
  }
  return swept.sort((a, b) => a.top - b.top);
}

/**
 * Finds the true outline of a shape, whatever its rings' winding and however they cross: it sweeps down through bands
 * in which no edges cross, and there tells inside from outside by counting. `emit` gets each stretch of outline, from
 * `edge.since` down to `until`.
 */
export function sweepOutline(
  edges: Float64Array,
  window: Rectangle,
  emit: (edge: SweptEdge, until: number) => void,
): void {
  const waiting = toSweptEdges(edges, window);
  const active: SweptEdge[] = [];
  const openParts = new Set<number>();
  const hasOnePart = waiting.every(({ part }) => part === waiting[0].part);
  let next = 0;
  let y = 0;
  while (next < waiting.length || active.length > 0) {
    if (active.length === 0) y = waiting[next].top;
    while (next < waiting.length && waiting[next].top <= y) active.push(waiting[next++]);
    let bandEnd = next < waiting.length ? waiting[next].top : window.height;
    for (const { bottom } of active) if (bottom < bandEnd) bandEnd = bottom;
    bandEnd = endBandAtFirstCrossing(active, y, bandEnd);

    let kept = 0;
    for (let position = 0; position < active.length; position++) {
      const edge = active[position];
      const side = hasOnePart ? 1 - 2 * (position & 1) : crossInto(openParts, edge.part);
      if (side !== edge.side) {
        if (edge.side !== 0) emit(edge, y);
        edge.side = side;
        edge.since = y;
      }
      if (edge.bottom > bandEnd) active[kept++] = edge;
      else if (side !== 0) emit(edge, bandEnd);
    }
    while (active.length > kept) active.pop();
    if (!hasOnePart) openParts.clear();
    y = bandEnd;
  }
}

/** Passes one edge of a part, going right, and says whether that enters or leaves the union of all parts. */
function crossInto(openParts: Set<number>, part: number): number {
  if (openParts.delete(part)) return openParts.size === 0 ? -1 : 0;
  return openParts.add(part).size === 1 ? 1 : 0;
}

/** Sorts the edges from left to right, and shortens the band until that order holds all through it. */
function endBandAtFirstCrossing(active: SweptEdge[], top: number, bottom: number): number {
  for (let end = bottom; ; ) {
    sortAt(active, (top + end) / 2);
    let crossing = end;
    for (let i = 1; i < active.length; i++) {
      const gapAtTop = xAt(active[i], top) - xAt(active[i - 1], top);
      const gapAtEnd = xAt(active[i], end) - xAt(active[i - 1], end);
      if (gapAtTop > -NEGLIGIBLE && gapAtEnd > -NEGLIGIBLE) continue;
      const y = top + ((end - top) * gapAtTop) / (gapAtTop - gapAtEnd);
      if (y > top + NEGLIGIBLE && y < crossing - NEGLIGIBLE) crossing = y;
    }
    if (crossing === end) return end;
    end = crossing;
  }
}

/** By insertion, because the order of the band before is nearly right. */
function sortAt(active: SweptEdge[], y: number): void {
  for (let i = 1; i < active.length; i++) {
    const edge = active[i];
    const x = xAt(edge, y);
    let place = i;
    for (; place > 0 && xAt(active[place - 1], y) > x; place--) active[place] = active[place - 1];
    active[place] = edge;
  }
}
