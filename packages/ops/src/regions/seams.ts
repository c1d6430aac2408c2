import type { Rectangle } from "@rastergraph/core";
import type { RowRuns } from "../tracing/row-runs.js";
import { NO_LABEL } from "./labelling.js";

/** The labels along a window's sides. A neighbour holds the same pixels, so its list pairs off with this one. */
export type Rim = Readonly<Record<"top" | "bottom" | "left" | "right", Int32Array>>;

export function rimOf({ height, rowStarts }: RowRuns, labels: Int32Array): Rim {
  const [left, right] = [new Int32Array(height), new Int32Array(height)];
  for (let row = 0; row < height; row++) {
    left[row] = labels[rowStarts[row]];
    right[row] = labels[rowStarts[row + 1] - 1];
  }
  return { top: labels.slice(0, rowStarts[1]), bottom: labels.slice(rowStarts[height - 1]), left, right };
}

interface Side {
  readonly labels: Int32Array;
  /** The number that the window's label 0 has among all windows. */
  readonly first: number;
  /** The row or column at which the neighbour's tile would start. */
  readonly at: number;
}

/** Tells which labels of different windows are one region. Windows must come row by row; any may be missing. */
export class Seams {
  /** By the x of their tiles. */
  readonly #bottoms = new Map<number, Side>();
  #right: (Side & { readonly y: number }) | undefined;

  constructor(private readonly unite: (a: number, b: number) => void) {}

  add({ x, y, width, height }: Rectangle, rim: Rim, first: number): void {
    const above = this.#bottoms.get(x);
    if (above?.at === y) this.#stitch(above, rim.top, first);
    if (this.#right?.at === x && this.#right.y === y) this.#stitch(this.#right, rim.left, first);
    this.#bottoms.set(x, { labels: rim.bottom, first, at: y + height });
    this.#right = { labels: rim.right, first, at: x + width, y };
  }

  /** The labels that tiles starting at this row can still add to. */
  *reaching(y: number): Generator<number> {
    for (const [x, { labels, first, at }] of this.#bottoms) {
      if (at !== y) this.#bottoms.delete(x);
      else for (const label of labels) if (label !== NO_LABEL) yield first + label;
    }
  }

  #stitch(earlier: Side, labels: Int32Array, first: number): void {
    for (let i = 0; i < labels.length; i++) {
      if (labels[i] !== NO_LABEL) this.unite(earlier.first + earlier.labels[i], first + labels[i]);
    }
  }
}
