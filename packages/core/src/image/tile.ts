import {
  copierOf,
  copyRows,
  type DataType,
  isFloat,
  newSamples,
  type SampleArray,
  Scratch,
  toSample,
} from "@rastergraph/kernel";
import { areaOf, contains, intersect, type Rectangle, sameRectangle } from "./rectangle.js";

/** Pixels as they travel inside the graph: any rectangle, row-major, without gaps between rows. Read-only once made. */
export interface Tile extends Rectangle {
  readonly dataType: DataType;
  readonly bands: readonly SampleArray[];
  /** For each band, 1 where a pixel is valid and 0 where not; undefined when all are. NaN is invalid regardless. */
  readonly masks: (Uint8Array | undefined)[];
  /** Masked samples are those of the source, and reach the user unchanged. Otherwise they mean nothing. */
  readonly asStored?: boolean;
  /** Every mask is all zeros, so there is nothing to compute. */
  readonly allNoData?: boolean;
}

/** Where new samples come from: a `Scratch`, or `HEAP` for those that outlive the tile being computed. */
export interface Allocator {
  allocate<T extends DataType>(type: T, length: number): SampleArray<T>;
}

export const HEAP: Allocator = { allocate: newSamples };

export interface TileFormat {
  readonly dataType: DataType;
  readonly numBands: number;
}

export function formatOf(tile: Tile): TileFormat {
  return { dataType: tile.dataType, numBands: tile.bands.length };
}

/** A tile over arrays that exist already. Without `masks`, every pixel is valid. */
export function tileOfSamples(
  { x, y, width, height }: Rectangle,
  dataType: DataType,
  bands: readonly SampleArray[],
  masks: Tile["masks"] = bands.map(() => undefined),
): Tile {
  // Every key is spelt out, because V8 makes a hidden class for each copy that a spread adds a key to.
  return { x, y, width, height, dataType, bands, masks, asStored: false, allNoData: false };
}

/** A tile without masks, whose samples are still to be written. */
export function allocateTile(allocator: Allocator, rect: Rectangle, { dataType, numBands }: TileFormat): Tile {
  const bands = Array.from({ length: numBands }, () => allocator.allocate(dataType, areaOf(rect)));
  return tileOfSamples(rect, dataType, bands);
}

/** Zeros, all masked. */
export function noDataTile(allocator: Allocator, rect: Rectangle, format: TileFormat): Tile {
  const tile = allocateTile(allocator, rect, format);
  for (const band of tile.bands) band.fill(0);
  const masks = tile.bands.map(() => allocator.allocate("uint8", areaOf(rect)).fill(0));
  return { ...tile, masks, allNoData: true };
}

export function arraysOf(tile: Tile): SampleArray[] {
  return [...tile.bands, ...tile.masks.filter((mask) => mask !== undefined)];
}

/** Copies `part`, which lies in both rectangles, from one row-major array to another. Faster within `memory`. */
export function copyWindow(
  source: SampleArray,
  sourceRect: Rectangle,
  target: SampleArray,
  targetRect: Rectangle,
  part: Rectangle,
  memory?: Allocator,
): void {
  let from = (part.y - sourceRect.y) * sourceRect.width + (part.x - sourceRect.x);
  let to = (part.y - targetRect.y) * targetRect.width + (part.x - targetRect.x);
  const isOnePiece = part.width === sourceRect.width && part.width === targetRect.width;
  const isWithin = memory instanceof Scratch && memory.simd && memory.holds(source) && memory.holds(target);
  if (isWithin && !isOnePiece && source.constructor === target.constructor) {
    const sourceRows = { samples: source.subarray(from), stride: sourceRect.width };
    copyRows(memory, sourceRows, { samples: target.subarray(to), stride: targetRect.width }, part.width, part.height);
    return;
  }
  const length = isOnePiece ? areaOf(part) : part.width;
  const rows = isOnePiece ? 1 : part.height;
  const copy = copierOf(source, target, length);
  for (let row = 0; row < rows; row++, from += sourceRect.width, to += targetRect.width) copy(from, to, length);
}

export function fillWindow(target: SampleArray, targetRect: Rectangle, part: Rectangle, value: number): void {
  let to = (part.y - targetRect.y) * targetRect.width + (part.x - targetRect.x);
  for (let row = 0; row < part.height; row++, to += targetRect.width) target.fill(value, to, to + part.width);
}

/** Copies the pixels that two tiles share, and their validity. The target gains a mask when it needs one. */
export function pasteTile(allocator: Allocator, source: Tile, target: Tile): void {
  const part = intersect(source, target);
  if (!part) return;
  source.bands.forEach((samples, band) => {
    if (samples !== target.bands[band]) copyWindow(samples, source, target.bands[band], target, part, allocator);
    const sourceMask = source.masks[band];
    if (sourceMask) target.masks[band] ??= allocator.allocate("uint8", areaOf(target)).fill(1);
    const targetMask = target.masks[band];
    if (targetMask && sourceMask) copyWindow(sourceMask, source, targetMask, target, part, allocator);
    else if (targetMask) fillWindow(targetMask, target, part, 1);
  });
}

/** A new tile from parts that together cover the rectangle. */
export function cobbleTiles(allocator: Allocator, parts: readonly Tile[], rect: Rectangle): Tile {
  const tile = allocateTile(allocator, rect, formatOf(parts[0]));
  for (const part of parts) pasteTile(allocator, part, tile);
  const asStored = parts.every((part) => part.asStored);
  return { ...tile, asStored, allNoData: parts.every((part) => part.allNoData) };
}

/** Whole rows of a tile, in the tile's own memory. Undefined for any other rectangle. */
export function rowsOfTile(tile: Tile, rect: Rectangle): Tile | undefined {
  if (sameRectangle(tile, rect)) return tile;
  if (rect.width !== tile.width || !contains(tile, rect)) return undefined;
  const start = (rect.y - tile.y) * tile.width;
  const end = start + areaOf(rect);
  const bands = tile.bands.map((samples) => samples.subarray(start, end));
  return {
    ...tile,
    y: rect.y,
    height: rect.height,
    bands,
    masks: tile.masks.map((mask) => mask?.subarray(start, end)),
  };
}

/** As `cobbleTiles`, but whole rows of a single part are not copied. */
export function viewTiles(allocator: Allocator, parts: readonly Tile[], rect: Rectangle): Tile {
  return (parts.length === 1 && rowsOfTile(parts[0], rect)) || cobbleTiles(allocator, parts, rect);
}

export function cloneTile(allocator: Allocator, tile: Tile): Tile {
  return cobbleTiles(allocator, [tile], tile);
}

/** The tile over a larger rectangle, with no-data where it does not reach. */
export function padTile(allocator: Allocator, tile: Tile, rect: Rectangle): Tile {
  if (sameRectangle(tile, rect)) return tile;
  const padded = { ...noDataTile(allocator, rect, formatOf(tile)), allNoData: tile.allNoData };
  pasteTile(allocator, tile, padded);
  return padded;
}

/** Rounds and clamps. A NaN that an integer type cannot hold becomes a masked pixel. */
export function convertTile(allocator: Allocator, tile: Tile, dataType: DataType): Tile {
  if (tile.dataType === dataType) return tile;
  const converted = allocateTile(allocator, tile, { dataType, numBands: tile.bands.length });
  tile.bands.forEach((samples, band) => {
    const target = converted.bands[band];
    if (isFloat(dataType)) target.set(samples);
    else for (let i = 0; i < samples.length; i++) target[i] = toSample(dataType, samples[i]);
    converted.masks[band] = isFloat(dataType) ? tile.masks[band] : validityOf(allocator, tile, band);
  });
  return converted;
}

/** A band's mask with its NaNs masked too; undefined when every pixel is valid. */
export function validityOf(allocator: Allocator, tile: Tile, band: number): Uint8Array | undefined {
  const samples = tile.bands[band];
  const mask = tile.masks[band];
  if (!isFloat(tile.dataType) || !samples.includes(Number.NaN)) return mask;
  const valid = allocator.allocate("uint8", samples.length);
  for (let i = 0; i < samples.length; i++) valid[i] = Number.isNaN(samples[i]) ? 0 : (mask?.[i] ?? 1);
  return valid;
}

/** Valid where both are. */
export function combineMasks(
  allocator: Allocator,
  a: Uint8Array | undefined,
  b: Uint8Array | undefined,
): Uint8Array | undefined {
  if (!a || !b || a === b) return a ?? b;
  const both = allocator.allocate("uint8", a.length);
  for (let i = 0; i < a.length; i++) both[i] = a[i] & b[i];
  return both;
}

/** Adds a source's masks to `dest`: band by band where the bands pair up, and otherwise each of them to every band. */
export function passOnMasks(allocator: Allocator, masks: Tile["masks"], dest: Tile): void {
  const isBandwise = masks.length === dest.masks.length;
  const everyBand = isBandwise ? undefined : masks.reduce((a, b) => combineMasks(allocator, a, b));
  dest.masks.forEach((own, band) => {
    dest.masks[band] = combineMasks(allocator, own, isBandwise ? masks[band] : everyBand);
  });
}
