import { type Raster, rasterOf } from "../image/raster.js";
import type { Rectangle } from "../image/rectangle.js";
import { allocateTile, noDataTile, padTile, passOnMasks, type Tile, validityOf } from "../image/tile.js";
import { OpImage, RENDER, type Workspace } from "./op-image.js";

/**
 * An operator whose result at a pixel depends on that pixel alone. No-data in a source gives no-data out: band by
 * band where the source has as many bands as the result, and otherwise in all bands.
 */
export abstract class PointOpImage extends OpImage {
  /** Fills `dest`, which starts as zeros. The sources cover the same rectangle, and must not be changed or kept. */
  abstract computeRect(sources: readonly Raster[], dest: Raster, destRect: Rectangle): void;

  override [RENDER](rect: Rectangle, inputs: readonly (Tile | undefined)[], { scratch }: Workspace): Tile {
    if (inputs.some((input) => !input || input.allNoData)) return noDataTile(scratch, rect, this.layout);
    const sources = (inputs as Tile[]).map((input) => padTile(scratch, input, rect));
    const dest = allocateTile(scratch, rect, this.layout);
    for (const band of dest.bands) band.fill(0);
    this.computeRect(sources.map(rasterOf), rasterOf(dest), rect);
    for (const source of sources) {
      const masks = source.bands.map((_, band) => validityOf(scratch, source, band));
      passOnMasks(scratch, masks, dest);
    }
    return dest;
  }
}
