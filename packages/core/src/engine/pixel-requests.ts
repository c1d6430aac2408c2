import { isShared, newSharedSamples } from "@rastergraph/kernel";
import type { Request } from "../descriptor/descriptor.js";
import { param } from "../descriptor/param.js";
import { RasterGraphError, throwIfAborted, untilAborted } from "../errors.js";
import type { NodeState } from "../graph/node-state.js";
import { type TileHashes, tileHashesOf } from "../graph/tile-versions.js";
import { boundsOf, checkWithin, mayHaveMask } from "../image/layout.js";
import { writeNoData } from "../image/no-data.js";
import { allocateWhole, Raster, rasterOf, tileOf } from "../image/raster.js";
import { areaOf, describeRectangle, intersect, type Rectangle } from "../image/rectangle.js";
import { HEAP, pasteTile, type Tile } from "../image/tile.js";
import { tilesEndingIn, tilesUnder } from "../image/tile-grid.js";
import { describeValue } from "../wording.js";
import { internalsOf } from "./engine.js";
import { collectTiles, storePixels } from "./pixel-tasks.js";
import { runJob, stageOf } from "./run-job.js";
import { scheduleList, scheduleTiles, workGridOf } from "./runs.js";
import { streamingGridOf } from "./strips.js";
import { tileKey } from "./tile-cache.js";

type TileListener = (tileX: number, tileY: number) => void;

const RECTANGLE = param.rectangle("The pixels to read");

/** The pixels of a rectangle, through the cache. */
export async function readPixels(
  state: NodeState,
  given: Rectangle,
  request: Request,
  onTile: TileListener,
): Promise<Raster> {
  const { layout, descriptor } = state;
  const rect = RECTANGLE.read("getData", "rect", given);
  checkWithin(descriptor.name, rect, layout);
  const destination = allocateWhole(HEAP, rect, layout);
  await fillFromTiles(state, destination, request, onTile);
  return rasterOf(destination);
}

/** Streams pixels into a raster that the caller keeps. */
export async function copyPixels(
  state: NodeState,
  raster: Raster,
  request: Request,
  onTile: TileListener,
): Promise<void> {
  const { layout, descriptor } = state;
  const fail = (code: string, problem: string): never => {
    throw new RasterGraphError(code, `${descriptor.name}: copyData ${problem}`);
  };
  if (!(raster instanceof Raster)) fail("INVALID_ARGUMENT", `takes a Raster; found ${describeValue(raster)}`);
  if (raster.dataType !== layout.dataType || raster.numBands !== layout.numBands) {
    const found = `found ${raster.numBands} of ${raster.dataType}. Make it with Raster.create(node.layout)`;
    fail("INVALID_ARGUMENT", `needs a raster with ${layout.numBands} band(s) of ${layout.dataType}; ${found}`);
  }
  const destination = tileOf(raster);
  const region =
    intersect(destination, boundsOf(layout)) ??
    fail(
      "OUT_OF_BOUNDS",
      `was given ${describeRectangle(destination)}, outside ${describeRectangle(boundsOf(layout))}`,
    );
  const isReachable = destination.bands.every(isShared) && !internalsOf(request.engine).remote;
  if (!isReachable) return fillFromTiles(state, destination, request, onTile);

  destination.masks.forEach((mask, band) => {
    if (mask ? isShared(mask) : !mayHaveMask(layout)) return;
    const shared = newSharedSamples("uint8", areaOf(destination)).fill(1);
    if (mask) shared.set(mask);
    destination.masks[band] = shared;
  });
  return runJob(request, {
    task: storePixels,
    setup: destination,
    inputs: [state],
    schedule: scheduleTiles(streamingGridOf([state], region), region),
    merge: (_, run) => announce(state, run, region, onTile),
  });
}

/** Tells of the tiles whose part of the region these rectangles complete. */
function announce({ layout }: NodeState, rects: readonly Rectangle[], region: Rectangle, onTile: TileListener): void {
  for (const rect of rects) {
    const { x, y, width, height } = tilesEndingIn(layout, rect, region);
    for (let row = y; row < y + height; row++) for (let column = x; column < x + width; column++) onTile(column, row);
  }
}

/** Takes each tile from the cache, from another request that is computing it, or else computes it. */
async function fillFromTiles(
  state: NodeState,
  destination: Tile,
  request: Request,
  onTile: TileListener,
): Promise<void> {
  const { cache, tilesInFlight } = internalsOf(request.engine);
  const { layout, producer } = state;
  const hashAt = tileHashesOf(producer);
  const paste = (tile: Tile): void => pasteTile(HEAP, writeNoData(HEAP, tile, layout), destination);
  // A read that is too large for the cache would only push out everything else, its own start included.
  const keepsTiles = cache.hasRoomFor(layout, destination);
  let wanted = [...tilesUnder(workGridOf(layout), destination)];
  const total = wanted.length;
  let progress = 0;
  while (wanted.length > 0) {
    throwIfAborted(request.signal);
    const missing: Rectangle[] = [];
    const awaited: Promise<Rectangle | undefined>[] = [];
    for (const rect of wanted) {
      const hash = hashAt(rect);
      const inFlight = tilesInFlight.get(tileKey(hash, rect));
      const cached = inFlight ? undefined : cache.getTile(hash, rect);
      // If the other request fails or is aborted, this one tries for itself in the next round.
      if (inFlight) awaited.push(inFlight.then((tile) => (tile ? void paste(tile) : rect)));
      else if (cached) paste(cached);
      else missing.push(rect);
    }
    if (missing.length > 0) {
      const from = progress;
      progress = Math.max(from, 1 - awaited.length / total);
      await computeTiles({ state, hashAt, keepsTiles }, missing, stageOf(request, from, progress), (tile) => {
        if (keepsTiles) cache.putTile(hashAt(tile), tile);
        paste(tile);
        announce(state, [tile], tile, onTile);
      });
    }
    wanted = (await untilAborted(Promise.all(awaited), request.signal)).filter((rect) => rect !== undefined);
  }
  if (progress < 1) request.onProgress?.(1);
}

/** Claims the tiles before the first await, so that a request made right after this one finds them in flight. */
async function computeTiles(
  { state, hashAt, keepsTiles }: { state: NodeState; hashAt: TileHashes; keepsTiles: boolean },
  rects: readonly Rectangle[],
  request: Request,
  accept: (tile: Tile) => void,
): Promise<void> {
  const { tilesInFlight } = internalsOf(request.engine);
  const claims = new Map<string, (tile: Tile | undefined) => void>();
  for (const rect of rects) {
    const key = tileKey(hashAt(rect), rect);
    tilesInFlight.set(key, new Promise((resolve) => claims.set(key, resolve)));
  }
  const settle = (key: string, tile: Tile | undefined): void => {
    tilesInFlight.delete(key);
    claims.get(key)?.(tile);
    claims.delete(key);
  };
  const merge = (tiles: Tile[]): void => {
    for (const tile of tiles) {
      settle(tileKey(hashAt(tile), tile), tile);
      accept(tile);
    }
  };
  try {
    await runJob(request, {
      task: collectTiles,
      setup: undefined,
      inputs: [state],
      schedule: scheduleList(rects),
      merge,
      keepsIntermediates: keepsTiles,
    });
  } finally {
    for (const key of claims.keys()) settle(key, undefined);
  }
}
