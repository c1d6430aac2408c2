import { Envelope, intersect, type Point, type PointMap, type Rectangle, type SourceRow } from "@rastergraph/core";

const LARGEST_CELL = 128;
/** Cells of this size are not divided further: each of their pixels is mapped exactly. */
const SMALLEST_CELL = 2;
/** A cell up to this size whose probes all lead nowhere is taken to be empty. */
const LARGEST_EMPTY_CELL = 8;
/** In pixels, at the probes. It leaves room for the error between them within the promised eighth. */
const TOLERANCE = 1 / 32;
const MOST_CELLS_KEPT = 2 ** 16;

/** In pixels: far more than rounding moves a position. */
const ROUNDING = 1e-6;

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

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
});

function interpolate([northWest, northEast, southWest, southEast]: Four<Point>, across: number, down: number): Point {
  return between(between(northWest, southWest, down), between(northEast, southEast, down), across);
}

const rootEdgeBefore = (coordinate: number): number => Math.floor(coordinate / LARGEST_CELL) * LARGEST_CELL;

/**
 * Interpolates a costly map between the corners of square cells, which are quartered until they are flat. The cells
 * are anchored at (0, 0), so a pixel's position does not depend on the tile that asks for it.
 */
export class CoarseGrid {
  readonly #roots = new Map<string, Cell>();
  #cells = 0;

  constructor(private readonly map: PointMap) {}

  locateRow(x: number, y: number, row: SourceRow): void {
    for (let left = rootEdgeBefore(x); left < x + row.xs.length; left += LARGEST_CELL) {
      this.#fill(this.#rootAt(left, rootEdgeBefore(y)), x, y, row);
    }
  }

  /** Holds the positions of a rectangle's pixels, less those of cells that lie wholly off the bounds. */
  enclose(rect: Rectangle, bounds: Rectangle): Envelope {
    const envelope = new Envelope();
    for (let top = rootEdgeBefore(rect.y); top < rect.y + rect.height; top += LARGEST_CELL) {
      for (let left = rootEdgeBefore(rect.x); left < rect.x + rect.width; left += LARGEST_CELL) {
        this.#enclose(this.#rootAt(left, top), rect, bounds, envelope);
      }
    }
    return envelope;
  }

  #enclose(cell: Cell, rect: Rectangle, bounds: Rectangle, envelope: Envelope): void {
    const { x, y, size } = cell;
    const part = intersect(rect, { x, y, width: size, height: size });
    if (!part) return;
    if (!cell.isFlat && size > SMALLEST_CELL) {
      for (const south of [0, 1]) {
        for (const east of [0, 1]) this.#enclose(this.#quarterOf(cell, east, south), rect, bounds, envelope);
      }
      return;
    }
    const own = new Envelope();
    // What is interpolated between corners has its extremes at corners.
    for (const row of [part.y - y, part.y - y + part.height - 1]) {
      for (const column of [part.x - x, part.x - x + part.width - 1]) {
        own.addPoint(
          cell.isFlat ? interpolate(cell.corners, column / size, row / size) : cell.probes[3 * row + column],
        );
      }
    }
    const { left, top, right, bottom } = own;
    const isOff =
      right < bounds.x - 1 || left > bounds.x + bounds.width || bottom < bounds.y - 1 || top > bounds.y + bounds.height;
    if (isOff) return;
    envelope.add(left - ROUNDING, top - ROUNDING);
    envelope.add(right + ROUNDING, bottom + ROUNDING);
  }

  #exact(x: number, y: number): Point {
    return this.map(x, y) ?? NOWHERE;
  }

  #rootAt(x: number, y: number): Cell {
    const key = `${x} ${y}`;
    let root = this.#roots.get(key);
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
      this.#roots.set(key, root);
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

  #fill(cell: Cell, x: number, y: number, row: SourceRow): void {
    const { xs, ys } = row;
    const { size, corners } = cell;
    const start = cell.x - x;
    const from = Math.max(0, start);
    const to = Math.min(xs.length, start + size);
    if (from >= to) return;
    if (cell.isFlat) {
      const west = between(corners[0], corners[2], (y - cell.y) / size);
      const east = between(corners[1], corners[3], (y - cell.y) / size);
      const stepX = (east.x - west.x) / size;
      const stepY = (east.y - west.y) / size;
      for (let i = from; i < to; i++) {
        xs[i] = west.x + (i - start) * stepX;
        ys[i] = west.y + (i - start) * stepY;
      }
    } else if (size === SMALLEST_CELL) {
      for (let i = from; i < to; i++) ({ x: xs[i], y: ys[i] } = cell.probes[3 * (y - cell.y) + i - start]);
    } else {
      const south = y - cell.y < size / 2 ? 0 : 1;
      if (from < start + size / 2) this.#fill(this.#quarterOf(cell, 0, south), x, y, row);
      if (to > start + size / 2) this.#fill(this.#quarterOf(cell, 1, south), x, y, row);
    }
  }
}
