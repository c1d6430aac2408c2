// Paths are changed in place wherever they can be, because fresh memory costs more than the tracing does.
import { hashOfPoint, slotsFor } from "./point-index.js";

/** x, y, x, y… A ring does not repeat its first vertex. */
export type Path = Float64Array;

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

/** Where tracing starts a ring depends on the tiles. This turns it to start at its first vertex in reading order. */
export function startAtTop(ring: Path): void {
  let first = 0;
  for (let i = 2; i < ring.length; i += 2) {
    if (ring[i + 1] <= ring[first + 1] && compareFrom(ring, i, ring, first) < 0) first = i;
  }
  if (first === 0) return;
  ring.subarray(0, first).reverse();
  ring.subarray(first).reverse();
  ring.reverse();
}

/** Two triangles that share a vertex. */
const FEWEST_VERTICES_TO_TOUCH = 6;
/** Serves all but very long rings, which get a table of their own. */
const SHARED_SLOTS = new Int32Array(2 ** 14);

/** Cuts a ring wherever it touches itself, because a valid polygon's rings may only touch each other. It spoils it. */
export function splitAtTouches(ring: Path): Path[] {
  if (ring.length < 2 * FEWEST_VERTICES_TO_TOUCH) return [ring];
  const size = slotsFor(ring.length / 2);
  // A hash table of the trail so far: where a vertex ends in it, or 0. Those of a loop that was cut off match no more.
  const slots = size <= SHARED_SLOTS.length ? SHARED_SLOTS.fill(0, 0, size) : new Int32Array(size);
  const loops: Path[] = [];
  let length = 0;
  for (let i = 0; i < ring.length; i += 2) {
    const x = ring[i];
    const y = ring[i + 1];
    let slot = hashOfPoint(x, y) & (size - 1);
    let end = slots[slot];
    while (end !== 0 && (end > length || ring[end - 2] !== x || ring[end - 1] !== y)) {
      slot = (slot + 1) & (size - 1);
      end = slots[slot];
    }
    if (end !== 0) {
      loops.push(ring.slice(end - 2, length));
      length = end;
    } else {
      ring[length++] = x;
      ring[length++] = y;
      slots[slot] = length;
    }
  }
  loops.push(ring.subarray(0, length));
  return loops;
}

/** A shell and its holes, the same for any order of tracing. */
export function toPolygon(shell: Path, holes: Path[]): Path[] {
  startAtTop(shell);
  if (holes.length === 0) return [shell];
  holes.forEach(startAtTop);
  return [shell].concat(holes.sort(comparePaths));
}
