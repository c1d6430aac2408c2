import type { Path } from "../tracing/paths.js";

const SHORTEST_CURVED = 0.1;
const FEWEST_POINTS = 5;
const POINTS_PER_PIXEL = 10;

/**
 * From each vertex to its two control points, as x and y before and x and y after. They are the midpoints of its edges,
 * moved together until the point that divides them as the edges' lengths do is on the vertex.
 */
function controlOffsets(line: readonly number[], isRing: boolean): Float64Array {
  const last = line.length - 2;
  const offsets = new Float64Array(2 * line.length);
  for (let i = 0; i <= last; i += 2) {
    // An open end acts as if its edge went on straight.
    const before = i > 0 ? i - 2 : isRing ? last - 2 : 0;
    const after = i < last ? i : isRing ? 0 : last - 2;
    const [inX, inY] = [line[before + 2] - line[before], line[before + 3] - line[before + 1]];
    const [outX, outY] = [line[after + 2] - line[after], line[after + 3] - line[after + 1]];
    const share = Math.hypot(inX, inY) / (Math.hypot(inX, inY) + Math.hypot(outX, outY));
    const [dx, dy] = [(inX + outX) / 2, (inY + outY) / 2];
    offsets.set([-share * dx, -share * dy, (1 - share) * dx, (1 - share) * dy], 2 * i);
  }
  return offsets;
}

/** Turns each edge into a cubic Bézier curve through the same vertices. */
export function smoothLine(path: Path, isRing: boolean): Path {
  const line = isRing ? [...path, path[0], path[1]] : [...path];
  const offsets = controlOffsets(line, isRing);
  const smooth = line.slice(0, 2);
  for (let i = 0; i + 2 < line.length; i += 2) {
    const length = Math.hypot(line[i + 2] - line[i], line[i + 3] - line[i + 1]);
    const steps = length < SHORTEST_CURVED ? 1 : Math.max(FEWEST_POINTS, Math.floor(POINTS_PER_PIXEL * length)) - 1;
    for (let step = 1; step < steps; step++) {
      const t = step / steps;
      const s = 1 - t;
      for (let axis = 0; axis < 2; axis++) {
        const from = line[i + axis];
        const to = line[i + 2 + axis];
        const leaving = from + offsets[2 * i + 2 + axis];
        const arriving = to + offsets[2 * i + 4 + axis];
        smooth.push(s * s * s * from + 3 * s * t * (s * leaving + t * arriving) + t * t * t * to);
      }
    }
    smooth.push(line[i + 2], line[i + 3]);
  }
  return Float64Array.from(isRing ? smooth.slice(0, -2) : smooth);
}
