// A script whose positions come from its data may read anywhere. Such a source is loaded once, not for each tile.
import {
  areaOf,
  HEAP,
  type Rectangle,
  type RenderedOp,
  type Request,
  readPixels,
  stateOf,
  type Tile,
  tileOf,
  untiledLayout,
} from "@rastergraph/core";
import { newSharedSamples, type Scratch } from "@rastergraph/kernel";
import type { Block, Program } from "../compile/program.js";
import type { Positions } from "./frame.js";
import { type Bindings, reachOf } from "./reach.js";
import { asTile, loadSamples, type Region, type Samples, sampleCountOf } from "./window.js";

/** If one position can reach more pixels than this, smaller tiles would not help. */
const WIDEST_LOCAL_REACH = 2 ** 18;
/** The most samples that are put in a thread's working memory. */
export const LARGEST_WINDOW = 2 ** 22;

/** A node, or pixels that are already in memory. */
export type SourceImage = RenderedOp | Tile;

/** A tile that covers the rectangle, and nothing for an empty one. */
export async function fetchTile(image: SourceImage, rect: Rectangle, request: Request): Promise<Tile | undefined> {
  if (areaOf(rect) === 0) return undefined;
  if ("bands" in image) return image;
  return tileOf(await readPixels(stateOf(image), rect, { ...request, onProgress: undefined }, () => undefined));
}

export function checkWindowSize(name: string, region: Region): void {
  untiledLayout(`Jiffle cannot narrow down where "${name}" is read`, region.rect, 8 * sampleCountOf(region));
}

/** For each port, all that any position can reach, or nothing where it pays to read piece by piece. */
export function regionsToHold(
  program: Program,
  block: Block,
  registers: Float64Array,
  positions: Positions,
  bindings: Bindings,
): (Region | undefined)[] {
  const middleOf = (axis: Float64Array): Float64Array => Float64Array.of(axis[axis.length >> 1]);
  const middle = { xs: middleOf(positions.xs), ys: middleOf(positions.ys) };
  const [ofOne, ofAll] = [middle, positions].map((each) => reachOf(program, block, registers, each, bindings).sources);
  return ofAll.map((region, port) => (areaOf(ofOne[port].rect) > WIDEST_LOCAL_REACH ? region : undefined));
}

export async function holdSources(
  program: Program,
  block: Block,
  registers: Float64Array,
  positions: Positions,
  bindings: Bindings,
  images: readonly SourceImage[],
  request: Request,
): Promise<(Samples | undefined)[]> {
  const regions = regionsToHold(program, block, registers, positions, bindings);
  const held: (Samples | undefined)[] = regions.map(() => undefined);
  for (const [port, region] of regions.entries()) {
    if (!region) continue;
    checkWindowSize(bindings.sources[port].name, region);
    held[port] = loadSamples(
      { allocate: newSharedSamples },
      region,
      await fetchTile(images[port], region.rect, request),
    );
  }
  return held;
}

/** Samples that cover a region: cut from what is held, or else from the tile. */
export function samplesOver(
  scratch: Scratch,
  region: Region,
  held: Samples | undefined,
  tile: Tile | undefined,
): Samples {
  const isLarge = sampleCountOf(region) > LARGEST_WINDOW;
  if (held) return isLarge ? held : loadSamples(scratch, region, asTile(held));
  return loadSamples(isLarge ? HEAP : scratch, region, tile);
}
