// One cell of CONREC (Paul Bourke, Byte, July 1987): four samples, and four triangles round their mean.
import type { StrandLinker } from "../tracing/strands.js";

/** Corners count clockwise from the top left. Side n, and triangle n, run from corner n to the next. */
export const CENTRE = 4;

/**
 * In filled bands, crossings that differ keep this share of an edge apart from each other and from its ends. Otherwise
 * rounding could make the rings of a polygon cross.
 */
export const LEAST_SPACING = 2 ** -20;

/** The value at a cell's centre, or NaN if the cell is not drawn. A corner without data is NaN. */
export function centreOf(a: number, b: number, c: number, d: number, isStrict: boolean): number {
  const mean = a / 4 + b / 4 + (c / 4 + d / 4);
  return isStrict || !Number.isNaN(mean) ? mean : centreBesideGap([a, b, c, d]);
}

function centreBesideGap(corners: readonly number[]): number {
  const known = corners.filter((value) => !Number.isNaN(value));
  if (known.length < 3) return Number.NaN;
  return Math.min(Math.max(...known), Math.max(Math.min(...known), (known[0] + known[1] + known[2]) / 3));
}

/** The five points of the cell in hand. */
export class Cell {
  readonly xs = new Float64Array(5);
  readonly ys = new Float64Array(5);
  /** NaN for no-data. */
  readonly values = new Float64Array(5);
  readonly classes = new Int32Array(5);

  constructor(
    readonly levels: Float64Array,
    private readonly spacing: number,
  ) {}

  hasData(point: number): boolean {
    return !Number.isNaN(this.values[point]);
  }

  /** `x` and `y` are those of the top left corner. */
  moveTo(x: number, y: number): void {
    const { xs, ys } = this;
    xs[0] = xs[3] = x;
    xs[1] = xs[2] = x + 1;
    ys[0] = ys[1] = y;
    ys[2] = ys[3] = y + 1;
    xs[CENTRE] = x + 0.5;
    ys[CENTRE] = y + 0.5;
  }

  /** Works out the centre, once the corners are set. */
  setCentre(isStrict: boolean): void {
    const { values, classes, levels } = this;
    const centre = centreOf(values[0], values[1], values[2], values[3], isStrict);
    let found = classes[this.hasData(0) ? 0 : 1];
    while (found > 0 && levels[found - 1] > centre) found--;
    while (found < levels.length && levels[found] <= centre) found++;
    values[CENTRE] = centre;
    classes[CENTRE] = found;
  }

  /**
   * Adds a node wherever a level crosses the edge between two points. The node of level n is the result plus n. It
   * measures from the lower end, so the cells on both sides of an edge get the same numbers.
   */
  cross(a: number, b: number, linker: StrandLinker): number {
    const { xs, ys, values, classes, levels, spacing } = this;
    const low = classes[a] < classes[b] ? a : b;
    const high = a + b - low;
    const origin = linker.count - classes[low];
    const last = classes[high] - 1;
    // Halved, so that the difference of two huge values is finite.
    const base = values[low] / 2;
    const rise = values[high] / 2 - base;
    const most = levels[last] === values[high] ? 1 : 1 - spacing;
    let share = 0;
    for (let level = classes[low]; level <= last; level++) {
      const exact = (levels[level] / 2 - base) / rise || 0;
      const limit = most - (last - level) * spacing;
      share = Math.min(limit, Math.max(exact, share + spacing));
      linker.add(xs[low] + share * (xs[high] - xs[low]), ys[low] + share * (ys[high] - ys[low]), level);
    }
    return origin;
  }
}
