import { bytesPerSample, type DataType, newSharedSamples, type SampleArray, toSample } from "@rastergraph/kernel";
import { RasterGraphError } from "../errors.js";
import { boundsOf, completeLayout, type Layout } from "./layout.js";
import { areaOf, describeRectangle, type Rectangle } from "./rectangle.js";
import { type Allocator, allocateTile, type Tile, type TileFormat, tileOfSamples } from "./tile.js";

/** Typed arrays stop here in Node 20. */
const MAX_BAND_BYTES = 2 ** 32 - 1;

let wrap: (tile: Tile) => Raster;

/** A rectangle of pixels in memory. One that a node hands out belongs to the caller. */
export class Raster {
  static {
    wrap = (tile) => new Raster(tile);
  }

  readonly minX: number;
  readonly minY: number;
  readonly width: number;
  readonly height: number;
  readonly dataType: DataType;
  /** One row-major array for each band. */
  readonly bands: readonly SampleArray[];
  /** For each band, 1 where a pixel is valid and 0 where not, or undefined. NaN is invalid whatever the mask says. */
  readonly masks: (Uint8Array | undefined)[];

  private constructor(tile: Tile) {
    this.minX = tile.x;
    this.minY = tile.y;
    this.width = tile.width;
    this.height = tile.height;
    this.dataType = tile.dataType;
    this.bands = tile.bands;
    this.masks = tile.masks;
  }

  /** Zeros, in memory that workers can write to, for `copyData`. */
  static create(layout: Pick<Layout, "width" | "height" | "dataType"> & Partial<Layout>): Raster {
    const complete = completeLayout("Raster.create", layout ?? {});
    return wrap(allocateWhole({ allocate: newSharedSamples }, boundsOf(complete), complete));
  }

  get numBands(): number {
    return this.bands.length;
  }

  getSample(x: number, y: number, band = 0): number {
    const index = this.#indexOf(x, y, band);
    return this.bands[band][index];
  }

  /** Integer types round and clamp. */
  setSample(x: number, y: number, band: number, value: number): void {
    const index = this.#indexOf(x, y, band);
    this.bands[band][index] = toSample(this.dataType, value);
  }

  /** False for a no-data pixel, however it is marked. */
  isValid(x: number, y: number, band = 0): boolean {
    const index = this.#indexOf(x, y, band);
    return this.masks[band]?.[index] !== 0 && !Number.isNaN(this.bands[band][index]);
  }

  #indexOf(x: number, y: number, band: number): number {
    const column = x - this.minX;
    const row = y - this.minY;
    const isInside = column >= 0 && column < this.width && row >= 0 && row < this.height;
    if (isInside && Number.isInteger(column) && Number.isInteger(row) && this.bands[band]) {
      return row * this.width + column;
    }
    const raster = `${describeRectangle(boundsOf(this))} with ${this.numBands} band(s)`;
    throw new RasterGraphError(
      "OUT_OF_BOUNDS",
      `There is no pixel (${x}, ${y}), band ${band}, in a raster of ${raster}`,
    );
  }
}

/** The public view of a tile. They share samples and masks. */
export function rasterOf(tile: Tile): Raster {
  return wrap(tile);
}

export function tileOf(raster: Raster): Tile {
  return tileOfSamples(boundsOf(raster), raster.dataType, raster.bands, raster.masks);
}

/** Allocates a rectangle of the user's choosing, with a clear error when it is too large to hold. */
export function allocateWhole(allocator: Allocator, rect: Rectangle, format: TileFormat): Tile {
  const bandBytes = areaOf(rect) * bytesPerSample(format.dataType);
  try {
    if (bandBytes > MAX_BAND_BYTES) throw new RangeError("a band is limited to 4 GiB");
    return allocateTile(allocator, rect, format);
  } catch (cause) {
    const size = `${Math.round((bandBytes * format.numBands) / 2 ** 20)} MiB`;
    const message = `A raster of ${describeRectangle(rect)} needs ${size}, which is too much. Ask for it in parts`;
    throw new RasterGraphError("LIMIT_EXCEEDED", message, { cause });
  }
}
