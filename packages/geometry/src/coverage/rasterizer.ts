import { type Allocator, areaOf, intersect, type Rectangle, rectangleBetween } from "@rastergraph/core";
import { Growable, type Spans } from "@rastergraph/kernel";
import { NOT_A_RING } from "../shapes.js";
import { measureShares } from "./area-shares.js";
import { BitRows } from "./bit-rows.js";
import { type IndexedShapes, ShapeFinder } from "./shape-index.js";
import { bitsToSpans, fillParts, traceEdges } from "./whole-pixels.js";

/**
 * Which pixels a shape takes: those whose centre or top-left corner it holds, those that it shares any area with, or
 * each by the share of it that lies inside. Lines and points take the pixels that they touch under every rule.
 */
export type CoverageRule = "CENTER" | "CORNER" | "TOUCHED" | "EXACT";

/** The pixels of one shape within a tile. The arrays are reused for the next shape. */
export interface ShapeCoverage {
  readonly shape: number;
  readonly whole: Spans;
  /** Under the exact rule: the pixels that are partly inside, and each one's share at its index in the tile. */
  readonly partial?: { readonly spans: Spans; readonly shares: Float64Array };
}

/** Shares that differ by less are equal but for rounding, and must compare alike in every tiling. */
export const SHARE_ROUNDING = 1e-9;

const inside = new BitRows();

/** Turns shapes into spans, tile by tile. No point is ever tested against a polygon, and no image of zones is made. */
export class Rasterizer {
  readonly #finder: ShapeFinder;
  readonly #edges = new Growable("float64", 1024);
  readonly #whole = new Growable("int32", 1024);
  readonly #partial = new Growable("int32", 1024);

  constructor(
    shapes: IndexedShapes,
    readonly rule: CoverageRule,
  ) {
    this.#finder = new ShapeFinder(shapes);
  }

  /** The shapes that take any pixel of the tile, in order. */
  *cover(tile: Rectangle, allocator: Allocator, isWanted?: (shape: number) => boolean): Generator<ShapeCoverage> {
    const { pathShapes } = this.#finder.shapes;
    const paths = this.#finder.pathsNear(tile);
    const shares = this.rule === "EXACT" ? allocator.allocate("float64", areaOf(tile)) : undefined;
    for (let first = 0, end = 0; first < paths.length; first = end) {
      const shape = pathShapes[paths[first]];
      while (end < paths.length && pathShapes[paths[end]] === shape) end++;
      if (isWanted && !isWanted(shape)) continue;
      this.#coverShape(paths.subarray(first, end), tile, shares);
      const partial = shares && this.#partial.length > 0 ? { spans: this.#partial.view(), shares } : undefined;
      if (partial || this.#whole.length > 0) yield { shape, whole: this.#whole.view(), partial };
    }
  }

  #coverShape(paths: Int32Array, tile: Rectangle, shares: Float64Array | undefined): void {
    this.#edges.length = 0;
    this.#whole.length = 0;
    this.#partial.length = 0;
    const window = this.#windowOf(paths, tile);
    if (!window) return;
    for (const path of paths) this.#finder.collectEdges(path, window, this.#edges);
    const edges = this.#edges.view();
    const hasLines = paths.some((path) => this.#finder.shapes.pathParts[path] === NOT_A_RING);
    if (hasLines || !shares) inside.clear(window.width, window.height);
    if (hasLines || this.rule === "TOUCHED") traceEdges(edges, window, this.rule === "TOUCHED", inside);
    if (shares) {
      const sinks = { whole: this.#whole, partial: this.#partial, shares };
      measureShares(edges, window, tile, hasLines ? inside : undefined, sinks);
    } else {
      fillParts(edges, window, this.rule !== "CORNER", inside);
      bitsToSpans(inside, window, tile, this.#whole);
    }
  }

  #windowOf(paths: Int32Array, tile: Rectangle): Rectangle | undefined {
    let [left, top, right, bottom] = this.#finder.boxOfPath(paths[0]);
    for (let i = 1; i < paths.length; i++) {
      const box = this.#finder.boxOfPath(paths[i]);
      left = Math.min(left, box[0]);
      top = Math.min(top, box[1]);
      right = Math.max(right, box[2]);
      bottom = Math.max(bottom, box[3]);
    }
    const from = [Math.max(tile.x, Math.floor(left)), Math.max(tile.y, Math.floor(top))] as const;
    return intersect(tile, rectangleBetween(...from, Math.floor(right) + 1, Math.floor(bottom) + 1));
  }
}
