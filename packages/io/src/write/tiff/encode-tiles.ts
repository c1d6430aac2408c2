import {
  boundsOf,
  type Layout,
  type NodeState,
  type Rectangle,
  type Request,
  runJob,
  scheduleTiles,
  type Task,
  type Tile,
  tilesUnder,
  toBounds,
  writeNoData,
} from "@rastergraph/core";
import type { Scratch } from "@rastergraph/kernel";
import { addFindings, fileMaskOf, type MaskFindings, noFindings } from "../file-mask.js";
import { encodeBlock } from "./encode-block.js";
import { halveTile } from "./halve-tile.js";
import { draftOverviewOf, maskImageOf, type Resampling, type StoredImage, tileBytesOf } from "./stored-image.js";

/** A tile's samples, and then its mask if the image has one. */
export type EncodedTile = readonly Uint8Array[];

export interface EncodingSetup {
  readonly image: StoredImage;
  /** If given, each tile is also encoded at half its size, for the next overview. */
  readonly resampling?: Resampling;
}

export interface EncodedRun {
  readonly tiles: EncodedTile[];
  readonly halves: EncodedTile[];
  readonly findings: MaskFindings;
}

/** Encodes each of the file's tiles within a computed one, whose corner is that of one of them. */
function encodeAll(
  scratch: Scratch,
  tile: Tile,
  layout: Layout,
  image: StoredImage,
  findings: MaskFindings,
): EncodedTile[] {
  const { noData, tileSize } = image;
  const mask = image.hasMask ? fileMaskOf(scratch, tile, image, findings) : undefined;
  // Under another no-data value, what the source stored in its holes no longer marks them.
  const asStored = tile.asStored && Object.is(noData, layout.noData) && (image.hasMask || !layout.hasMask);
  const { bands } = writeNoData(scratch, { ...tile, asStored }, { ...layout, noData });
  const grid = { ...toBounds(tile), tileWidth: tileSize, tileHeight: tileSize };
  return Array.from(tilesUnder(grid, tile), (part) => {
    const mark = scratch.mark();
    const blocks = [encodeBlock(scratch, bands, tile, part, image)];
    if (mask) blocks.push(encodeBlock(scratch, [mask], tile, part, maskImageOf(image)));
    scratch.release(mark);
    return blocks;
  });
}

export const encodeTiles: Task<EncodingSetup, EncodedRun> = {
  name: "encodeTiffTiles",
  start: ({ image, resampling }, { read, scratch, layouts: [layout] }) => {
    const run: EncodedRun = { tiles: [], halves: [], findings: noFindings() };
    return {
      add: async (rect: Rectangle) => {
        const tile = await read(0, rect);
        run.tiles.push(...encodeAll(scratch, tile, layout, image, run.findings));
        if (!resampling) return;
        const half = halveTile(scratch, tile, resampling, image.noData);
        run.halves.push(...encodeAll(scratch, half, layout, draftOverviewOf(image), noFindings()));
      },
      finish: () => run,
    };
  },
};

const MOST_BYTES_AT_ONCE = 4 * 2 ** 20;
const COST = { DEFLATE: 40, LZW: 20, NONE: 2 } as const;

/** Computes and encodes a node's tiles on any thread, and hands them over in the file's order. */
export async function encodeImage(
  state: NodeState,
  setup: EncodingSetup,
  request: Request,
  accept: (tile: EncodedTile, half: EncodedTile | undefined) => void,
): Promise<MaskFindings> {
  const { layout } = state;
  const { tileSize, compression } = setup.image;
  // A node with wide tiles, such as a file in strips, is read several of our tiles at a time.
  const most = Math.floor(MOST_BYTES_AT_ONCE / Math.max(tileBytesOf(setup.image), tileSize * tileSize));
  const span = Math.max(1, Math.min(most, Math.floor(layout.tileWidth / tileSize)));
  const findings = noFindings();
  await runJob(request, {
    task: encodeTiles,
    setup,
    inputs: [state],
    schedule: scheduleTiles({ ...layout, tileWidth: span * tileSize, tileHeight: tileSize }, boundsOf(layout)),
    cost: COST[compression] * layout.numBands,
    merge: (run) => {
      for (const [index, tile] of run.tiles.entries()) accept(tile, run.halves[index]);
      addFindings(findings, run.findings);
    },
  });
  return findings;
}
