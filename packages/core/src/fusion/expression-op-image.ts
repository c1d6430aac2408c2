// How an operator supplies expressions, where `definePointOperator` will not do: it reads neighbours, or an ROI.
//
// Extend ExpressionOpImage and return one expression for each band from `express`, built with `px` from
// @rastergraph/kernel (its files in kernel/src/expression document each builder):
//
//   express([nir, red]) {
//     const [n, r] = [nir.band(0), red.band(0)];
//     return [px.div(px.sub(n, r), px.add(n, r))];
//   }
//
// - Every value is a float64, and NaN is no-data: masked samples read as NaN, whatever their type, and a NaN result
//   is no-data. Comparisons and `px.select` can lose a NaN; `px.whereValid` puts it back.
// - The result is rounded half up and clamped to the layout's type. For another rule, return `px.truncate(v, type)`
//   or `px.wrap(px.truncate(v, "int32"), type)`.
// - A plain number is a literal: equal ones are shared, and small whole ones keep arithmetic in float32. Give
//   parameters as `px.constant(value)`, so that the kernel is the same whatever their values.
// - `px.x` and `px.y` are the pixel's position. `px.call("sin", Math.sin, v)` calls any pure function for each pixel.
// - To read a neighbour, use `source.at`, and override `mapDestRect` so that it covers every offset that is read.
// - To read at a computed position, use `source.pick`, and override `picksFrom` as well.
// - `express` is called a few times for each job, never for each tile, and must always build the same thing.
//
// The planner fuses neighbouring nodes of this kind into one kernel, and chooses the back end.
import type { Expression, SampleArray, Value } from "@rastergraph/kernel";
import type { Layout } from "../image/layout.js";
import { type Rectangle, sameRectangle } from "../image/rectangle.js";
import type { Tile } from "../image/tile.js";
import { OpImage, RENDER, STRIPS, WORTH_KEEPING, type Workspace } from "../op-image/op-image.js";
import { TileKernel } from "./tile-kernel.js";

/** An input, as expressions see it. */
export interface PixelSource {
  readonly layout: Layout;
  /** A band at the pixel itself. Beyond the input's bounds it is no-data. */
  band(band: number): Expression;
  /** A band at a whole-pixel offset. Beyond the input's bounds it is `outside`, or else no-data. */
  at(band: number, dx: number, dy: number, outside?: Value): Expression;
  /** A band at any whole position, which `mapDestRect` must foresee if it is within the input's bounds. */
  pick(band: number, x: Value, y: Value, outside?: Value): Expression;
}

export abstract class ExpressionOpImage extends OpImage {
  override readonly [WORTH_KEEPING]: boolean = false;
  override readonly [STRIPS] = "ofRows";
  /** It passes samples on unchanged, so those under a source's mask can reach the user as they are stored. */
  readonly onlyMovesSamples: boolean = false;
  readonly #kernel = new TileKernel(this);

  /** One value for each band of the result, from one source for each input. */
  abstract express(sources: readonly PixelSource[]): readonly Value[];

  /** Whether it reads an input at computed positions. */
  picksFrom(_input: number): boolean {
    return false;
  }

  /** Whether it needs an input only at the pixel itself, throughout a rectangle. */
  readsInPlace(input: number, rect: Rectangle): boolean {
    return !this.picksFrom(input) && sameRectangle(this.mapDestRect(rect, input), rect);
  }

  /** Why it runs as scalar JavaScript even under the SIMD back end, if it does. */
  get fallback(): string | undefined {
    return this.#kernel.fallback;
  }

  override [RENDER](
    rect: Rectangle,
    inputs: readonly (Tile | undefined)[],
    { scratch }: Workspace,
    _fetched: unknown,
    destination?: readonly SampleArray[],
  ): Tile {
    return this.#kernel.render(rect, inputs, scratch, destination);
  }
}
