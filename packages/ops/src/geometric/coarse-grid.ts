import { Envelope, intersect, type Point, type PointMap, type Rectangle, type Stretches } from "@rastergraph/core";

const LARGEST_CELL = 128;
/** Cells of this size are not divided further: each of their pixels is mapped exactly. */
const SMALLEST_CELL = 2;
/** A cell up to this size whose probes all lead nowhere is taken to be empty. */
const LARGEST_EMPTY_CELL = 8;
/** In pixels, at the probes. It leaves room for the error between them within the promised eighth. */
const TOLERANCE = 1 / 32;
const MOST_CELLS_KEPT = 2 ** 16;

const NOWHERE: Point = { x: Number.NaN, y: Number.NaN };

/** North-west, north-east, south-west, south-east. */
type Four<T> = readonly [T, T, T, T];

interface Cell {
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly corners: Four<Point>;
  /** Whether interpolating between the corners is good enough. */
  readonly isFlat: boolean;
  /** The corners of its quarters: 3 by 3 points, row by row. */
  readonly probes: readonly Point[];
  readonly quarters: (Cell | undefined)[];
}

/** The pixels of a rectangle that lie in one cell. */
export interface Patch {
  readonly part: Rectangle;
  readonly positions: Envelope;
  /** The most that a pixel's footprint reaches across and down from its position, where the cell is flat. */
  readonly halfSides: readonly [number, number] | undefined;
}

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
});

function interpolate([northWest, northEast, southWest, southEast]: Four<Point>, across: number, down: number): Point {
  return between(between(northWest, southWest, down), between(northEast, southEast, down), across);
}

function halfSidesOf({ corners: [northWest, northEast, southWest, southEast], size }: Cell): [number, number] {
  const along = (axis: "x" | "y"): number => {
    const gap = (a: Point, b: Point): number => Math.abs(a[axis] - b[axis]);
    const across = Math.max(gap(northWest, northEast), gap(southWest, southEast));
    return Math.hypot(across, Math.max(gap(northWest, southWest), gap(northEast, southEast))) / (2 * size);
  };
  return [along("x"), along("y")];
}

const rootEdgeBefore = (coordinate: number): number => Math.floor(coordinate / LARGEST_CELL) * LARGEST_CELL;

/**
 * Interpolates a costly map between the corners of square cells, which are quartered until they are flat. The cells
 * are anchored at (0, 0), so a pixel's position does not depend on the tile that asks for it.
 */
export class CoarseGrid {
  /** By top edge, then by left edge. */
  readonly #roots = new Map<number, Map<number, Cell>>();
  #cells = 0;

  constructor(private readonly map: PointMap) {}

  locateRow(x: number, y: number, width: number, stretches: Stretches): void {
    for (let left = rootEdgeBefore(x); left < x + width; left += LARGEST_CELL) {
      this.#locate(this.#rootAt(left, rootEdgeBefore(y)), x, x + width, y, stretches);
    }
  }

  eachPatch(rect: Rectangle, visit: (patch: Patch) => void): void {
    for (let top = rootEdgeBefore(rect.y); top < rect.y + rect.height; top += LARGEST_CELL) {
      for (let left = rootEdgeBefore(rect.x); left < rect.x + rect.width; left += LARGEST_CELL) {
        this.#eachPatchOf(this.#rootAt(left, top), rect, visit);
      }
    }
  }

  #eachPatchOf(cell: Cell, rect: Rectangle, visit: (patch: Patch) => void): void {
    const { x, y, size, isFlat } = cell;
    const part = intersect(rect, { x, y, width: size, height: size });
    if (!part) return;
    if (!isFlat && size > SMALLEST_CELL) {
      for (const south of [0, 1]) {
        for (const east of [0, 1]) this.#eachPatchOf(this.#quarterOf(cell, east, south), rect, visit);
      }
      return;
    }
    // What is interpolated between corners has its extremes at corners.
    const positions = new Envelope();
    for (const row of [part.y - y, part.y - y + part.height - 1]) {
      for (const column of [part.x - x, part.x - x + part.width - 1]) {
        positions.addPoint(
          isFlat ? interpolate(cell.corners, column / size, row / size) : cell.probes[3 * row + column],
        );
      }
    }
    if (!positions.isEmpty) visit({ part, positions, halfSides: isFlat ? halfSidesOf(cell) : undefined });
  }

  #exact(x: number, y: number): Point {
    return this.map(x, y) ?? NOWHERE;
  }

  #rootAt(x: number, y: number): Cell {
    let root = this.#roots.get(y)?.get(x);
    if (!root) {
      if (this.#cells > MOST_CELLS_KEPT) {
        this.#roots.clear();
        this.#cells = 0;
      }
      const [right, bottom] = [x + LARGEST_CELL, y + LARGEST_CELL];
      const corners = [
        this.#exact(x, y),
        this.#exact(right, y),
        this.#exact(x, bottom),
        this.#exact(right, bottom),
      ] as const;
      root = this.#newCell(x, y, LARGEST_CELL, corners);
      this.#roots.set(y, (this.#roots.get(y) ?? new Map()).set(x, root));
    }
    return root;
  }

  #newCell(x: number, y: number, size: number, corners: Four<Point>): Cell {
    const [northWest, northEast, southWest] = corners;
    // An eighth of a pixel of the source, or of the result where those are smaller.
    const allowed =
      TOLERANCE * Math.min(1, distance(northWest, northEast) / size, distance(northWest, southWest) / size);
    const probes: Point[] = [];
    let isFlat = true;
    for (const down of [0, 0.5, 1]) {
      for (const across of [0, 0.5, 1]) {
        const isCorner = down !== 0.5 && across !== 0.5;
        const probe = isCorner ? corners[2 * down + across] : this.#exact(x + across * size, y + down * size);
        isFlat &&= distance(probe, interpolate(corners, across, down)) <= allowed;
        probes.push(probe);
      }
    }
    isFlat ||= size <= LARGEST_EMPTY_CELL && probes.every((probe) => probe === NOWHERE);
    this.#cells++;
    return { x, y, size, corners, isFlat, probes, quarters: [] };
  }

  #quarterOf({ x, y, size, probes, quarters }: Cell, east: number, south: number): Cell {
    const half = size / 2;
    const first = 3 * south + east;
    quarters[2 * south + east] ??= this.#newCell(x + east * half, y + south * half, half, [
      probes[first],
      probes[first + 1],
      probes[first + 3],
      probes[first + 4],
    ]);
    return quarters[2 * south + east] as Cell;
  }

  #locate(cell: Cell, left: number, right: number, y: number, stretches: Stretches): void {
    const { size, corners } = cell;
    const from = Math.max(0, left - cell.x);
    const to = Math.min(size, right - cell.x);
    const row = y - cell.y;
    if (cell.isFlat) {
      const west = between(corners[0], corners[2], row / size);
      const east = between(corners[1], corners[3], row / size);
      stretches.add(west.x, west.y, (east.x - west.x) / size, (east.y - west.y) / size, from, to - from);
    } else if (size === SMALLEST_CELL) {
      for (const probe of cell.probes.slice(3 * row + from, 3 * row + to)) stretches.add(probe.x, probe.y);
    } else {
      const south = row < size / 2 ? 0 : 1;
      if (from < size / 2) this.#locate(this.#quarterOf(cell, 0, south), left, right, y, stretches);
      if (to > size / 2) this.#locate(this.#quarterOf(cell, 1, south), left, right, y, stretches);
    }
  }
}
