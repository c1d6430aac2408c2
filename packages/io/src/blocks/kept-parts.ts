import {
  allocateTile,
  areaOf,
  cloneTile,
  contains,
  HEAP,
  pasteTile,
  type Rectangle,
  type Tile,
  type TileCache,
  type TileFormat,
  tileKey,
} from "@rastergraph/core";
import { bytesPerSample } from "@rastergraph/kernel";
import { type BlockFormat, dataTypeFor } from "./block-format.js";

/** The engine works on a larger tile in pieces, which cross it as tiles cross a strip. */
const LARGEST_WORK_TILE_PIXELS = 2 ** 20;
const MOST_HELD_BYTES = 2 ** 29;

/**
 * The decoded parts of one image that may be asked for again. They go in the cache. The strips under the latest
 * request are also held, for as long as the job lasts, because the next tile will cross them all again and a cache
 * that is a little too small for them would miss every one.
 */
export class KeptParts {
  readonly #held = new Map<string, { readonly tile: Tile; readonly isCached: boolean }>();
  /** Memory that only we have seen, to use again. */
  #spare: Tile[] = [];
  readonly #tileFormat: TileFormat;
  /** Then what `find` gives is good only until the next `moveTo`. */
  readonly holdsParts: boolean;

  constructor(
    private readonly format: BlockFormat,
    private readonly cacheName: string,
  ) {
    this.#tileFormat = { dataType: dataTypeFor(format), numBands: format.numBands };
    this.holdsParts = !format.isTiled || format.tileWidth * format.tileHeight > LARGEST_WORK_TILE_PIXELS;
  }

  /** Lets go of all but these. */
  moveTo(parts: readonly Rectangle[]): void {
    if (this.#held.size === 0) return;
    const keys = new Set(parts.map((part) => tileKey("", part)));
    for (const [key, { tile, isCached }] of this.#held) {
      if (keys.has(key)) continue;
      this.#held.delete(key);
      if (!isCached) this.#spare.push(tile);
    }
  }

  has(part: Rectangle, cache: TileCache): boolean {
    return this.#held.has(tileKey("", part)) || cache.hasTile(this.cacheName, part);
  }

  find(part: Rectangle, cache: TileCache): Tile | undefined {
    const held = this.holdsParts ? this.#held.get(tileKey("", part)) : undefined;
    const tile = held?.tile ?? cache.getTile(this.cacheName, part);
    if (tile && !held && this.holdsParts) this.#held.set(tileKey("", part), { tile, isCached: true });
    return tile;
  }

  /** Copies a part that was decoded for `rect`, if it is likely to be wanted again. */
  offer(part: Tile, rect: Rectangle, cache: TileCache): void {
    const { format } = this;
    // In a pass over a large file, a part that is used whole will not be asked for again.
    if (contains(rect, part) && !cache.hasRoomFor(this.#tileFormat, format)) return;
    const crossed = this.holdsParts ? { width: format.width, height: Math.max(rect.height, part.height) } : part;
    const isCached = cache.hasRoomFor(this.#tileFormat, crossed);
    const partBytes = areaOf(part) * format.numBands * bytesPerSample(part.dataType);
    const isHeld = this.holdsParts && this.#held.size * partBytes < MOST_HELD_BYTES;
    if (!isCached && !isHeld) return;
    const tile = isCached ? cloneTile(HEAP, part) : this.#copyToSpare(part);
    if (isCached) cache.putTile(this.cacheName, tile);
    if (isHeld) this.#held.set(tileKey("", part), { tile, isCached });
  }

  #copyToSpare(part: Tile): Tile {
    const spare = this.#spare.pop();
    const fits = spare?.width === part.width && spare.height === part.height;
    const tile = fits ? { ...spare, x: part.x, y: part.y } : allocateTile(HEAP, part, this.#tileFormat);
    pasteTile(HEAP, part, tile);
    return tile;
  }
}
