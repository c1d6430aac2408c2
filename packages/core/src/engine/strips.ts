// Each rectangle has a fixed cost, which beside a quick kernel is most of the work. So a large job that streams goes
// by strips: whole rows of images in memory, which are copied in one piece, or several tiles of a file side by side.
import { bytesPerSample } from "@rastergraph/kernel";
import { imageOf } from "../graph/image-of.js";
import { type NodeState, waitsForProperty } from "../graph/node-state.js";
import { areaOf, type Rectangle } from "../image/rectangle.js";
import type { TileGrid } from "../image/tile-grid.js";
import { type OpImage, STRIPS, WORTH_KEEPING } from "../op-image/op-image.js";
import { producersOf } from "./job-graph.js";
import { workGridOf } from "./runs.js";

/** A smaller job gains nothing. */
const LEAST_PIXELS = 2 ** 21;
/** Tiles below the usual sizes were asked for, and are kept. */
const LEAST_TILE_PIXELS = { ofRows: 2 ** 17, ofTiles: 2 ** 16 };
const MOST_STRIP_PIXELS = 2 ** 20;
/** Pixels times their cost. An abort is noticed only between strips. */
const MOST_STRIP_WORK = 2 ** 24;
/** A kernel passes over a strip once. A decoder or an area operator does so again, and needs it to stay in the cache. */
const STRIP_BYTES = { onePass: 2 ** 22, severalPasses: 2 ** 20 };
const MOST_HALO_SHARE = 1 / 8;

/** A node's image, unless it is better served by tiles. */
function imageForStrips(state: NodeState, isResult: boolean): OpImage | undefined {
  if (state.rendering.preparesFromSources || waitsForProperty(state)) return undefined;
  const image = imageOf(state);
  // Only whole tiles are cached for the node's other readers.
  const isCached = image[WORTH_KEEPING] && !isResult && state.consumers > 1;
  return image[STRIPS] && !isCached ? image : undefined;
}

/** The rows that an image reads beyond those that it computes. */
function haloOf(image: OpImage): number {
  const row = { x: image.layout.minX, y: image.layout.minY, width: image.layout.width, height: 1 };
  return image.inputs.reduce((most, _, input) => Math.max(most, image.mapDestRect(row, input).height - 1), 0);
}

/** The rectangles in which to stream a region of some images, on the grid of the first. */
export function streamingGridOf(inputs: readonly NodeState[], region: Rectangle): TileGrid {
  const tiles = workGridOf(inputs[0].layout);
  const tilePixels = tiles.tileWidth * tiles.tileHeight;
  if (areaOf(region) < LEAST_PIXELS || tilePixels < LEAST_TILE_PIXELS.ofTiles) return tiles;
  let [halo, cost, pixelBytes, hasBlocks] = [0, 0, 0, false];
  for (const state of producersOf(inputs)) {
    const image = imageForStrips(state, state === inputs[0].producer);
    if (!image) return tiles;
    halo += haloOf(image);
    cost += state.descriptor.cost ?? 1;
    pixelBytes = Math.max(pixelBytes, state.layout.numBands * bytesPerSample(state.layout.dataType));
    hasBlocks ||= image[STRIPS] === "ofTiles";
  }
  const bytes = halo > 0 || hasBlocks ? STRIP_BYTES.severalPasses : STRIP_BYTES.onePass;
  const pixels = Math.max(tilePixels, Math.min(MOST_STRIP_PIXELS, MOST_STRIP_WORK / cost, bytes / pixelBytes));
  if (hasBlocks) return { ...tiles, tileWidth: Math.floor(pixels / tilePixels) * tiles.tileWidth };
  const rows = Math.floor(pixels / region.width);
  const takesRows = tilePixels >= LEAST_TILE_PIXELS.ofRows && rows > 0 && halo <= rows * MOST_HALO_SHARE;
  return takesRows ? { ...tiles, tileWidth: tiles.width, tileHeight: rows } : tiles;
}
