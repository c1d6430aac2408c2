// Tracing looks at blocks of 2 x 2 pixels. Each tile is read with a margin above and to its left, which makes it a
// window, so every block lies whole in one window and neighbouring windows share a row or column of pixels.

import {
  areaOf,
  boundsOf,
  checkSameGrid,
  intersect,
  type Layout,
  type NodeState,
  RasterGraphError,
  type Rectangle,
  type RenderedOp,
  rectangleBetween,
  type Schedule,
  scheduleTiles,
  type TaskContext,
  type Tile,
  type TileGrid,
  workGridOf,
} from "@rastergraph/core";
import { openRoi, type ROI, type RoiInput, sideOfMask } from "@rastergraph/geometry";
import {
  type DataType,
  intersectSpans,
  nonZeroSpans,
  type SampleArray,
  type Scratch,
  type Spans,
} from "@rastergraph/kernel";
import { checkBand } from "../parameters.js";
import { JobInputs } from "../statistics/job-inputs.js";

/** What a task needs to read its windows. The image is the job's input 0. */
export interface Sweep {
  readonly region: Rectangle;
  readonly band: number;
  readonly roi: RoiInput | undefined;
}

/** Good for one job. */
export interface SweepPlan {
  readonly sweep: Sweep;
  readonly grid: TileGrid;
  readonly inputs: readonly NodeState[];
  /** Row by row, which is the order in which windows are joined. */
  readonly schedule: Schedule;
}

/** One band of a window. */
export interface Window extends Rectangle {
  readonly dataType: DataType;
  readonly samples: SampleArray;
  /** The pixels that are inside the ROI and not masked. Undefined when all are. */
  readonly valid: Spans | undefined;
}

/** Thin strips would be nearly all margin, so they are stacked up to this many pixels. */
const STACKED_STRIP_PIXELS = 2 ** 19;

export function sweepGridOf(layout: Layout): TileGrid {
  const grid = workGridOf(layout);
  if (grid.tileWidth < grid.width) return grid;
  const strips = Math.max(1, Math.floor(STACKED_STRIP_PIXELS / (grid.tileWidth * grid.tileHeight)));
  return workGridOf({ ...layout, tileHeight: strips * grid.tileHeight });
}

/** For a descriptor's `validate`. */
export function checkSweep(owner: string, image: RenderedOp, band: number, roi?: ROI): string | undefined {
  const sources = [{ name: "source0", target: image }];
  if (roi) checkSameGrid(owner, [...sources, { name: "roi", target: roi.getAsImage() }]);
  return checkBand(band, image.layout);
}

const WIDEST_MARGIN = 2;
const KEYS_PER_PIXEL = 4;
/** Keeps every edge key a whole number that a double holds. */
const MOST_PIXELS = 2 ** 50;

export function planSweep(image: RenderedOp, band: number, roi?: ROI, grid = sweepGridOf(image.layout)): SweepPlan {
  const bounds = boundsOf(image.layout);
  const region = roi ? (intersect(bounds, roi.getBounds()) ?? rectangleBetween(0, 0, 0, 0)) : bounds;
  if (areaOf(region) > MOST_PIXELS) {
    const problem = `At most 2^50 pixels can be traced at once; found ${region.width} x ${region.height}`;
    throw new RasterGraphError("LIMIT_EXCEEDED", `${problem}. Crop the image, or give a smaller ROI`);
  }
  const inputs = new JobInputs(image, roi);
  const sweep = { region, band, roi: inputs.roi };
  const mask = roi?.getAsImage();
  const isWanted = (tiles: Rectangle): boolean =>
    !mask || sideOfMask(mask, windowAround(sweep, tiles, WIDEST_MARGIN)) !== "OUTSIDE";
  return { sweep, grid, inputs: inputs.states, schedule: scheduleTiles(grid, region, isWanted) };
}

/** Names an edge at a pixel alike in every window, so that joining compares no coordinates. Keys grow with `y`. */
export function edgeKey({ region }: Sweep, x: number, y: number, kind: number): number {
  const stride = region.width + 2 * WIDEST_MARGIN;
  return ((y - region.y + WIDEST_MARGIN) * stride + (x - region.x + WIDEST_MARGIN)) * KEYS_PER_PIXEL + kind;
}

export function firstKeyOfRow(sweep: Sweep, y: number): number {
  return edgeKey(sweep, sweep.region.x - WIDEST_MARGIN, y, 0);
}

/** The last tiles of a row or column reach one pixel past the region, so that its rim is traced too. */
export function windowAround({ region }: Pick<Sweep, "region">, tile: Rectangle, margin: 1 | 2): Rectangle {
  const [right, bottom] = [tile.x + tile.width, tile.y + tile.height];
  return rectangleBetween(
    tile.x - margin,
    tile.y - margin,
    right === region.x + region.width ? right + 1 : right,
    bottom === region.y + region.height ? bottom + 1 : bottom,
  );
}

export function windowOf(scratch: Scratch, tile: Tile, band: number, within?: Spans): Window {
  const { x, y, width, height, dataType } = tile;
  const mask = tile.masks[band];
  const unmasked = mask && nonZeroSpans(scratch, mask);
  const valid =
    within && unmasked
      ? intersectSpans(unmasked, within, scratch.allocate("int32", unmasked.length + within.length))
      : (within ?? unmasked);
  return { x, y, width, height, dataType, samples: tile.bands[band], valid };
}

/** Reads the window round a tile. It gives undefined for one without valid pixels, and reads none outside the ROI. */
export function openWindows(
  context: TaskContext,
  sweep: Sweep,
  margin: 1 | 2,
): (tile: Rectangle) => Promise<Window | undefined> {
  const readRoi = openRoi(sweep.roi, context);
  return async (tile) => {
    const rect = windowAround(sweep, tile, margin);
    const roi = await readRoi(rect);
    if (roi?.length === 0) return undefined;
    const window = windowOf(context.scratch, await context.read(0, rect), sweep.band, roi);
    return window.valid?.length === 0 ? undefined : window;
  };
}
