import { type Scratch, toSample } from "@rastergraph/kernel";
import { accessTile } from "../area/access.js";
import { extendTile, extensionDemand } from "../area/extension.js";
import type { BorderExtender } from "../descriptor/hints.js";
import { boundsOf } from "../image/layout.js";
import { areaOf, intersect, type Point, type Rectangle } from "../image/rectangle.js";
import { allocateTile, formatOf, noDataTile, type Tile } from "../image/tile.js";
import { DEMAND, OpImage, type OpImageSetup, RENDER, type Workspace } from "../op-image/op-image.js";
import { Envelope, estimateEnvelope } from "./envelope.js";
import { type Footprint, findFootprint, newSummary, overlaps, type Reduction, summarize } from "./footprints.js";
import {
  type Blend,
  blend,
  findNearest,
  gather,
  type Interpolation,
  isBlend,
  planeOf,
  REACH,
} from "./interpolation.js";
import { clipRow, newSourceRow, type SourceRow } from "./source-row.js";

export type Resampling = Interpolation | Reduction;

export type GeometricSetup = Pick<OpImageSetup, "layout" | "inputs" | "hints">;

export interface ResamplingOptions {
  /** NEAREST unless stated. AVERAGE and MODE take all that lies under a pixel. */
  readonly interpolation?: Resampling;
  /** For pixels that lie outside the source: one value for each band, or one for all. Without it they are no-data. */
  readonly backgroundValues?: readonly number[];
}

/** Larger rectangles are asked about only on the way to being cut up, so an estimate serves. */
const MOST_PIXELS_LOCATED = 2 ** 22;

export const LOCATE_ROW: unique symbol = Symbol("locateRow");
export const ENCLOSE: unique symbol = Symbol("enclose");
export const EACH_FOOTPRINT: unique symbol = Symbol("eachFootprint");

export function isReduction(method: Resampling): method is Reduction {
  return method === "AVERAGE" || method === "MODE";
}

/**
 * An operator that moves pixels. A subclass says where each pixel comes from; this finds the source rectangles,
 * interpolates, and keeps no-data out of its neighbours.
 */
export abstract class GeometricOpImage extends OpImage {
  readonly interpolation: Resampling;
  readonly #background: readonly number[] | undefined;
  /** Undefined where the edge is repeated, as interpolation does by itself. */
  readonly #extender: BorderExtender | undefined;

  constructor(setup: GeometricSetup, options: ResamplingOptions = {}) {
    super(setup);
    this.interpolation = options.interpolation ?? "NEAREST";
    this.#background = options.backgroundValues;
    const { borderExtender } = setup.hints;
    this.#extender = isBlend(this.interpolation) && borderExtender !== "COPY" ? borderExtender : undefined;
  }

  abstract override mapDestPoint(destPoint: Point, sourceIndex?: number): Point | undefined;

  override mapSourcePoint(_sourcePoint: Point, _sourceIndex?: number): Point | undefined {
    return undefined;
  }

  /** Empty where no pixel of the rectangle comes from the source. */
  override mapDestRect(destRect: Rectangle, sourceIndex: number): Rectangle {
    const bounds = boundsOf(this.sourceLayout(sourceIndex));
    const method = this.interpolation;
    if (areaOf(destRect) > MOST_PIXELS_LOCATED) {
      return estimateEnvelope((x, y) => this.mapDestPoint({ x, y }), destRect).toPixels(...REACH.BICUBIC);
    }
    if (!isReduction(method)) return this[ENCLOSE](destRect, bounds).toPixels(...REACH[method]);
    const envelope = new Envelope();
    this[EACH_FOOTPRINT](destRect, (footprint) => {
      if (overlaps(footprint, bounds)) envelope.addPixelsUnder(footprint);
    });
    return envelope.toPixels(0, 0);
  }

  /** The whole image, unless `mapSourcePoint` says better. */
  override mapSourceRect(sourceRect: Rectangle, _sourceIndex: number): Rectangle {
    const envelope = estimateEnvelope((x, y) => this.mapSourcePoint({ x, y }), this.withReach(sourceRect));
    return envelope.isEmpty ? boundsOf(this.layout) : envelope.toPixels(0, 1);
  }

  /** A rectangle of the source, widened to all the positions whose values it has a part in. */
  protected withReach({ x, y, width, height }: Rectangle): Rectangle {
    const method = this.interpolation;
    const reach = method === "NEAREST" || isReduction(method) ? 0 : REACH[method][1] - 0.5;
    return { x: x - reach, y: y - reach, width: width + 2 * reach, height: height + 2 * reach };
  }

  /** Fills a row with the sources of the pixels from (x, y) on. A pixel's answer must not depend on the row's start. */
  [LOCATE_ROW](x: number, y: number, { xs, ys }: SourceRow): void {
    for (let i = 0; i < xs.length; i++) {
      const point = this.mapDestPoint({ x: x + i, y });
      xs[i] = point?.x ?? Number.NaN;
      ys[i] = point?.y ?? Number.NaN;
    }
  }

  /** Holds the position of every pixel of a rectangle that comes from within the source's bounds. */
  [ENCLOSE](rect: Rectangle, sourceBounds: Rectangle): Envelope {
    const envelope = new Envelope();
    const row = newSourceRow(rect.width);
    for (let y = rect.y; y < rect.y + rect.height; y++) {
      this[LOCATE_ROW](rect.x, y, row);
      clipRow(row, sourceBounds);
      envelope.addRow(row);
    }
    return envelope;
  }

  /** `visit` gets the same object each time, and the pixel's row-major index. */
  [EACH_FOOTPRINT](rect: Rectangle, visit: (footprint: Footprint, index: number) => void): void {
    let [above, here, below] = [0, 1, 2].map(() => newSourceRow(rect.width + 2));
    this[LOCATE_ROW](rect.x - 1, rect.y - 1, here);
    this[LOCATE_ROW](rect.x - 1, rect.y, below);
    const footprint = { left: Number.NaN, top: Number.NaN, right: Number.NaN, bottom: Number.NaN };
    for (let row = 0; row < rect.height; row++) {
      [above, here, below] = [here, below, above];
      this[LOCATE_ROW](rect.x - 1, rect.y + row + 1, below);
      for (let column = 0; column < rect.width; column++) {
        findFootprint(above, here, below, column + 1, footprint);
        visit(footprint, row * rect.width + column);
      }
    }
  }

  override [DEMAND](rect: Rectangle, inputIndex: number): Rectangle | undefined {
    const inside = super[DEMAND](rect, inputIndex);
    if (!inside || !this.#extender) return inside;
    return extensionDemand(this.#extendedWindow(rect), boundsOf(this.sourceLayout(0)), this.#extender);
  }

  /** What interpolation reads for a rectangle, up to two pixels past the source's edge. */
  #extendedWindow(rect: Rectangle): Rectangle {
    const { minX, minY, width, height } = this.sourceLayout(0);
    return intersect(this.mapDestRect(rect, 0), {
      x: minX - 2,
      y: minY - 2,
      width: width + 4,
      height: height + 4,
    }) as Rectangle;
  }

  override [RENDER](rect: Rectangle, [source]: readonly (Tile | undefined)[], { scratch }: Workspace): Tile {
    const method = this.interpolation;
    let positions: SourceRow | undefined;
    const locate = (): SourceRow => {
      positions ??= this.#locate(rect, scratch);
      return positions;
    };
    let tile: Tile;
    if (!source || source.allNoData) tile = noDataTile(scratch, rect, this.layout);
    else if (method === "NEAREST") tile = pick(scratch, rect, source, locate());
    else if (isReduction(method)) tile = this.#reduce(rect, source, method, scratch);
    else tile = this.#blend(rect, source, method, locate(), scratch);
    if (this.#background) tile = withBackground(tile, locate(), this.#background);
    return accessTile(scratch, tile, this.layout.dataType);
  }

  /** The positions of all the pixels of a rectangle, row by row. Those outside the source lie nowhere. */
  #locate(rect: Rectangle, scratch: Scratch): SourceRow {
    const [xs, ys] = [scratch.allocate("float64", areaOf(rect)), scratch.allocate("float64", areaOf(rect))];
    for (let line = 0; line < rect.height; line++) {
      const [start, end] = [line * rect.width, (line + 1) * rect.width];
      this[LOCATE_ROW](rect.x, rect.y + line, { xs: xs.subarray(start, end), ys: ys.subarray(start, end) });
    }
    clipRow({ xs, ys }, boundsOf(this.sourceLayout(0)), scratch);
    return { xs, ys };
  }

  #blend(rect: Rectangle, given: Tile, method: Blend, positions: SourceRow, scratch: Scratch): Tile {
    const bounds = boundsOf(this.sourceLayout(0));
    const source = this.#extender
      ? extendTile(scratch, given, this.#extendedWindow(rect), bounds, formatOf(given), this.#extender)
      : given;
    const tile = allocateTile(scratch, rect, { dataType: "float64", numBands: source.bands.length });
    tile.bands.forEach((out, band) => {
      const mark = scratch.mark();
      blend(scratch, method, planeOf(scratch, source, band), positions, out as Float64Array);
      scratch.release(mark);
    });
    return tile;
  }

  #reduce(rect: Rectangle, source: Tile, method: Reduction, scratch: Scratch): Tile {
    const planes = source.bands.map((_, band) => planeOf(scratch, source, band));
    const tile = allocateTile(scratch, rect, { dataType: "float64", numBands: planes.length });
    const summary = newSummary(method);
    this[EACH_FOOTPRINT](rect, (footprint, index) => {
      for (let band = 0; band < planes.length; band++) {
        summarize(planes[band], footprint, summary);
        tile.bands[band][index] = summary.take();
      }
    });
    return tile;
  }
}

function pick(scratch: Scratch, { x, y, width, height }: Rectangle, source: Tile, positions: SourceRow): Tile {
  const { dataType } = source;
  const indices = findNearest(scratch, positions, source);
  const bands = source.bands.map((samples) => gather(scratch, dataType, samples, indices));
  const everywhere = indices.includes(-1) ? scratch.allocate("uint8", areaOf(source)).fill(1) : undefined;
  const masks = source.masks.map((mask = everywhere) => mask && gather(scratch, "uint8", mask, indices));
  return { x, y, width, height, dataType, bands, masks };
}

function withBackground(tile: Tile, { xs }: SourceRow, background: readonly number[]): Tile {
  tile.bands.forEach((samples, band) => {
    const value = toSample(tile.dataType, background[band] ?? background[0]);
    const mask = tile.masks[band];
    for (let i = 0; i < xs.length; i++) {
      if (!Number.isNaN(xs[i])) continue;
      samples[i] = value;
      if (mask) mask[i] = 1;
    }
  });
  const masks = tile.masks.map((mask) => (mask?.includes(0) ? mask : undefined));
  return { ...tile, masks, allNoData: false };
}
