// One cell of CONREC (Paul Bourke, Byte, July 1987): four samples, and four triangles round their mean.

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
  if (isStrict || !Number.isNaN(mean)) return mean;
  const known = [a, b, c, d].filter((value) => !Number.isNaN(value));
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
  /** What `cross` found last: x and y for each level, from the lowest. */
  readonly crossings: number[] = [];
  readonly #shares: number[] = [];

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
   * Finds where levels cross the edge between two points, and gives how many do. It measures from the lower end, so
   * the cells on both sides of an edge get the same numbers.
   */
  cross(a: number, b: number): number {
    const { xs, ys, values, classes, levels, spacing, crossings } = this;
    const low = classes[a] < classes[b] ? a : b;
    const high = a + b - low;
    const first = classes[low];
    const count = classes[high] - first;
    const shares = this.#shares;
    // Halved, so that the difference of two huge values is finite.
    const rise = values[high] / 2 - values[low] / 2;
    for (let i = 0, least = spacing; i < count; least = shares[i++] + spacing) {
      shares[i] = Math.max(least, (levels[first + i] / 2 - values[low] / 2) / rise || 0);
    }
    let most = levels[first + count - 1] === values[high] ? 1 : 1 - spacing;
    for (let i = count - 1; i >= 0; most = shares[i--] - spacing) shares[i] = Math.min(most, shares[i]);
    for (let i = 0; i < count; i++) {
      crossings[2 * i] = xs[low] + shares[i] * (xs[high] - xs[low]);
      crossings[2 * i + 1] = ys[low] + shares[i] * (ys[high] - ys[low]);
    }
    return count;
  }
}
