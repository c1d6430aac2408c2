import { forEachStretch, isSameValue, type RowRuns, valueAt } from "../tracing/row-runs.js";
import type { StrandLinker } from "../tracing/strands.js";
import { edgeKey, type Sweep, type Window } from "../tracing/sweep.js";
import { CENTRE, type Cell, centreOf } from "./cell.js";

/** One row and column for the cells' own corners, and one more to see across their top and left sides. */
export const CONTOUR_MARGIN = 2;

const TOP = 0;
const RIGHT = 1;
const BOTTOM = 2;
const LEFT = 3;

export interface CellRules {
  readonly sweep: Sweep;
  readonly isStrict: boolean;
  /** Lines end at a window's rim, and are not joined across it. */
  readonly endsAtTiles: boolean;
}

/**
 * Draws the cells of one window that a level crosses, with the higher ground on a line's right. Each crossing of an
 * edge is one node, which the triangles on both sides share, so lines join without a look at their coordinates.
 */
export class CellTracer {
  /** For each side and each spoke: add a level's index to this, and it is the node of that level's crossing. */
  readonly #sides = new Int32Array(4);
  readonly #spokes = new Int32Array(4);
  /** For each column, the row of the last cell drawn in it and that cell's bottom side. */
  readonly #drawnRows: Int32Array;
  readonly #bottoms: Int32Array;
  #column = 0;
  #row = 0;

  constructor(
    private readonly rules: CellRules,
    private readonly window: Window,
    private readonly runs: RowRuns,
    private readonly cell: Cell,
    private readonly linker: StrandLinker,
    /** Given for filled bands, which need the rim of the data, and both flanks of a ridge. */
    private readonly onGap?: () => void,
  ) {
    this.#drawnRows = new Int32Array(window.width);
    this.#bottoms = new Int32Array(window.width);
  }

  /** A cell goes by the column and row of its bottom right corner. */
  trace(): void {
    const { values } = this.runs;
    let upperLeft = 0;
    let lowerLeft = 0;
    const visit = (start: number, end: number, upper: number, lower: number): void => {
      if (start >= CONTOUR_MARGIN) this.#visit(start, upperLeft, upper, lower, lowerLeft);
      upperLeft = upper;
      lowerLeft = lower;
      if (isSameValue(values[upper], values[lower])) return;
      for (let x = Math.max(start + 1, CONTOUR_MARGIN); x < end; x++) this.#visit(x, upper, upper, lower, lower);
    };
    for (this.#row = CONTOUR_MARGIN; this.#row < this.window.height; this.#row++) {
      forEachStretch(this.runs, this.#row, visit);
    }
  }

  /** Takes the run of each corner. */
  #visit(column: number, topLeft: number, topRight: number, bottomRight: number, bottomLeft: number): void {
    const { cell, window } = this;
    const pixel = this.#row * window.width + column;
    this.#column = column;
    this.#setCorner(0, topLeft, pixel - window.width - 1);
    this.#setCorner(1, topRight, pixel - window.width);
    this.#setCorner(2, bottomRight, pixel);
    this.#setCorner(3, bottomLeft, pixel - 1);
    cell.moveTo(window.x + column - 1, window.y + this.#row - 1);
    cell.setCentre(this.rules.isStrict);
    if (this.onGap && cell.values.includes(Number.NaN)) this.onGap();
    if (cell.hasData(CENTRE)) this.#draw();
  }

  #setCorner(corner: number, run: number, pixel: number): void {
    const found = this.runs.values[run];
    this.cell.classes[corner] = found;
    this.cell.values[corner] = Number.isNaN(found) ? found : this.window.samples[pixel];
  }

  #draw(): void {
    const { cell, linker } = this;
    const { width, height } = this.window;
    const sides = this.#sides;
    const spokes = this.#spokes;
    const column = this.#column;
    const row = this.#row;
    const followsLeft = this.#drawnRows[column - 1] === row;
    const followsAbove = this.#drawnRows[column] === row - 1;
    sides[LEFT] = followsLeft ? sides[RIGHT] : this.#crossSide(LEFT, column === CONTOUR_MARGIN);
    sides[TOP] = followsAbove ? this.#bottoms[column] : this.#crossSide(TOP, row === CONTOUR_MARGIN);
    sides[RIGHT] = this.#crossSide(RIGHT, column === width - 1);
    sides[BOTTOM] = this.#crossSide(BOTTOM, row === height - 1);
    this.#drawnRows[column] = row;
    this.#bottoms[column] = sides[BOTTOM];

    const { classes, values, levels } = cell;
    const centre = classes[CENTRE];
    for (let corner = 0; corner < 4; corner++) {
      if (classes[corner] !== centre && cell.hasData(corner)) spokes[corner] = cell.cross(corner, CENTRE, linker);
    }
    for (let a = 0; a < 4; a++) {
      const b = (a + 1) & 3;
      const first = classes[a];
      const second = classes[b];
      if ((first === centre && second === centre) || !cell.hasData(a) || !cell.hasData(b)) continue;
      const end = Math.max(first, second, centre);
      for (let level = Math.min(first, second, centre); level < end; level++) {
        if (values[a] === levels[level] && !this.onGap && this.#repeatsRidge(a, b)) continue;
        // Going clockwise round the triangle, the line runs from the edge that falls to the edge that rises.
        const falling = first > level && second <= level ? sides[a] : spokes[second > level && centre <= level ? b : a];
        const rising = first <= level && second > level ? sides[a] : spokes[second <= level && centre > level ? b : a];
        linker.link(falling + level, rising + level);
      }
    }
  }

  #crossSide(side: number, isOnRim: boolean): number {
    const { cell, linker } = this;
    const end = (side + 1) & 3;
    if (cell.classes[side] === cell.classes[end] || !cell.hasData(side) || !cell.hasData(end)) return 0;
    const firstNode = linker.count;
    const origin = cell.cross(side, end, linker);
    if (isOnRim && !this.rules.endsAtTiles) this.#setKeys(side, end, firstNode);
    return origin;
  }

  /** An edge goes by its top left end, and by whether it lies along a row or a column. */
  #setKeys(side: number, end: number, firstNode: number): void {
    const { xs, ys } = this.cell;
    const key = edgeKey(this.rules.sweep, Math.min(xs[side], xs[end]), Math.min(ys[side], ys[end]), side & 1);
    for (let node = firstNode; node < this.linker.count; node++) this.linker.setKey(node, key);
  }

  /** An edge on the level, with lower ground on both sides, is met from two triangles. This is true of one of them. */
  #repeatsRidge(a: number, b: number): boolean {
    const { values } = this.cell;
    const level = values[a];
    if (values[CENTRE] === level) return values[(a + 3) & 3] < level;
    if (values[b] !== level || (a !== TOP && a !== LEFT)) return false;
    const x = a === TOP ? this.#column : this.#column - 1;
    const y = a === TOP ? this.#row - 1 : this.#row;
    const at = (column: number, row: number): number =>
      Number.isNaN(valueAt(this.runs, column, row))
        ? Number.NaN
        : this.window.samples[row * this.window.width + column];
    return centreOf(at(x - 1, y - 1), at(x, y - 1), at(x, y), at(x - 1, y), this.rules.isStrict) < level;
  }
}
