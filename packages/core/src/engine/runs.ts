import { bytesPerSample } from "@rastergraph/kernel";
import { boundsOf, type Layout } from "../image/layout.js";
import { areaOf, intersect, type Rectangle } from "../image/rectangle.js";
import { pixelsToTiles, type TileGrid, tileAt, tilesEndingIn, tilesToPixels } from "../image/tile-grid.js";
import type { Run } from "./job.js";

/** Enough work to dwarf the cost of a message, and little enough to keep all threads busy to the end. */
const RUN_PIXELS = 2 ** 20;
const MOST_TILES_IN_A_RUN = 64;
const LARGEST_WORK_TILE = { pixels: 2 ** 20, bytes: 2 ** 25 };

/** A layout's own tiles, cut down if they are too large to work on at once. */
export function workGridOf(layout: Layout): TileGrid {
  const pixelBytes = layout.numBands * bytesPerSample(layout.dataType);
  const mostPixels = Math.max(1, Math.min(LARGEST_WORK_TILE.pixels, Math.floor(LARGEST_WORK_TILE.bytes / pixelBytes)));
  const tileWidth = Math.min(layout.tileWidth, layout.width, mostPixels);
  const tileHeight = Math.min(layout.tileHeight, layout.height, Math.floor(mostPixels / tileWidth));
  return { minX: layout.minX, minY: layout.minY, width: layout.width, height: layout.height, tileWidth, tileHeight };
}

/** The rectangles of a job, in order. */
export interface Schedule {
  readonly rects: Iterable<Rectangle>;
  /** The share of the job that is done once this rectangle is. */
  progressAfter(rect: Rectangle): number;
  /** The rectangles hold at most this many pixels. */
  readonly pixels: number;
}

/**
 * The tiles of a grid within a region, row by row and cut to the region. `isWanted` is asked about blocks of tiles
 * before single ones, so a vast empty area costs only a few questions.
 */
export function scheduleTiles(grid: TileGrid, region: Rectangle, isWanted?: (rect: Rectangle) => boolean): Schedule {
  const all = pixelsToTiles(grid, region);
  function* rects(): Generator<Rectangle> {
    const pending = areaOf(all) > 0 ? [all] : [];
    for (let tiles = pending.pop(); tiles; tiles = pending.pop()) {
      const rect = intersect(tilesToPixels(grid, tiles), region) as Rectangle;
      if (isWanted && !isWanted(rect)) continue;
      const { x, y, width, height } = tiles;
      const [left, top] = [Math.ceil(width / 2), Math.ceil(height / 2)];
      if (height > 1) pending.push({ x, y: y + top, width, height: height - top }, { x, y, width, height: top });
      else if (width > 1) pending.push({ x: x + left, y, width: width - left, height }, { x, y, width: left, height });
      else yield rect;
    }
  }
  const progressAfter = (rect: Rectangle): number => {
    const tile = tileAt(grid, rect.x, rect.y);
    return ((tile.y - all.y) * all.width + (tile.x - all.x) + 1) / areaOf(all);
  };
  return { rects: rects(), progressAfter, pixels: areaOf(region) };
}

export function scheduleList(rects: readonly Rectangle[]): Schedule {
  const positions = new Map(rects.map((rect, index) => [rect, index + 1]));
  return {
    rects,
    progressAfter: (rect) => (positions.get(rect) as number) / rects.length,
    pixels: rects.reduce((pixels, rect) => pixels + areaOf(rect), 0),
  };
}

/** Runs follow from the rectangles alone, never from the number of threads, and so do the results. */
export function* groupIntoRuns(rects: Iterable<Rectangle>): Generator<Run> {
  let run: Rectangle[] = [];
  let pixels = 0;
  for (const rect of rects) {
    pixels += areaOf(rect);
    if (run.push(rect) < MOST_TILES_IN_A_RUN && pixels < RUN_PIXELS) continue;
    yield run;
    run = [];
    pixels = 0;
  }
  if (run.length > 0) yield run;
}

/** For a rectangle of a schedule: whether it spans several tiles. */
export function isStrip(layout: Layout, rect: Rectangle): boolean {
  return rect.width > layout.tileWidth;
}

/** What a rectangle adds to the count of computed tiles. A strip stands for those that end in it. */
export function countTiles(layout: Layout, rect: Rectangle): number {
  return isStrip(layout, rect) ? areaOf(tilesEndingIn(layout, rect, boundsOf(layout))) : 1;
}
