import { type SampleArray, type Scratch, toSample } from "@rastergraph/kernel";
import { accessTile } from "../access/access.js";
import { extendTile, extensionDemand } from "../area/extension.js";
import type { BorderExtender } from "../descriptor/hints.js";
import { param } from "../descriptor/param.js";
import { boundsOf, toBounds } from "../image/layout.js";
import { areaOf, contains, intersect, type Point, type Rectangle, union } from "../image/rectangle.js";
import { type Allocator, allocateTile, formatOf, HEAP, noDataTile, type Tile } from "../image/tile.js";
import { tilesUnder } from "../image/tile-grid.js";
import { DEMAND, OpImage, type OpImageSetup, RENDER, type Workspace } from "../op-image/op-image.js";
import { Envelope, estimateEnvelope } from "./envelope.js";
import {
  eachFootprint,
  type Footprint,
  type Footprints,
  findFootprints,
  overlaps,
  type Reduction,
  reduce,
} from "./footprints.js";
import { type Blend, blend, type Interpolation, isBlend, pick, REACH } from "./interpolation.js";
import { type Plane, type PlaneType, planeOf } from "./plane.js";
import { type Positions, Stretches } from "./positions.js";
import { averageUpright } from "./upright-average.js";

export type Resampling = Interpolation | Reduction;

export type GeometricSetup = Pick<OpImageSetup, "layout" | "inputs" | "hints">;

export interface ResamplingOptions {
  /** NEAREST unless stated. AVERAGE and MODE take all that lies under a pixel. */
  readonly interpolation?: Resampling;
  /** For pixels that lie outside the source: one value for each band, or one for all. Without it they are no-data. */
  readonly backgroundValues?: readonly number[];
}

export const RESAMPLINGS = ["NEAREST", "BILINEAR", "BICUBIC", "AVERAGE", "MODE"] as const;

const METHOD = param.choice("How values are found", RESAMPLINGS).default("NEAREST");

/** Larger rectangles are asked about only on the way to being cut up, so an estimate serves. */
const MOST_PIXELS_LOCATED = 2 ** 22;

export const LOCATE_ROW: unique symbol = Symbol("locateRow");
export const ENCLOSE: unique symbol = Symbol("enclose");
export const EACH_FOOTPRINT: unique symbol = Symbol("eachFootprint");

/** Rows of a rectangle, a few at a time. */
function stripsOf(rect: Rectangle): Iterable<Rectangle> {
  return tilesUnder({ ...toBounds(rect), tileWidth: rect.width, tileHeight: 16 }, rect);
}

function withNeighbours({ x, y, width, height }: Rectangle): Rectangle {
  return { x: x - 1, y: y - 1, width: width + 2, height: height + 2 };
}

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
    this.interpolation = METHOD.read("GeometricOpImage", "interpolation", options.interpolation);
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
    const envelope = new Envelope();
    this[ENCLOSE](destRect, bounds, envelope);
    return isReduction(method) ? envelope.toPixels(0, 0) : envelope.toPixels(...REACH[method]);
  }

  /** The whole image, unless `mapSourcePoint` says better. */
  override mapSourceRect(sourceRect: Rectangle, _sourceIndex: number): Rectangle {
    const envelope = estimateEnvelope((x, y) => this.mapSourcePoint({ x, y }), this.withReach(sourceRect));
    return envelope.isEmpty ? boundsOf(this.layout) : envelope.toPixels(0, 1);
  }

  /** A rectangle of the source, widened to all the positions whose values it has a part in. */
  protected withReach(sourceRect: Rectangle): Rectangle {
    const method = this.interpolation;
    const reach = method === "NEAREST" || isReduction(method) ? 0 : REACH[method][1] - 0.5;
    const { x, y, width, height } = sourceRect;
    const reached = { x: x - reach, y: y - reach, width: width + 2 * reach, height: height + 2 * reach };
    const bounds = boundsOf(this.sourceLayout(0));
    return this.#extender === "WRAP" && !contains(bounds, reached) ? union(reached, bounds) : reached;
  }

  /** Adds the pixels from (x, y) on. A pixel's position must not depend on where its row starts. */
  [LOCATE_ROW](x: number, y: number, width: number, stretches: Stretches): void {
    for (let column = x; column < x + width; column++) {
      const point = this.mapDestPoint({ x: column, y });
      stretches.add(point?.x ?? Number.NaN, point?.y ?? Number.NaN);
    }
  }

  /** Adds the positions within the source's bounds of a rectangle's pixels or, for a reduction, the pixels under them. */
  [ENCLOSE](rect: Rectangle, sourceBounds: Rectangle, envelope: Envelope): void {
    if (isReduction(this.interpolation)) {
      this[EACH_FOOTPRINT](rect, (footprint) => {
        if (overlaps(footprint, sourceBounds)) envelope.addPixelsUnder(footprint);
      });
    } else for (const strip of stripsOf(rect)) envelope.addPositions(this.#locate(strip, HEAP, sourceBounds));
  }

  /** Row by row. `visit` gets the same object each time. */
  [EACH_FOOTPRINT](rect: Rectangle, visit: (footprint: Footprint) => void): void {
    for (const strip of stripsOf(rect)) eachFootprint(this.#footprints(strip, HEAP), visit);
  }

  #stretches({ x, y, width, height }: Rectangle): Stretches {
    const stretches = new Stretches();
    for (let row = y; row < y + height; row++) this[LOCATE_ROW](x, row, width, stretches);
    return stretches;
  }

  #locate(rect: Rectangle, allocator: Allocator, within?: Rectangle): Positions {
    return this.#stretches(rect).toPositions(allocator, within);
  }

  #footprints(rect: Rectangle, allocator: Allocator, stretches = this.#stretches(withNeighbours(rect))): Footprints {
    return findFootprints(allocator, stretches.toPositions(allocator), rect);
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
    let positions: Positions | undefined;
    const locate = (): Positions => {
      positions ??= this.#locate(rect, scratch, boundsOf(this.sourceLayout(0)));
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

  #blend(rect: Rectangle, given: Tile, method: Blend, positions: Positions, scratch: Scratch): Tile {
    const bounds = boundsOf(this.sourceLayout(0));
    const source = this.#extender
      ? extendTile(scratch, given, this.#extendedWindow(rect), bounds, formatOf(given), this.#extender)
      : given;
    const type = this.layout.dataType === "float32" ? "float32" : "float64";
    return fromPlanes(scratch, rect, source, type, (plane, out) => blend(scratch, method, plane, positions, type, out));
  }

  #reduce(rect: Rectangle, source: Tile, method: Reduction, scratch: Scratch): Tile {
    const stretches = this.#stretches(withNeighbours(rect));
    if (scratch.simd && method === "AVERAGE" && stretches.isUpright(rect.height + 2)) {
      const [row, column] = [
        { ...rect, height: 1 },
        { ...rect, width: 1 },
      ].map((line) => this.#footprints(line, scratch));
      return fromPlanes(scratch, rect, source, "float64", (plane, out) =>
        averageUpright(scratch, plane, row, column, out as Float64Array),
      );
    }
    const footprints = this.#footprints(rect, scratch, stretches);
    return fromPlanes(scratch, rect, source, "float64", (plane, out) =>
      reduce(scratch, method, plane, footprints, out as Float64Array),
    );
  }
}

/** A tile with a band for each of the source's. */
function fromPlanes(
  scratch: Scratch,
  rect: Rectangle,
  source: Tile,
  dataType: PlaneType,
  fill: (plane: Plane, out: SampleArray) => void,
): Tile {
  const tile = allocateTile(scratch, rect, { dataType, numBands: source.bands.length });
  tile.bands.forEach((out, band) => {
    const mark = scratch.mark();
    fill(planeOf(scratch, source, band), out);
    scratch.release(mark);
  });
  return tile;
}

function withBackground(tile: Tile, { xs }: Positions, background: readonly number[]): Tile {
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
