// Where the pixels of a result lie in its source. Whole numbers are pixel centres.
import { defineRoutine, f64, f64x2, Growable, i32, repeatUpTo, Scratch, v128 } from "@rastergraph/kernel";
import type { Rectangle } from "../image/rectangle.js";
import type { Allocator } from "../image/tile.js";
import { invariants, locals, setPair, within } from "./vectors.js";

/** For each pixel of a rectangle, row by row. NaN in `xs` is nowhere. */
export interface Positions {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
}

/** A little over a half, so that a position between two pixels takes the later one however it was rounded. */
export const TO_NEAREST = 0.5 + 1e-7;

const EVERYWHERE: Rectangle = { x: -(2 ** 52), y: -(2 ** 52), width: 2 ** 53, height: 2 ** 53 };

const TERMS_OF_A_STRETCH = 6;

/** Consecutive pixels, as stretches along each of which the positions are evenly spaced. */
export class Stretches {
  readonly #terms = new Growable("float64", 64 * TERMS_OF_A_STRETCH);
  #pixels = 0;

  /** The next pixels lie at (x + n * stepX, y + n * stepY), for `count` whole numbers n from `first` on. */
  add(x: number, y: number, stepX = 0, stepY = 0, first = 0, count = 1): void {
    const terms = this.#terms;
    terms.push(x);
    terms.push(y);
    terms.push(stepX);
    terms.push(stepY);
    terms.push(first);
    terms.push(count);
    this.#pixels += count;
  }

  /** Whether, as so many rows, the pixels have the same x all down a column and the same y all along a row. */
  isUpright(rows: number): boolean {
    const terms = this.#terms.view();
    const rowLength = terms.length / rows;
    if (rowLength % TERMS_OF_A_STRETCH !== 0) return false;
    for (let at = 0; at < terms.length; at += TERMS_OF_A_STRETCH) {
      const top = at % rowLength;
      const y = terms[at + 1];
      const isLevel = terms[at + 3] === 0 && y === terms[at - top + 1] && Math.abs(y) < -EVERYWHERE.y / 2;
      const isSpacedAlike = terms[at] === terms[top] && terms[at + 2] === terms[top + 2];
      if (!isLevel || !isSpacedAlike || terms[at + 4] !== terms[top + 4] || terms[at + 5] !== terms[top + 5])
        return false;
    }
    return true;
  }

  /** A position whose nearest pixel is outside the bounds lies nowhere. */
  toPositions(allocator: Allocator, { x: left, y: top, width, height }: Rectangle = EVERYWHERE): Positions {
    const [xs, ys] = [allocator.allocate("float64", this.#pixels), allocator.allocate("float64", this.#pixels)];
    const [terms, right, bottom] = [this.#terms.view(), left + width, top + height];
    if (allocator instanceof Scratch && allocator.simd) {
      allocator.call(spreadRoutine, terms, terms.byteLength, left, top, right, bottom, xs, ys);
      return { xs, ys };
    }
    for (let at = 0, i = 0; at < terms.length; at += TERMS_OF_A_STRETCH) {
      for (let n = terms[at + 4]; n < terms[at + 4] + terms[at + 5]; n++, i++) {
        const x = terms[at] + n * terms[at + 2];
        const y = terms[at + 1] + n * terms[at + 3];
        const isInside =
          x + TO_NEAREST >= left && x + TO_NEAREST < right && y + TO_NEAREST >= top && y + TO_NEAREST < bottom;
        xs[i] = isInside ? x : Number.NaN;
        ys[i] = y;
      }
    }
    return { xs, ys };
  }
}

const spreadRoutine = defineRoutine({
  name: "spread_positions",
  parameters: { terms: "in", bytes: "i32", left: "f64", top: "f64", right: "f64", bottom: "f64", xs: "out", ys: "out" },
  body: ({ terms, bytes, xs, ys, ...edges }, local) => {
    const { add, mul } = f64x2;
    const { setUp, keep } = invariants(local);
    const [left, top, right, bottom] = [edges.left, edges.top, edges.right, edges.bottom].map(keep);
    const [toNearest, nowhere, two] = [TO_NEAREST, Number.NaN, 2].map(keep);
    const [end, i, stretchEnd] = locals(local, "i32", 3);
    const [originX, originY, stepX, stepY, n, x, y] = locals(local, "v128", 7);
    const isInside = v128.and(within(add(x, toNearest), left, right), within(add(y, toNearest), top, bottom));
    return [
      ...setUp,
      end.set(i32.add(terms, bytes)),
      repeatUpTo(terms, end, 8 * TERMS_OF_A_STRETCH, [
        ...[originX, originY, stepX, stepY, n].map((term, at) => term.set(v128.load64_splat(terms, 8 * at))),
        n.set(add(n, v128.const(Float64Array.of(0, 1)))),
        stretchEnd.set(i32.add(i, i32.trunc_sat_f64_s(f64.load(terms, 40)))),
        repeatUpTo(i, stretchEnd, 2, [
          x.set(add(originX, mul(n, stepX))),
          y.set(add(originY, mul(n, stepY))),
          setPair(xs, i, v128.bitselect(x, nowhere, isInside)),
          setPair(ys, i, y),
          n.set(add(n, two)),
        ]),
        i.set(stretchEnd),
      ]),
    ];
  },
});
