import { TILE_HEADERS, type TileAddress } from "../messages.js";
import { send } from "./server.js";

/** A browser opens six connections to a server, and the rest of the page needs some. */
const MOST_REQUESTS = 4;
const MOST_KEPT_TILES = 192;

interface Entry {
  readonly bitmap: ImageBitmap;
  readonly progress: number;
  readonly answers: number;
}

const keyOf = ({ level, x, y }: TileAddress): string => `${level}/${x}/${y}`;

/** The tiles of one picture. It asks for those in view until they are finished, and hangs up on the rest. */
export class TileStore {
  failure: string | undefined;
  readonly #entries = new Map<string, Entry>();
  readonly #requests = new Map<string, AbortController>();
  readonly #failed = new Set<string>();
  #wanted: readonly TileAddress[] = [];

  constructor(
    private readonly picture: string,
    /** The tile with the whole image. Its first draft comes before all else, to stand in for the others. */
    private readonly whole: TileAddress,
    private readonly onChange: () => void,
  ) {}

  /** Of the tiles in view. */
  get progress(): number {
    const done = this.#wanted.reduce((sum, tile) => sum + this.#progressOf(tile), 0);
    return this.#wanted.length === 0 ? 1 : done / this.#wanted.length;
  }

  bitmapOf(tile: TileAddress): ImageBitmap | undefined {
    return this.#entries.get(keyOf(tile))?.bitmap;
  }

  isLoading(tile: TileAddress): boolean {
    return this.#requests.has(keyOf(tile));
  }

  /** In the order in which to load them. */
  want(tiles: readonly TileAddress[]): void {
    this.#wanted = tiles;
    const keys = new Set(this.#needed.map(keyOf));
    for (const [key, request] of this.#requests) if (!keys.has(key)) request.abort();
    for (const [key, { bitmap }] of this.#entries) {
      if (this.#entries.size <= MOST_KEPT_TILES) break;
      if (!keys.has(key) && key !== keyOf(this.whole) && this.#entries.delete(key)) bitmap.close();
    }
    this.#startRequests();
  }

  get #needed(): readonly TileAddress[] {
    return this.#wanted.length > 0 && this.#progressOf(this.whole) === 0 ? [this.whole] : this.#wanted;
  }

  #progressOf(tile: TileAddress): number {
    return this.#failed.has(keyOf(tile)) ? 1 : (this.#entries.get(keyOf(tile))?.progress ?? 0);
  }

  /** Every tile gets a draft before any is refined. */
  #startRequests(): void {
    const answersTo = (tile: TileAddress): number => this.#entries.get(keyOf(tile))?.answers ?? 0;
    const waiting = this.#needed.filter((tile) => this.#progressOf(tile) < 1 && !this.#requests.has(keyOf(tile)));
    waiting.sort((a, b) => answersTo(a) - answersTo(b));
    for (const tile of waiting.slice(0, MOST_REQUESTS - this.#requests.size)) void this.#load(tile, answersTo(tile));
  }

  async #load(tile: TileAddress, answers: number): Promise<void> {
    const [key, request] = [keyOf(tile), new AbortController()];
    this.#requests.set(key, request);
    try {
      const query = { picture: this.picture, ...tile, effort: answers === 0 ? "first" : "more" };
      const response = await send("tile", { query, signal: request.signal });
      const [width, progress] = [TILE_HEADERS.width, TILE_HEADERS.progress].map((name) =>
        Number(response.headers.get(name)),
      );
      const bitmap = await createImageBitmap(new ImageData(new Uint8ClampedArray(await response.arrayBuffer()), width));
      this.#entries.get(key)?.bitmap.close();
      this.#entries.set(key, { bitmap, progress, answers: answers + 1 });
    } catch (error) {
      if (!request.signal.aborted) {
        this.#failed.add(key);
        this.failure = (error as Error).message;
      }
    }
    this.#requests.delete(key);
    this.#startRequests();
    this.onChange();
  }
}
