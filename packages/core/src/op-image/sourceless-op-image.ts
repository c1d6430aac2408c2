import { readNoData } from "../image/no-data.js";
import { type Raster, rasterOf } from "../image/raster.js";
import type { Rectangle } from "../image/rectangle.js";
import { allocateTile, type Tile } from "../image/tile.js";
import { OpImage, RENDER, type Workspace } from "./op-image.js";

/** An operator that makes pixels from its parameters. Samples that equal the layout's no-data value are no-data. */
export abstract class SourcelessOpImage extends OpImage {
  /** Fills `dest`, which starts as zeros. `sources` is empty. */
  abstract computeRect(sources: readonly Raster[], dest: Raster, destRect: Rectangle): void;

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    const dest = allocateTile(scratch, rect, this.layout);
    for (const band of dest.bands) band.fill(0);
    this.computeRect([], rasterOf(dest), rect);
    return readNoData(scratch, dest, this.layout.noData);
  }
}
