import { contains, intersect, type Rectangle } from "../image/rectangle.js";
import type { Allocator } from "../image/tile.js";
import { noDataTile, padTile, type Tile, viewTiles } from "../image/tile.js";
import { DEMAND, OpImage, type OpImageSetup, RENDER, WORTH_KEEPING, type Workspace } from "./op-image.js";

/** Any rectangle of pixels that were computed beforehand. Beyond them is no-data. */
export function readStored(allocator: Allocator, stored: Tile, rect: Rectangle): Tile {
  if (contains(stored, rect)) return viewTiles(allocator, [stored], rect);
  const format = { dataType: stored.dataType, numBands: stored.bands.length };
  const part = intersect(stored, rect);
  return part ? padTile(allocator, viewTiles(allocator, [stored], part), rect) : noDataTile(allocator, rect, format);
}

/** Serves what a descriptor's `prepare` computed, and so reads no source. */
export class StoredImage extends OpImage {
  override readonly [WORTH_KEEPING] = false;

  constructor(
    setup: Pick<OpImageSetup, "layout" | "inputs">,
    private readonly stored: Tile,
  ) {
    super(setup);
  }

  override [DEMAND](): undefined {
    return undefined;
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    return readStored(scratch, this.stored, rect);
  }
}
