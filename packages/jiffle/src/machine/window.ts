import {
  type AffineTransform,
  type Allocator,
  areaOf,
  type Rectangle,
  type Tile,
  tileOfSamples,
} from "@rastergraph/core";
import { type DataType, isFloat, limitsOf } from "@rastergraph/kernel";

/** Gives the image's band for the band that a script asks for at a world position. */
export type BandTransform = (x: number, y: number, scriptBand: number) => number;

/** An image as a script meets it. */
export interface Binding {
  readonly name: string;
  readonly bounds: Rectangle;
  readonly numBands: number;
  /** From world to pixel, rounding. Without it positions are truncated. */
  readonly affine?: AffineTransform;
  readonly bandTransform?: BandTransform;
}

/** The part of an image that some positions can reach. It may be empty. */
export interface Region {
  readonly rect: Rectangle;
  readonly firstBand: number;
  readonly bandCount: number;
}

/** The samples of a region, band after band, with NaN for no-data. One form keeps both back ends free of types. */
export interface Samples extends Region {
  readonly samples: Float64Array;
}

export type Window = Binding & Samples;

/** Every window has one shape, so that the interpreter's property loads stay monomorphic. */
export function toWindow(
  { name, bounds, numBands, affine, bandTransform }: Binding,
  { rect: { x, y, width, height }, firstBand, bandCount, samples }: Samples,
): Window {
  return {
    name,
    bounds,
    numBands,
    affine,
    bandTransform,
    rect: { x, y, width, height },
    firstBand,
    bandCount,
    samples,
  };
}

export function sampleCountOf({ rect, bandCount }: Region): number {
  return areaOf(rect) * bandCount;
}

export function allocateSamples(allocator: Allocator, region: Region): Samples {
  return { ...region, samples: allocator.allocate("float64", sampleCountOf(region)) };
}

/** The same memory as a tile, whose bands keep their numbers. */
export function asTile({ rect, firstBand, bandCount, samples }: Samples): Tile {
  const area = areaOf(rect);
  const bands = Array.from({ length: firstBand + bandCount }, (_, band) =>
    band < firstBand ? samples.subarray(0, 0) : samples.subarray((band - firstBand) * area).subarray(0, area),
  );
  return tileOfSamples(rect, "float64", bands);
}

/** Calls back with the start of each row that a region and a tile share: in the region's samples, and in the tile's. */
function forEachRow(region: Region, tile: Tile, visit: (band: number, start: number, tileStart: number) => void): void {
  const { rect, firstBand, bandCount } = region;
  for (let band = 0; band < bandCount; band++) {
    for (let row = 0; row < rect.height; row++) {
      const tileStart = (rect.y + row - tile.y) * tile.width + (rect.x - tile.x);
      visit(firstBand + band, (band * rect.height + row) * rect.width, tileStart);
    }
  }
}

/** From a tile that covers the region. An empty region needs none. */
export function loadSamples(allocator: Allocator, region: Region, tile: Tile | undefined): Samples {
  const loaded = allocateSamples(allocator, region);
  if (!tile) return loaded;
  const { samples } = loaded;
  const { width } = region.rect;
  forEachRow(region, tile, (band, start, tileStart) => {
    samples.set(tile.bands[band].subarray(tileStart, tileStart + width), start);
    const mask = tile.masks[band];
    for (let i = 0; mask && i < width; i++) if (mask[tileStart + i] === 0) samples[start + i] = Number.NaN;
  });
  return loaded;
}

/** As in Java: towards zero, and saturating at 32 bits. The typed array then keeps the low bits. */
function toInteger(type: DataType): (value: number) => number {
  const [min, max] = limitsOf(type === "uint32" ? type : "int32");
  const kept = type === "bit" ? 1 : -1;
  return (value) => Math.max(min, Math.min(max, value)) & kept;
}

/**
 * Writes samples to a tile by Jiffle's rule, which neither rounds nor clamps. In an integer type NaN is stored as 0
 * and masked. With `before`, only the samples that differ from it are written.
 */
export function storeSamples(allocator: Allocator, region: Samples, tile: Tile, before?: Float64Array): void {
  const { samples, rect } = region;
  const convert = isFloat(tile.dataType) ? undefined : toInteger(tile.dataType);
  forEachRow(region, tile, (band, start, tileStart) => {
    const target = tile.bands[band];
    if (!convert && !before) return target.set(samples.subarray(start, start + rect.width), tileStart);
    for (let i = 0; i < rect.width; i++) {
      const value = samples[start + i];
      if (before && Object.is(value, before[start + i])) continue;
      target[tileStart + i] = convert ? convert(value) : value;
      const isMasked = convert !== undefined && Number.isNaN(value);
      if (isMasked) tile.masks[band] ??= allocator.allocate("uint8", areaOf(tile)).fill(1);
      const mask = tile.masks[band];
      if (mask) mask[tileStart + i] = isMasked ? 0 : 1;
    }
  });
}
