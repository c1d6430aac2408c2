import { arraysOf, internalsOf, type NodeState, RasterGraphError, type Request, type Tile } from "@rastergraph/core";
import { LRUCache } from "lru-cache";
import { type Effort, TILE_SIDE, type TileAddress, topLevelOf } from "../messages.js";
import { imageForStep } from "./overviews.js";
import { Sampling } from "./sampling.js";

/** More than a large screen shows at once. */
const MOST_UNFINISHED = 96;

/** Up to this many bands are all sampled, since one may be alpha. */
const FEW_BANDS = 4;

export interface MapTile {
  /** Its bands keep their numbers, so those that were not asked for may be absent. */
  readonly samples: Tile;
  readonly progress: number;
}

/** Along one axis, the middle pixel of each sample of a tile, as an offset in an image of `sampledLength` pixels. */
function middlesOf(tile: number, step: number, length: number, sampledLength: number): number[] {
  const start = tile * TILE_SIDE * step;
  return Array.from({ length: Math.min(TILE_SIDE, Math.ceil((length - start) / step)) }, (_, index) => {
    const middle = Math.min(length - 1, start + index * step + Math.floor(step / 2));
    return Math.floor((middle + 0.5) * (sampledLength / length));
  });
}

function renumberBands(tile: Tile, numbers: readonly number[]): Tile {
  const spread = <T>(items: readonly T[]): T[] =>
    Object.assign([], Object.fromEntries(numbers.map((band, index) => [band, items[index]])));
  return { ...tile, bands: spread(tile.bands), masks: spread(tile.masks) };
}

/** The samples under the map. Finished tiles go in the engine's cache, so an undo or other colours find them. */
export class MapTiles {
  readonly #unfinished = new LRUCache<string, Sampling>({ max: MOST_UNFINISHED });

  async read(
    state: NodeState,
    address: TileAddress,
    wanted: readonly number[],
    effort: Effort,
    request: Request,
  ): Promise<MapTile> {
    const { numBands } = state.layout;
    const bands = numBands <= FEW_BANDS ? [...new Array(numBands).keys()] : wanted;
    const { cache } = internalsOf(request.engine);
    const key = [state.producer.hash, "map", address.level, address.x, address.y, bands].join();
    const cached = cache.get(key)?.value as Tile | undefined;
    if (cached) return { samples: renumberBands(cached, bands), progress: 1 };

    const sampling = this.#unfinished.get(key) ?? (await startSampling(state, address, bands, request));
    this.#unfinished.set(key, sampling);
    await sampling.advance(effort, request);
    const [samples, { progress }] = [sampling.draft(), sampling];
    if (progress === 1) {
      this.#unfinished.delete(key);
      const bytes = arraysOf(samples).reduce((total, array) => total + array.byteLength, 0);
      cache.put(key, samples, bytes);
    }
    return { samples: renumberBands(samples, bands), progress };
  }
}

async function startSampling(
  state: NodeState,
  { level, x, y }: TileAddress,
  bands: readonly number[],
  request: Request,
): Promise<Sampling> {
  const { width, height } = state.layout;
  const step = 2 ** level;
  if (level > topLevelOf(state.layout) || x * TILE_SIDE * step >= width || y * TILE_SIDE * step >= height) {
    throw new RasterGraphError("OUT_OF_BOUNDS", `The map has no tile (${x}, ${y}) at level ${level}`);
  }
  const image = await imageForStep(state, step, request);
  const { layout } = image;
  return new Sampling(image, {
    columns: middlesOf(x, step, width, layout.width).map((offset) => layout.minX + offset),
    rows: middlesOf(y, step, height, layout.height).map((offset) => layout.minY + offset),
    bands,
  });
}
