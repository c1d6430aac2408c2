// What lies beyond the edge of an image, for every operator that takes a border extender.
import { type SampleArray, toSample } from "@rastergraph/kernel";
import { expandPalette, formatOfColours, type Palette } from "../access/palette.js";
import type { BorderExtender } from "../descriptor/hints.js";
import { boundsOf, type Layout, noDataFor } from "../image/layout.js";
import { contains, intersect, type Rectangle } from "../image/rectangle.js";
import { type Allocator, allocateTile, pasteTile, type Tile, type TileFormat, viewTiles } from "../image/tile.js";
import { wrapTile } from "./opposite-edges.js";
import { type Padding, padRectangle } from "./taps.js";

/** The extenders that repeat the image's own pixels. */
type Repeating = "COPY" | "REFLECT" | "WRAP";

function repeatsPixels(extender: BorderExtender): extender is Repeating {
  return typeof extender === "string" && extender !== "ZERO";
}

/** A constant that is the image's no-data value stands for no-data. */
function extenderFor({ dataType, noData }: Layout, extender: BorderExtender): BorderExtender {
  if (typeof extender === "string" || noData === undefined) return extender;
  return { constants: extender.constants.map((value) => (noDataFor(dataType, value) === noData ? Number.NaN : value)) };
}

/** Whether an extender brings no-data to an image that has no value for it, and so needs a mask. */
export function extenderNeedsMask({ noData }: Layout, extender: BorderExtender | undefined): boolean {
  return noData === undefined && typeof extender === "object" && extender.constants.includes(Number.NaN);
}

const modulo = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;

/** For each of `count` positions from `first` on an axis, the position in [start, start + size) that it repeats. */
function originsOf(rule: Repeating, first: number, count: number, start: number, size: number): Float64Array {
  const origins = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const offset = first + i - start;
    if (offset >= 0 && offset < size) origins[i] = start + offset;
    else if (rule === "COPY") origins[i] = offset < 0 ? start : start + size - 1;
    else if (rule === "WRAP") origins[i] = start + modulo(offset, size);
    else origins[i] = start + Math.min(modulo(offset, 2 * size), modulo(-1 - offset, 2 * size));
  }
  return origins;
}

function spanOf(origins: Float64Array): [start: number, length: number] {
  const least = origins.reduce((a, b) => Math.min(a, b));
  return [least, origins.reduce((a, b) => Math.max(a, b)) - least + 1];
}

/**
 * The part of an image that `extendTile` needs to fill a rectangle, or undefined for none. Under WRAP a rectangle
 * that crosses an edge needs the whole way to the opposite one.
 */
export function extensionDemand(rect: Rectangle, bounds: Rectangle, extender: BorderExtender): Rectangle | undefined {
  if (!repeatsPixels(extender) || contains(bounds, rect)) return intersect(rect, bounds);
  const [x, width] = spanOf(originsOf(extender, rect.x, rect.width, bounds.x, bounds.width));
  const [y, height] = spanOf(originsOf(extender, rect.y, rect.height, bounds.y, bounds.height));
  return { x, y, width, height };
}

/**
 * Any rectangle of an image that the extender continues past its bounds. `tile` covers at least `extensionDemand`,
 * and lies within the bounds. Repeated pixels keep their validity, and a constant NaN is no-data.
 */
export function extendTile(
  allocator: Allocator,
  tile: Tile | undefined,
  rect: Rectangle,
  bounds: Rectangle,
  format: TileFormat,
  extender: BorderExtender,
): Tile {
  if (tile && contains(tile, rect)) return viewTiles(allocator, [tile], rect);
  const extended = allocateTile(allocator, rect, format);
  if (!repeatsPixels(extender)) {
    fillWithConstants(allocator, extended, extender === "ZERO" ? [0] : extender.constants);
    if (tile) pasteTile(allocator, tile, extended);
    return extended;
  }
  const source = tile as Tile;
  const columns = originsOf(extender, rect.x, rect.width, bounds.x, bounds.width);
  const rows = originsOf(extender, rect.y, rect.height, bounds.y, bounds.height);
  source.bands.forEach((samples, band) => {
    gather(samples, source, extended.bands[band], rect, columns, rows);
    const mask = source.masks[band];
    if (!mask) return;
    extended.masks[band] = allocator.allocate("uint8", rect.width * rect.height);
    gather(mask, source, extended.masks[band], rect, columns, rows);
  });
  return { ...extended, allNoData: source.allNoData };
}

/** As in JAI, the first constant serves every band when there are too few. */
function fillWithConstants(allocator: Allocator, tile: Tile, constants: readonly number[]): void {
  tile.bands.forEach((samples, band) => {
    const value = constants[constants.length < tile.bands.length ? 0 : band];
    samples.fill(toSample(tile.dataType, value));
    if (Number.isNaN(value)) tile.masks[band] = allocator.allocate("uint8", samples.length).fill(0);
  });
}

function gather(
  source: SampleArray,
  sourceRect: Rectangle,
  target: SampleArray,
  targetRect: Rectangle,
  columns: Float64Array,
  rows: Float64Array,
): void {
  const { width } = targetRect;
  // The columns from `left` to `right` lie in the source, and are copied as a run.
  const left = Math.min(width, Math.max(0, sourceRect.x - targetRect.x));
  const right = Math.max(left, Math.min(width, sourceRect.x + sourceRect.width - targetRect.x));
  for (let row = 0, to = 0; row < rows.length; row++, to += width) {
    const from = (rows[row] - sourceRect.y) * sourceRect.width - sourceRect.x;
    for (let column = 0; column < left; column++) target[to + column] = source[from + columns[column]];
    if (right > left) target.set(source.subarray(from + targetRect.x + left, from + targetRect.x + right), to + left);
    for (let column = right; column < width; column++) target[to + column] = source[from + columns[column]];
  }
}

/** One input of an image, continued past its bounds. `edges` come from `readOppositeEdges`. */
export class ExtendedInput {
  readonly #bounds: Rectangle;
  readonly #extender: BorderExtender;

  constructor(
    private readonly layout: Layout,
    extender: BorderExtender,
    private readonly edges?: readonly Tile[],
  ) {
    this.#bounds = boundsOf(layout);
    this.#extender = extenderFor(layout, extender);
  }

  /** The part of the input that `cover` needs for a rectangle, if any. */
  demand(rect: Rectangle): Rectangle | undefined {
    return this.edges ? intersect(rect, this.#bounds) : extensionDemand(rect, this.#bounds, this.#extender);
  }

  /** A rectangle of the input, widened to all the places within `padding` of the bounds that repeat its pixels. */
  withRepeats(rect: Rectangle, padding: Padding): Rectangle {
    const [rule, bounds] = [this.#extender, this.#bounds];
    if (!repeatsPixels(rule)) return rect;
    const [left, top] = [rect.x - bounds.x, rect.y - bounds.y];
    const [right, bottom] = [bounds.width - left - rect.width, bounds.height - top - rect.height];
    const growth = (gap: number, oppositeGap: number, pad: number): number => {
      const isRepeated = { COPY: gap <= 0, REFLECT: gap < pad, WRAP: oppositeGap < pad }[rule];
      return isRepeated ? Math.max(0, gap + pad) : 0;
    };
    return padRectangle(rect, {
      left: growth(left, right, padding.left),
      right: growth(right, left, padding.right),
      top: growth(top, bottom, padding.top),
      bottom: growth(bottom, top, padding.bottom),
    });
  }

  /** With a palette the result holds colours, and so do an extender's constants. */
  cover(allocator: Allocator, demanded: Tile | undefined, rect: Rectangle, palette?: Palette): Tile {
    const tile = this.edges ? wrapTile(allocator, demanded, this.edges, rect, this.#bounds) : demanded;
    const colours = tile && palette && expandPalette(allocator, tile, palette);
    const format = palette ? formatOfColours(palette) : this.layout;
    return extendTile(allocator, colours ?? tile, rect, this.#bounds, format, this.#extender);
  }
}
