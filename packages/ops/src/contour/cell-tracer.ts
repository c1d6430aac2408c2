import { forEachStretch, type RowRuns, valueAt } from "../tracing/row-runs.js";
import { NO_KEY, type StrandLinker } from "../tracing/strands.js";
import { edgeKey, type Sweep, type Window } from "../tracing/sweep.js";
import { CENTRE, type Cell, centreOf } from "./cell.js";

/** One row and column for the cells' own corners, and one more to see across their top and left sides. */
export const CONTOUR_MARGIN = 2;

const [TOP, RIGHT, BOTTOM, LEFT] = [0, 1, 2, 3];
const [ALONG_ROW, ALONG_COLUMN] = [0, 1];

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
    private readonly onGap?: (cell: Cell) => void,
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
      if (Object.is(values[upper], values[lower])) return;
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
    if (this.onGap && cell.values.includes(Number.NaN)) this.onGap(cell);
    if (cell.hasData(CENTRE)) this.#draw();
  }

  #setCorner(corner: number, run: number, pixel: number): void {
    const found = this.runs.values[run];
    this.cell.classes[corner] = found;
    this.cell.values[corner] = Number.isNaN(found) ? found : this.window.samples[pixel];
  }

  #draw(): void {
    const { window, rules, cell } = this;
    const sides = this.#sides;
    const column = this.#column;
    const row = this.#row;
    const keyOf = (isOnRim: boolean, corner: number, kind: number): number =>
      isOnRim && !rules.endsAtTiles ? edgeKey(rules.sweep, cell.xs[corner], cell.ys[corner], kind) : NO_KEY;
    const followsLeft = this.#drawnRows[column - 1] === row;
    const followsAbove = this.#drawnRows[column] === row - 1;
    sides[LEFT] = followsLeft ? sides[RIGHT] : this.#addNodes(3, 0, keyOf(column === CONTOUR_MARGIN, 0, ALONG_COLUMN));
    sides[TOP] = followsAbove
      ? this.#bottoms[column]
      : this.#addNodes(0, 1, keyOf(row === CONTOUR_MARGIN, 0, ALONG_ROW));
    sides[RIGHT] = this.#addNodes(1, 2, keyOf(column === window.width - 1, 1, ALONG_COLUMN));
    sides[BOTTOM] = this.#addNodes(2, 3, keyOf(row === window.height - 1, 3, ALONG_ROW));
    this.#drawnRows[column] = row;
    this.#bottoms[column] = sides[BOTTOM];
    for (let corner = 0; corner < 4; corner++) this.#spokes[corner] = this.#addNodes(corner, CENTRE, NO_KEY);
    for (let corner = 0; corner < 4; corner++) this.#drawTriangle(corner, (corner + 1) & 3);
  }

  #addNodes(a: number, b: number, key: number): number {
    const { cell } = this;
    if (cell.classes[a] === cell.classes[b] || !cell.hasData(a) || !cell.hasData(b)) return 0;
    const first = Math.min(cell.classes[a], cell.classes[b]);
    const count = cell.cross(a, b);
    let node = 0;
    for (let i = 0; i < count; i++)
      node = this.linker.add(cell.crossings[2 * i], cell.crossings[2 * i + 1], first + i, key);
    return node - (first + count - 1);
  }

  #drawTriangle(a: number, b: number): void {
    const { cell } = this;
    const { classes } = cell;
    if (!cell.hasData(a) || !cell.hasData(b)) return;
    const end = Math.max(classes[a], classes[b], classes[CENTRE]);
    for (let level = Math.min(classes[a], classes[b], classes[CENTRE]); level < end; level++) {
      if (!this.onGap && this.#repeatsRidge(a, b, cell.levels[level])) continue;
      const aIsHigh = classes[a] > level;
      const bIsHigh = classes[b] > level;
      const centreIsHigh = classes[CENTRE] > level;
      // Going clockwise round the triangle, the line runs from the edge that falls to the edge that rises.
      const falling = aIsHigh && !bIsHigh ? this.#sides[a] : this.#spokes[bIsHigh && !centreIsHigh ? b : a];
      const rising = !aIsHigh && bIsHigh ? this.#sides[a] : this.#spokes[!bIsHigh && centreIsHigh ? b : a];
      this.linker.link(falling + level, rising + level);
    }
  }

  /** An edge on the level, with lower ground on both sides, is met from two triangles. This is true of one of them. */
  #repeatsRidge(a: number, b: number, level: number): boolean {
    const { values } = this.cell;
    if (values[a] !== level) return false;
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
