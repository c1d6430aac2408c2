// Runs a block over a whole area on the calling thread, strip by strip, while the engine computes the sources.
import {
  areaOf,
  boundsOf,
  contains,
  HEAP,
  internalsOf,
  nextTurn,
  type Rectangle,
  type Request,
  type Tile,
  throwIfAborted,
} from "@rastergraph/core";
import { Scratch } from "@rastergraph/kernel";
import type { Block, Program } from "../compile/program.js";
import type { Positions } from "./frame.js";
import {
  checkWindowSize,
  fetchTile,
  holdSources,
  LARGEST_WINDOW,
  type SourceImage,
  samplesOver,
} from "./held-sources.js";
import { type Bindings, type Reach, reachOf } from "./reach.js";
import { runBlock } from "./run.js";
import { type Samples, sampleCountOf, storeSamples, toWindow } from "./window.js";

const STRIP_POSITIONS = 2 ** 18;
const MOST_PIXELS_READ_AHEAD = 2 ** 25;

export interface Scan {
  readonly program: Program;
  readonly block: Block;
  /** The image-scope variables are left here. */
  readonly registers: Float64Array;
  readonly positions: Positions;
  readonly bindings: Bindings;
  /** For each port. */
  readonly sources: readonly SourceImage[];
  /** For each destination. What is written to an absent one is dropped. */
  readonly destinations: readonly (Tile | undefined)[];
}

/** Reads on to the end of a row of tiles, which for a wide image the cache could not keep from strip to strip. */
class StripReader {
  #tile: Tile | undefined;

  constructor(private readonly image: SourceImage) {}

  async tileOver(rect: Rectangle, request: Request): Promise<Tile | undefined> {
    if (!this.#tile || !contains(this.#tile, rect))
      this.#tile = await fetchTile(this.image, this.#extend(rect), request);
    return this.#tile;
  }

  #extend(rect: Rectangle): Rectangle {
    if ("bands" in this.image || areaOf(rect) === 0 || rect.width < this.image.layout.tileWidth) return rect;
    const { y, height } = boundsOf(this.image.layout);
    const { tileHeight } = this.image.layout;
    const bottom = y + Math.min(height, Math.ceil((rect.y + rect.height - y) / tileHeight) * tileHeight);
    const extended = { ...rect, height: bottom - rect.y };
    return areaOf(extended) > MOST_PIXELS_READ_AHEAD ? rect : extended;
  }
}

/** As many rows from the first as reach no more than fits the working memory, and at least one. */
function nextStrip(order: Scan, firstRow: number, held: readonly (Samples | undefined)[]): [Positions, Reach] {
  const { program, block, registers, positions, bindings } = order;
  for (let rows = Math.ceil(STRIP_POSITIONS / positions.xs.length); ; rows >>= 1) {
    const strip = { xs: positions.xs, ys: positions.ys.subarray(firstRow, firstRow + rows) };
    const reach = reachOf(program, block, registers, strip, bindings);
    const loaded = [...reach.sources.filter((_, port) => !held[port]), ...reach.destinations];
    if (rows === 1 || loaded.every((region) => sampleCountOf(region) <= LARGEST_WINDOW)) return [strip, reach];
  }
}

/** For the init block and single positions, where WebAssembly would not pay. It is emptied between strips. */
let plainScratch: Scratch | undefined;

function scratchFor({ xs, ys }: Positions, { engine }: Request): Scratch {
  if (xs.length * ys.length > 1) return new Scratch(internalsOf(engine).settings.backend === "simd");
  plainScratch ??= new Scratch(false);
  return plainScratch;
}

/** `held` spares loading the sources that the caller holds already. */
export async function scan(order: Scan, request: Request, givenHeld?: readonly (Samples | undefined)[]): Promise<void> {
  const { program, block, registers, positions, bindings } = order;
  throwIfAborted(request.signal);
  const held = givenHeld ?? (await holdSources(program, block, registers, positions, bindings, order.sources, request));
  const readers = order.sources.map((image) => new StripReader(image));
  const scratch = scratchFor(positions, request);
  for (let row = 0; row < positions.ys.length; ) {
    if (row > 0) await nextTurn();
    const [strip, reach] = nextStrip(order, row, held);
    const tiles: (Tile | undefined)[] = [];
    for (const [port, region] of reach.sources.entries()) {
      checkWindowSize(bindings.sources[port].name, region);
      tiles.push(held[port] ? undefined : await readers[port].tileOver(region.rect, request));
    }
    throwIfAborted(request.signal);

    scratch.reset();
    const sources = reach.sources.map((region, port) =>
      toWindow(bindings.sources[port], samplesOver(scratch, region, held[port], tiles[port])),
    );
    const destinations = reach.destinations.map((region, index) =>
      toWindow(bindings.destinations[index], samplesOver(scratch, region, undefined, order.destinations[index])),
    );
    const before = destinations.map((window, index) => {
      const tile = order.destinations[index];
      return tile && samplesOver(scratch, window, undefined, tile).samples;
    });
    runBlock(program, block, { ...strip, registers, sources, destinations }, scratch);
    order.destinations.forEach((tile, index) => {
      if (tile) storeSamples(HEAP, destinations[index], tile, before[index]);
    });
    row += strip.ys.length;
    request.onProgress?.(row / positions.ys.length);
  }
}
