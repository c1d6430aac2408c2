import { bytesPerSample } from "@rastergraph/kernel";
import { LRUCache } from "lru-cache";
import type { Layout } from "../image/layout.js";
import { areaOf, type Rectangle } from "../image/rectangle.js";
import { arraysOf, type Tile } from "../image/tile.js";

/** What an entry costs beside its samples: key, objects and list nodes; and the two objects behind a typed array. */
const ENTRY_OVERHEAD = 640;
const ARRAY_OVERHEAD = 256;

interface Entry {
  readonly value: unknown;
  /** For a tile, the hash of its node. */
  readonly owner?: string;
}

export function tileKey(hash: string, { x, y, width, height }: Rectangle): string {
  // Joining makes one flat string, where a template would keep a tree of pieces alive.
  return [hash, x, y, width, height].join();
}

/** One thread's share of the byte budget. It holds tiles, decoded blocks and results, least recently used out first. */
export class TileCache {
  hits = 0;
  misses = 0;
  readonly #entries: LRUCache<string, Entry>;
  readonly #tileCounts = new Map<string, number>();

  constructor(readonly budget: number) {
    this.#entries = new LRUCache({
      maxSize: Math.max(1, budget),
      onInsert: (entry) => this.#count(entry, 1),
      dispose: (entry) => this.#count(entry, -1),
    });
  }

  get bytes(): number {
    return this.#entries.calculatedSize;
  }

  /** Whether keeping this many pixels of an image leaves most of the cache to others. */
  hasRoomFor(layout: Pick<Layout, "numBands" | "dataType">, rect: Pick<Rectangle, "width" | "height">): boolean {
    return areaOf(rect) * layout.numBands * bytesPerSample(layout.dataType) <= this.budget / 2;
  }

  holdsTilesOf(hash: string): boolean {
    return this.#tileCounts.has(hash);
  }

  hasTile(hash: string, rect: Rectangle): boolean {
    return this.holdsTilesOf(hash) && this.#entries.has(tileKey(hash, rect));
  }

  getTile(hash: string, rect: Rectangle): Tile | undefined {
    return this.get(tileKey(hash, rect))?.value as Tile | undefined;
  }

  /** The tile must own its memory, and nobody may write to it again. */
  putTile(hash: string, tile: Tile): void {
    const size = arraysOf(tile).reduce((bytes, array) => bytes + array.byteLength + ARRAY_OVERHEAD, ENTRY_OVERHEAD);
    this.#entries.set(tileKey(hash, tile), { value: tile, owner: hash }, { size });
  }

  has(key: string): boolean {
    return this.#entries.has(key);
  }

  get(key: string): { readonly value: unknown } | undefined {
    const entry = this.#entries.get(key);
    if (entry) this.hits++;
    else this.misses++;
    return entry;
  }

  put(key: string, value: unknown, bytes: number): void {
    this.#entries.set(key, { value }, { size: Math.ceil(bytes) + ENTRY_OVERHEAD });
  }

  clear(): void {
    this.#entries.clear();
  }

  #count({ owner }: Entry, change: number): void {
    if (owner === undefined) return;
    const count = (this.#tileCounts.get(owner) ?? 0) + change;
    if (count > 0) this.#tileCounts.set(owner, count);
    else this.#tileCounts.delete(owner);
  }
}
