import type { Scratch } from "@rastergraph/kernel";
import { accessValidity } from "../access/access.js";
import { readOptions } from "../descriptor/options.js";
import { param } from "../descriptor/param.js";
import type { Parameter } from "../descriptor/parameter.js";
import { type Raster, rasterOf } from "../image/raster.js";
import type { Rectangle } from "../image/rectangle.js";
import { allocateTile, noDataTile, passOnMasks, type Tile } from "../image/tile.js";
import type { OpImageSetup } from "../op-image/op-image.js";
import { ExtremeFilter } from "./extremes.js";
import { COMPUTE_AREA, NeighbourhoodImage, onIndices } from "./neighbourhood-image.js";
import { boxTaps, type Padding } from "./taps.js";

export interface AreaOpImageOptions extends Partial<Padding> {
  /** `computeRect` reads the sources' masks and marks its own no-data. Otherwise no-data spreads over the padding. */
  readonly handlesNoData?: boolean;
}

const side = (name: string): Parameter<number, number, false> =>
  param.integer(`Pixels read ${name}`, { min: 0 }).default(0);

const OPTIONS = {
  left: side("to the left"),
  right: side("to the right"),
  top: side("above"),
  bottom: side("below"),
  handlesNoData: param.boolean("computeRect deals with no-data itself").default(false),
};

/**
 * An operator whose result at a pixel depends on a rectangle around it. Where that overhangs the source the result is
 * 0, unless the `borderExtender` hint says what lies beyond. Sources with a palette arrive as they are stored.
 */
export abstract class AreaOpImage extends NeighbourhoodImage {
  readonly #allValid: ExtremeFilter | undefined;

  constructor(setup: OpImageSetup, options: AreaOpImageOptions) {
    const { handlesNoData, ...padding } = readOptions("AreaOpImage", OPTIONS, options);
    // What an author's descriptor prepares is its own.
    super({ ...onIndices(setup), prepared: undefined }, padding);
    this.#allValid = handlesNoData ? undefined : new ExtremeFilter("min", boxTaps(padding, 0));
  }

  /** Fills `dest`, which starts as zeros. The sources cover `mapDestRect(destRect)`, and must not be changed or kept. */
  abstract computeRect(sources: readonly Raster[], dest: Raster, destRect: Rectangle): void;

  override [COMPUTE_AREA](sources: readonly Tile[], rect: Rectangle, scratch: Scratch): Tile {
    const allValid = this.#allValid;
    if (allValid && sources.some((source) => source.allNoData)) return noDataTile(scratch, rect, this.layout);
    const dest = allocateTile(scratch, rect, this.layout);
    for (const band of dest.bands) band.fill(0);
    this.computeRect(sources.map(rasterOf), rasterOf(dest), rect);
    if (!allValid) return dest;
    for (const source of sources) {
      const masks = source.bands.map((_, band) => {
        const samples = accessValidity(scratch, source, band);
        return samples && allValid.apply(scratch, { rect: source, dataType: "bit", samples }, rect).samples;
      });
      passOnMasks(scratch, masks, dest);
    }
    return dest;
  }
}
