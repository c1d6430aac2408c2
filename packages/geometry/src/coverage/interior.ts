import { areaOf, type Rectangle } from "@rastergraph/core";
import { Growable } from "@rastergraph/kernel";
import { sweepOutline, xAt } from "./outline-sweep.js";
import { EDGE_FIELDS, type IndexedShapes, ShapeFinder } from "./shape-index.js";

/** Where a rectangle lies as a whole. */
export type Side = "INSIDE" | "OUTSIDE";

/** Whether an edge passes through a rectangle. Running along a side, or ending on one, does not count. */
function crosses(edges: Float64Array, edge: number, { x, y, width, height }: Rectangle): boolean {
  const [x0, y0, x1, y1] = [edges[edge] - x, edges[edge + 1] - y, edges[edge + 2] - x, edges[edge + 3] - y];
  if (Math.max(x0, x1) <= 0 || Math.min(x0, x1) >= width) return false;
  if (Math.max(y0, y1) <= 0 || Math.min(y0, y1) >= height) return false;
  const [dx, dy] = [x1 - x0, y1 - y0];
  const offsetOfCentre = dx * (height / 2 - y0) - dy * (width / 2 - x0);
  return 2 * Math.abs(offsetOfCentre) < Math.abs(dx) * height + Math.abs(dy) * width;
}

/** For an edge that passes through a point or to its left: 1 if it runs down, and -1 if up. Otherwise 0. */
function crossingOf(edges: Float64Array, edge: number, x: number, y: number): number {
  const runsDown = edges[edge + 1] < edges[edge + 3];
  const [upper, lower] = runsDown ? [edge, edge + 2] : [edge + 2, edge];
  const [x0, y0, x1, y1] = [edges[upper], edges[upper + 1], edges[lower], edges[lower + 1]];
  if (y < y0 || y >= y1 || x0 + ((y - y0) * (x1 - x0)) / (y1 - y0) > x) return 0;
  return runsDown ? 1 : -1;
}

/** The mean of a value that runs evenly from `a` to `b`, with its negative stretch counted as 0. */
function meanAboveZero(a: number, b: number): number {
  if (a >= 0 && b >= 0) return (a + b) / 2;
  return a <= 0 && b <= 0 ? 0 : Math.max(a, b) ** 2 / (2 * Math.abs(a - b));
}

/** Answers questions about the union of polygons from their nearby edges, without a pixel. */
export class Interior {
  readonly #finder: ShapeFinder;
  readonly #edges = new Growable("float64");

  constructor(readonly shapes: IndexedShapes) {
    this.#finder = new ShapeFinder(shapes);
  }

  /** A point on an outline belongs to what lies to its right, or below it. */
  containsPoint(x: number, y: number): boolean {
    const edges = this.#edgesNear({ x, y, width: 0, height: 0 });
    let isInside = false;
    for (let edge = 0; edge < edges.length; edge += EDGE_FIELDS) {
      if (isInside && edges[edge + 4] !== edges[edge - 1]) return true;
      if (crossingOf(edges, edge, x, y) !== 0) isInside = !isInside;
    }
    return isInside;
  }

  /** How often the rings go round a point, with one direction counted against the other. */
  windingAt(x: number, y: number): number {
    const edges = this.#edgesNear({ x, y, width: 0, height: 0 });
    let winding = 0;
    for (let edge = 0; edge < edges.length; edge += EDGE_FIELDS) winding += crossingOf(edges, edge, x, y);
    return winding;
  }

  /** Undefined if any edge passes through it, even one between two polygons. */
  sideOf(rect: Rectangle): Side | undefined {
    const edges = this.#edgesNear(rect);
    for (let edge = 0; edge < edges.length; edge += EDGE_FIELDS) if (crosses(edges, edge, rect)) return undefined;
    return this.containsPoint(rect.x + rect.width / 2, rect.y + rect.height / 2) ? "INSIDE" : "OUTSIDE";
  }

  /** Slower than `sideOf`, and undefined only if the rectangle has area on both sides. */
  exactSideOf(rect: Rectangle): Side | undefined {
    const side = this.sideOf(rect);
    if (side) return side;
    let inside = 0;
    sweepOutline(this.#edgesNear(rect), rect, (edge, until) => {
      const [from, to] = [xAt(edge, edge.since), xAt(edge, until)];
      const widthToTheLeft = meanAboveZero(from, to) - meanAboveZero(from - rect.width, to - rect.width);
      inside += edge.side * (until - edge.since) * (rect.width - widthToTheLeft);
    });
    // Each side of the rectangle is known only as well as a double holds its position.
    const reach = Math.abs(rect.x) + Math.abs(rect.y) + rect.width + rect.height;
    const rounding = 16 * Number.EPSILON * reach * (rect.width + rect.height);
    return inside <= rounding ? "OUTSIDE" : inside >= areaOf(rect) - rounding ? "INSIDE" : undefined;
  }

  #edgesNear(rect: Rectangle): Float64Array {
    this.#edges.length = 0;
    for (const path of this.#finder.pathsNear(rect)) this.#finder.collectEdges(path, rect, this.#edges);
    return this.#edges.view();
  }
}
