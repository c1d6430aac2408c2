import { PointIndex } from "./point-index.js";

/** x, y, x, y… A ring does not repeat its first vertex until `close` is called. */
export type Path = number[];

export function close(ring: Path): Path {
  ring.push(ring[0], ring[1]);
  return ring;
}

/** Reading order of the first vertices, then of the next ones. It starts at `from` and wraps round. */
function compareFrom(a: Path, aFrom: number, b: Path, bFrom: number): number {
  for (let i = 0; i < a.length && i < b.length; i += 2) {
    const p = (aFrom + i) % a.length;
    const q = (bFrom + i) % b.length;
    const difference = a[p + 1] - b[q + 1] || a[p] - b[q];
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

export function comparePaths(a: Path, b: Path): number {
  return compareFrom(a, 0, b, 0);
}

/** Where tracing starts a ring depends on the tiles. This makes it start at its first vertex in reading order. */
export function startAtTop(ring: Path): Path {
  let first = 0;
  for (let i = 2; i < ring.length; i += 2) {
    if (ring[i + 1] <= ring[first + 1] && compareFrom(ring, i, ring, first) < 0) first = i;
  }
  return first === 0 ? ring : ring.slice(first).concat(ring.slice(0, first));
}

/** Two triangles that share a vertex. */
const FEWEST_VERTICES_TO_TOUCH = 6;

/** Cuts a ring wherever it touches itself, because a valid polygon's rings may only touch each other. */
export function splitAtTouches(ring: Path): Path[] {
  if (ring.length < 2 * FEWEST_VERTICES_TO_TOUCH) return [ring];
  const index = new PointIndex(ring.length / 2);
  const loops: Path[] = [];
  const trail: Path = [];
  /** Where each point was last put on the trail. A loop may have taken it off since. */
  const positions: number[] = [];
  for (let i = 0; i < ring.length; i += 2) {
    const point = index.numberOf(ring[i], ring[i + 1]);
    const at = point < positions.length ? positions[point] : trail.length;
    if (at < trail.length && trail[at] === ring[i] && trail[at + 1] === ring[i + 1]) loops.push(trail.splice(at));
    positions[point] = trail.length;
    trail.push(ring[i], ring[i + 1]);
  }
  loops.push(trail);
  return loops;
}

/** A shell and its holes as a `GeometryPacker` takes them, the same for any order of tracing. */
export function toPolygon(shell: Path, holes: readonly Path[]): Path[] {
  return [startAtTop(shell), ...holes.map(startAtTop).sort(comparePaths)].map(close);
}
