// Each rectangle has a fixed cost, which beside a quick kernel is most of the work. Images in memory have no blocks
// to respect, so a job that reads nothing else goes by wide strips, which are fewer and are copied in one piece.
import { bytesPerSample } from "@rastergraph/kernel";
import { imageOf } from "../graph/image-of.js";
import type { NodeState } from "../graph/node-state.js";
import { areaOf, type Rectangle } from "../image/rectangle.js";
import type { TileGrid } from "../image/tile-grid.js";
import { TAKES_STRIPS, WORTH_KEEPING } from "../op-image/op-image.js";
import { producersOf } from "./job-graph.js";
import { workGridOf } from "./runs.js";

/** A smaller job gains nothing. */
const LEAST_PIXELS = 2 ** 21;
/** Tiles below the default size were asked for, and are kept. */
const LEAST_TILE_PIXELS = 2 ** 17;
const MOST_STRIP_PIXELS = 2 ** 20;
/** Pixels times their cost. An abort is noticed only between strips. */
const MOST_STRIP_WORK = 2 ** 24;
/** A kernel passes over a strip once. An area operator does so several times, and needs it to stay in the cache. */
const STRIP_BYTES = { withoutHalo: 2 ** 22, withHalo: 2 ** 20 };
const MOST_HALO_SHARE = 1 / 8;

/** The rows that an image reads beyond those that it computes. Undefined if it is better served by tiles. */
function haloOf(state: NodeState, isResult: boolean): number | undefined {
  if (state.rendering.preparesFromSources || state.definition.references.length > 0) return undefined;
  const image = imageOf(state);
  // Only whole tiles are cached for the node's other readers.
  if (!image[TAKES_STRIPS] || (image[WORTH_KEEPING] && !isResult && state.consumers > 1)) return undefined;
  const row = { x: image.layout.minX, y: image.layout.minY, width: image.layout.width, height: 1 };
  return image.inputs.reduce((most, _, input) => Math.max(most, image.mapDestRect(row, input).height - 1), 0);
}

/** The rectangles in which to stream a region of some images, on the grid of the first. */
export function streamingGridOf(inputs: readonly NodeState[], region: Rectangle): TileGrid {
  const tiles = workGridOf(inputs[0].layout);
  const tilePixels = tiles.tileWidth * tiles.tileHeight;
  if (areaOf(region) < LEAST_PIXELS || tilePixels < LEAST_TILE_PIXELS) return tiles;
  let [halo, cost, pixelBytes] = [0, 0, 0];
  for (const state of producersOf(inputs)) {
    const own = haloOf(state, state === inputs[0].producer);
    if (own === undefined) return tiles;
    halo += own;
    cost += state.descriptor.cost ?? 1;
    pixelBytes = Math.max(pixelBytes, state.layout.numBands * bytesPerSample(state.layout.dataType));
  }
  const bytes = halo > 0 ? STRIP_BYTES.withHalo : STRIP_BYTES.withoutHalo;
  const pixels = Math.max(tilePixels, Math.min(MOST_STRIP_PIXELS, MOST_STRIP_WORK / cost, bytes / pixelBytes));
  const rows = Math.floor(pixels / region.width);
  return rows > 0 && halo <= rows * MOST_HALO_SHARE ? { ...tiles, tileWidth: tiles.width, tileHeight: rows } : tiles;
}
