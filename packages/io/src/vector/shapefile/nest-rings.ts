// A Shapefile lists a shape's rings in any order. Holes should wind the other way, but not all writers see to that.
import { type Box, boxOf, type Position, signedArea } from "@rastergraph/geometry";
import Flatbush from "flatbush";

interface Ring {
  readonly positions: Position[];
  readonly box: Box;
  /** Negative for a clockwise ring, as an outer one should be. */
  readonly area: number;
  /** For a hole, the ring round it. */
  outer?: Ring;
}

const PROBES = 7;

function ringOf(positions: Position[]): Ring {
  const coordinates = new Float64Array(2 * positions.length);
  positions.forEach(([x, y], i) => {
    coordinates[2 * i] = x;
    coordinates[2 * i + 1] = y;
  });
  return { positions, box: boxOf(coordinates), area: signedArea(coordinates) };
}

function encloses({ positions }: Ring, x: number, y: number): boolean {
  let isInside = false;
  for (let i = 0, from = positions[positions.length - 1]; i < positions.length; from = positions[i++]) {
    const to = positions[i];
    if (from[1] > y === to[1] > y) continue;
    if (x < from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0])) isInside = !isInside;
  }
  return isInside;
}

/** A hole may touch its outer ring, so it tries the middles of several edges. Two that wind alike may just overlap. */
function surrounds(outer: Ring, { positions, area }: Ring): boolean {
  const edges = Math.max(1, positions.length - 1);
  const probes = Math.min(PROBES, edges);
  let inside = 0;
  for (let probe = 0; probe < probes; probe++) {
    const edge = Math.floor((probe * edges) / probes);
    const [from, to] = [positions[edge], positions[edge + 1] ?? positions[0]];
    if (encloses(outer, (from[0] + to[0]) / 2, (from[1] + to[1]) / 2)) inside++;
  }
  return outer.area < 0 === area < 0 ? inside === probes : 2 * inside >= probes;
}

const boxHolds = (a: Box, b: Box): boolean => a[0] <= b[0] && a[1] <= b[1] && a[2] >= b[2] && a[3] >= b[3];
const sizeOf = ({ box }: Ring): number => (box[2] - box[0]) * (box[3] - box[1]);
/** By the box first, since the area of a ring that crosses itself may be nothing. */
const smallerFirst = (a: Ring, b: Ring): number => sizeOf(a) - sizeOf(b) || Math.abs(a.area) - Math.abs(b.area);

/** Sorts rings into polygons: one that lies directly inside an outer ring is a hole of it. */
export function nestRings(given: Position[][]): Position[][][] {
  if (given.length === 1) return [given];
  const rings = given.map(ringOf);
  const index = new Flatbush(rings.length);
  for (const { box } of rings) index.add(...box);
  index.finish();
  for (const ring of rings.toSorted(smallerFirst).reverse()) {
    const [x, y] = ring.box;
    const candidates = index
      .search(x, y, x, y)
      .map((at) => rings[at])
      .filter((other) => boxHolds(other.box, ring.box) && smallerFirst(ring, other) < 0)
      .sort(smallerFirst);
    // The usual case needs no test, which spares a long coast one for each of its lakes.
    const isPlainHole = candidates.length === 1 && candidates[0].area < 0 && ring.area > 0;
    const around = isPlainHole ? candidates[0] : candidates.find((other) => surrounds(other, ring));
    if (!around?.outer) ring.outer = around;
  }
  const polygons = new Map(rings.filter((ring) => !ring.outer).map((ring) => [ring, [ring.positions]]));
  for (const { outer, positions } of rings) if (outer) polygons.get(outer)?.push(positions);
  return [...polygons.values()];
}
