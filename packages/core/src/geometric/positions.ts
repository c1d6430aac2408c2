import type { Scratch } from "@rastergraph/kernel";
import type { Rectangle } from "../image/rectangle.js";
import { clipRoutine, TO_NEAREST } from "./sampling-simd.js";

/** Where the pixels of a row, or of several, lie in the source. Whole numbers are pixel centres, and NaN in `xs` is nowhere. */
export interface SourceRow {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
}

export function newSourceRow(length: number): SourceRow {
  return { xs: new Float64Array(length), ys: new Float64Array(length) };
}

/** Sends the positions whose nearest pixel is outside the bounds to nowhere. */
export function clipRow({ xs, ys }: SourceRow, { x: left, y: top, width, height }: Rectangle, scratch?: Scratch): void {
  const right = left + width;
  const bottom = top + height;
  if (scratch?.simd) {
    scratch.call(clipRoutine, xs, ys, xs.length, left, top, right, bottom);
    return;
  }
  for (let i = 0; i < xs.length; i++) {
    const x = xs[i] + TO_NEAREST;
    const y = ys[i] + TO_NEAREST;
    if (!(x >= left && x < right && y >= top && y < bottom)) xs[i] = Number.NaN;
  }
}
