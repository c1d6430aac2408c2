import type { Scratch } from "@rastergraph/kernel";
import { type Palette, paletteToExpand } from "../access/palette.js";
import type { BorderExtender } from "../descriptor/hints.js";
import { boundsOf } from "../image/layout.js";
import { intersect, type Rectangle } from "../image/rectangle.js";
import { noDataTile, type Tile } from "../image/tile.js";
import { DEMAND, GATES, OpImage, type OpImageSetup, RENDER, STRIPS, type Workspace } from "../op-image/op-image.js";
import { ExtendedInput, extendTile } from "./extension.js";
import type { OppositeEdges } from "./opposite-edges.js";
import { interiorOf, type Padding, padRectangle } from "./taps.js";

export const COMPUTE_AREA: unique symbol = Symbol("computeArea");

export const NO_DATA_BEYOND: BorderExtender = { constants: [Number.NaN] };

/** For an operator that reads a source with a palette as it is stored, whatever the hint says. */
export function onIndices(setup: OpImageSetup): OpImageSetup {
  return { ...setup, hints: { ...setup.hints, replaceIndexColorModel: false } };
}

/** The halo, the edges and the palette of an operator that reads around each pixel. */
export abstract class NeighbourhoodImage extends OpImage {
  override readonly [STRIPS] = "ofRows";
  readonly #extended: readonly ExtendedInput[];
  readonly #palettes: readonly (Palette | undefined)[];
  readonly #computed: Rectangle | undefined;

  /** Without an extender, the pixels that would read beyond the source are 0. `prepared` may hold OppositeEdges. */
  constructor(
    setup: OpImageSetup,
    readonly padding: Padding,
    extender = setup.hints.borderExtender,
  ) {
    super(setup);
    const { edges }: OppositeEdges = setup.prepared ?? {};
    // The mask of an ROI holds nothing beyond its bounds.
    this.#extended = this.inputs.map(
      ({ name, layout }, index) =>
        new ExtendedInput(
          layout,
          name === "roi" ? "ZERO" : (extender ?? NO_DATA_BEYOND),
          index === 0 ? edges : undefined,
        ),
    );
    this.#palettes = this.inputs.map(({ layout }) => paletteToExpand(layout, setup.hints));
    this.#computed = extender ? boundsOf(this.layout) : interiorOf(boundsOf(this.inputs[0].layout), padding);
  }

  /** Computes `rect` from inputs that cover all that the padding reaches. */
  abstract [COMPUTE_AREA](inputs: readonly Tile[], rect: Rectangle, scratch: Scratch): Tile;

  override mapDestRect(destRect: Rectangle, _sourceIndex: number): Rectangle {
    return padRectangle(destRect, this.padding);
  }

  override mapSourceRect(sourceRect: Rectangle, _sourceIndex: number): Rectangle {
    const { left, right, top, bottom } = this.padding;
    const repeated = this.#extended[_sourceIndex].withRepeats(sourceRect, this.padding);
    return padRectangle(repeated, { left: right, right: left, top: bottom, bottom: top });
  }

  override [DEMAND](rect: Rectangle, index: number): Rectangle | undefined {
    const part = this.#computed && intersect(rect, this.#computed);
    return part && this.#extended[index].demand(this.mapDestRect(part, index));
  }

  override [RENDER](rect: Rectangle, inputs: readonly (Tile | undefined)[], { scratch }: Workspace): Tile {
    const part = this.#computed && intersect(rect, this.#computed);
    const complete =
      part &&
      inputs.map((input, index) => {
        const skipped = !input && this[GATES](index).length > 0 && this[DEMAND](rect, index);
        const tile = skipped ? noDataTile(scratch, skipped, this.inputs[index].layout) : input;
        return this.#extended[index].cover(scratch, tile, this.mapDestRect(part, index), this.#palettes[index]);
      });
    const computed = complete && this[COMPUTE_AREA](complete, part, scratch);
    return extendTile(scratch, computed, rect, part ?? rect, this.layout, "ZERO");
  }
}
