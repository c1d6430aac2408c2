// From the outline of one filled band to valid polygons. Where samples equal a level, or no-data meets at a corner, an
// outline doubles back on itself or touches itself; elsewhere its edges never meet.
import { signedArea } from "@rastergraph/geometry";
import { type Path, splitAtTouches, toPolygon } from "../tracing/paths.js";
import { PointIndex } from "../tracing/point-index.js";
import { EdgesByCell } from "./edges-by-cell.js";

/** A piece of outline with the band on its right, or else on its left. No edge leaves its cell. */
export interface Stroke {
  readonly path: Path;
  readonly isRing: boolean;
  readonly isBackwards: boolean;
}

const NONE = -1;

/** Directed edges between distinct points, without the pairs that run against each other. */
class Outline {
  readonly #points: PointIndex;
  /** The edges that leave a point are a linked list. */
  readonly #firstEdges: Int32Array;
  readonly #nextEdges: Int32Array;
  readonly #targets: Int32Array;
  #count = 0;

  constructor(strokes: readonly Stroke[]) {
    const most = strokes.reduce((vertices, { path }) => vertices + path.length / 2, 0);
    this.#points = new PointIndex(most);
    this.#firstEdges = new Int32Array(most).fill(NONE);
    this.#nextEdges = new Int32Array(most);
    this.#targets = new Int32Array(most);
    for (const { path, isRing, isBackwards } of strokes) {
      const start = isRing ? path.length - 2 : 0;
      let previous = this.#points.numberOf(path[start], path[start + 1]);
      for (let i = 0; i < path.length; i += 2) {
        const point = this.#points.numberOf(path[i], path[i + 1]);
        if (point !== previous) this.#addEdge(isBackwards ? point : previous, isBackwards ? previous : point);
        previous = point;
      }
    }
  }

  /** The closed walks, each along one connected piece of the band. */
  *walks(): Generator<Path> {
    const { xs, ys } = this.#points;
    const isWalked = new Uint8Array(this.#count);
    for (let start = 0; start < xs.length; start++) {
      for (let first = this.#firstEdges[start]; first !== NONE; first = this.#nextEdges[first]) {
        const walk: number[] = [];
        for (let edge = first, from = start; !isWalked[edge]; ) {
          isWalked[edge] = 1;
          walk.push(xs[from], ys[from]);
          const to = this.#targets[edge];
          edge = this.#sharpestRight(from, to);
          from = to;
        }
        if (walk.length > 0) yield new Float64Array(walk);
      }
    }
  }

  /** Leaves out vertices on an exactly straight course, but not those where rings touch. */
  simplify(ring: Path): Path {
    const kept: number[] = [];
    for (let i = 0, before = ring.length - 2; i < ring.length; before = i, i += 2) {
      const after = (i + 2) % ring.length;
      const [x, y] = [ring[i], ring[i + 1]];
      const isStraight = (x - ring[before]) * (ring[after + 1] - y) === (y - ring[before + 1]) * (ring[after] - x);
      if (!isStraight || this.#nextEdges[this.#firstEdges[this.#points.numberOf(x, y)]] !== NONE) kept.push(x, y);
    }
    return new Float64Array(kept);
  }

  #addEdge(from: number, to: number): void {
    for (let edge = this.#firstEdges[to], before = NONE; edge !== NONE; before = edge, edge = this.#nextEdges[edge]) {
      if (this.#targets[edge] !== from) continue;
      if (before === NONE) this.#firstEdges[to] = this.#nextEdges[edge];
      else this.#nextEdges[before] = this.#nextEdges[edge];
      return;
    }
    this.#targets[this.#count] = to;
    this.#nextEdges[this.#count] = this.#firstEdges[from];
    this.#firstEdges[from] = this.#count++;
  }

  #sharpestRight(from: number, at: number): number {
    let best = this.#firstEdges[at];
    for (let edge = this.#nextEdges[best]; edge !== NONE; edge = this.#nextEdges[edge]) {
      if (this.#turn(from, at, this.#targets[edge]) > this.#turn(from, at, this.#targets[best])) best = edge;
    }
    return best;
  }

  /** Positive to the right, with y pointing down. */
  #turn(from: number, at: number, to: number): number {
    const { xs, ys } = this.#points;
    const [inX, inY, outX, outY] = [xs[at] - xs[from], ys[at] - ys[from], xs[to] - xs[at], ys[to] - ys[at]];
    return Math.atan2(inX * outY - inY * outX, inX * outX + inY * outY);
  }
}

/** The leftmost vertex. */
function westOf(walk: Path): [x: number, y: number] {
  let west = 0;
  for (let i = 2; i < walk.length; i += 2) if (walk[i] < walk[west]) west = i;
  return [walk[west], walk[west + 1]];
}

/** Each polygon as rings, the shell first. */
export function fillOutline(strokes: readonly Stroke[], simplify: boolean): Path[][] {
  const outline = new Outline(strokes);
  const walks = [...outline.walks()];
  const pieces = walks.map((walk, index) => {
    const rings = splitAtTouches(walk.slice()).map((ring) => (simplify ? outline.simplify(ring) : ring));
    const shell = rings.find((ring) => signedArea(ring) > 0);
    return { shell, holes: rings.filter((ring) => ring !== shell), owner: index };
  });
  // Just west of a hole is its own polygon's ground, so the nearest edge that way is that polygon's: of its shell, or of
  // a hole that reaches further west and so already knows its owner.
  const inner = pieces.flatMap((piece, index) => (piece.shell ? [] : [{ piece, west: westOf(walks[index]) }]));
  const edges = new EdgesByCell(inner.length > 0 ? walks : []);
  for (const { piece, west } of inner.sort((a, b) => a.west[0] - b.west[0])) {
    piece.owner = pieces[edges.walkWestOf(...west)].owner;
    for (const hole of piece.holes) pieces[piece.owner].holes.push(hole);
  }
  return pieces.flatMap(({ shell, holes }) => (shell ? [toPolygon(shell, holes)] : []));
}
