import { type Allocator, areaOf, type Rectangle } from "@rastergraph/core";
import { Growable, type Spans } from "@rastergraph/kernel";
import { NOT_A_RING } from "../shapes.js";
import { measureShares } from "./area-shares.js";
import { BitRows } from "./bit-rows.js";
import { type IndexedShapes, ShapeFinder } from "./shape-index.js";
import { fillParts, traceEdges } from "./whole-pixels.js";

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

const tracedPixels = new BitRows();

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
      this.#coverShape(paths, first, end, tile, shares);
      const partial = shares && this.#partial.length > 0 ? { spans: this.#partial.view(), shares } : undefined;
      if (partial || this.#whole.length > 0) yield { shape, whole: this.#whole.view(), partial };
    }
  }

  /** The shape's paths are those from `first` up to `end`. */
  #coverShape(paths: Int32Array, first: number, end: number, tile: Rectangle, shares: Float64Array | undefined): void {
    this.#edges.length = 0;
    this.#whole.length = 0;
    this.#partial.length = 0;
    const window = this.#windowOf(paths, first, end, tile);
    if (!window) return;
    let isTraced = this.rule === "TOUCHED";
    for (let i = first; i < end; i++) {
      this.#finder.collectEdges(paths[i], window, this.#edges);
      isTraced ||= this.#finder.shapes.pathParts[paths[i]] === NOT_A_RING;
    }
    if (this.#edges.length === 0) return;
    const edges = this.#edges.view();
    const traced = isTraced ? tracedPixels.clear(window.width, window.height) : undefined;
    if (traced) traceEdges(edges, window, this.rule === "TOUCHED", traced);
    if (shares) measureShares(edges, window, tile, traced, { whole: this.#whole, partial: this.#partial, shares });
    else fillParts(edges, window, tile, this.rule !== "CORNER", traced, this.#whole);
  }

  #windowOf(paths: Int32Array, first: number, end: number, tile: Rectangle): Rectangle | undefined {
    const boxes = this.#finder.shapes.pathBoxes;
    let left = Number.POSITIVE_INFINITY;
    let top = Number.POSITIVE_INFINITY;
    let right = Number.NEGATIVE_INFINITY;
    let bottom = Number.NEGATIVE_INFINITY;
    for (let i = first; i < end; i++) {
      const box = 4 * paths[i];
      left = Math.min(left, boxes[box]);
      top = Math.min(top, boxes[box + 1]);
      right = Math.max(right, boxes[box + 2]);
      bottom = Math.max(bottom, boxes[box + 3]);
    }
    // Counted from the tile's corner these are small integers, which keeps the loops over the window in integers.
    const column = Math.max(0, Math.floor(left) - tile.x) | 0;
    const row = Math.max(0, Math.floor(top) - tile.y) | 0;
    const width = (Math.min(tile.width, Math.floor(right) + 1 - tile.x) - column) | 0;
    const height = (Math.min(tile.height, Math.floor(bottom) + 1 - tile.y) - row) | 0;
    return width > 0 && height > 0 ? { x: tile.x + column, y: tile.y + row, width, height } : undefined;
  }
}
