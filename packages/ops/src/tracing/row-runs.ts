import type { Scratch } from "@rastergraph/kernel";
import { countUpTo } from "../sorted.js";
import type { Window } from "./sweep.js";

/** A window as runs of equal value, row by row. Tracing then costs what the boundaries do, not what the pixels do. */
export interface RowRuns {
  readonly width: number;
  readonly height: number;
  /** The first run of each row, and then the number of runs. */
  readonly rowStarts: Int32Array;
  /** The column after each run's last. */
  readonly ends: Int32Array;
  /** NaN where pixels are left out. */
  readonly values: Float64Array;
}

/** `starts` are row-major indices, and end with the number of pixels. Neighbouring runs of one value become one. */
export function toRowRuns(
  scratch: Scratch,
  { width, height, valid = Int32Array.of(0, width * height) }: Window,
  starts: Int32Array,
  valueOfRun: (run: number) => number,
): RowRuns {
  const most = starts.length + height + valid.length;
  const rowStarts = scratch.allocate("int32", height + 1);
  const ends = scratch.allocate("int32", most);
  const values = scratch.allocate("float64", most);
  let count = 0;
  let run = 0;
  let span = 0;
  for (let row = 0, pixel = 0; row < height; row++) {
    rowStarts[row] = count;
    const rowEnd = (row + 1) * width;
    while (pixel < rowEnd) {
      while (starts[run + 1] <= pixel) run++;
      while (span < valid.length && valid[span + 1] <= pixel) span += 2;
      const nextValid = span < valid.length ? valid[span] : rowEnd;
      const isValid = nextValid <= pixel;
      const value = isValid ? valueOfRun(run) : Number.NaN;
      pixel = Math.min(rowEnd, isValid ? Math.min(starts[run + 1], valid[span + 1]) : nextValid);
      if (count === rowStarts[row] || !isSameValue(values[count - 1], value)) values[count++] = value;
      ends[count - 1] = pixel - row * width;
    }
  }
  rowStarts[height] = count;
  return { width, height, rowStarts, ends: ends.subarray(0, count), values: values.subarray(0, count) };
}

export function isSameValue(a: number, b: number): boolean {
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}

/** Cuts a row and the one above it wherever a run of either ends, and visits the stretches from left to right. */
export function forEachStretch(
  { width, rowStarts, ends }: RowRuns,
  row: number,
  visit: (start: number, end: number, upperRun: number, lowerRun: number) => void,
): void {
  let upper = rowStarts[row - 1];
  let lower = rowStarts[row];
  for (let start = 0; start < width; ) {
    const end = Math.min(ends[upper], ends[lower]);
    visit(start, end, upper, lower);
    if (ends[upper] === end) upper++;
    if (ends[lower] === end) lower++;
    start = end;
  }
}

export function valueAt({ rowStarts, ends, values }: RowRuns, column: number, row: number): number {
  return values[countUpTo(ends, column, rowStarts[row], rowStarts[row + 1])];
}
