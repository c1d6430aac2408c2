import type { Rectangle } from "../image/rectangle.js";

/** Where the pixels of a row lie in the source. Whole numbers are pixel centres, and NaN in `xs` is nowhere. */
export interface SourceRow {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
}

export function newSourceRow(length: number): SourceRow {
  return { xs: new Float64Array(length), ys: new Float64Array(length) };
}

/** A little over a half, so that a position between two pixels takes the later one however it was rounded. */
export const TO_NEAREST = 0.5 + 1e-7;

/** Sends the positions whose nearest pixel is outside the bounds to nowhere. */
export function clipRow({ xs, ys }: SourceRow, { x: left, y: top, width, height }: Rectangle): void {
  const right = left + width;
  const bottom = top + height;
  for (let i = 0; i < xs.length; i++) {
    const x = xs[i] + TO_NEAREST;
    const y = ys[i] + TO_NEAREST;
    if (!(x >= left && x < right && y >= top && y < bottom)) xs[i] = Number.NaN;
  }
}
