import type { SampleArray } from "@rastergraph/kernel";
import { TileError, throwIfAborted } from "../errors.js";
import { boundsOf } from "../image/layout.js";
import { areaOf, contains, halve, intersect, type Rectangle, sameRectangle } from "../image/rectangle.js";
import {
  allocateTile,
  arraysOf,
  cobbleTiles,
  convertTile,
  HEAP,
  noDataTile,
  padTile,
  pasteTile,
  type Tile,
  viewTiles,
} from "../image/tile.js";
import { tileAt, tilesUnder } from "../image/tile-grid.js";
import { FETCH, RENDER, type Workspace } from "../op-image/op-image.js";
import { type Demand, traceDemands } from "./demands.js";
import type { Step } from "./plan.js";
import { isStrip } from "./runs.js";

/** A request that would need more pixels than this of some source is computed in parts. */
const LARGEST_DEMAND = 2 ** 21;

/** Arrays of the result's size and type. A step may put its bands there, and not in the scratch memory. */
export type Destination = readonly SampleArray[] | undefined;

/** Computes a rectangle of one step, and all it depends on, on this thread. Beyond its bounds is no-data. */
export async function evaluate(
  steps: readonly Step[],
  root: number,
  rect: Rectangle,
  workspace: Workspace,
  destination?: Destination,
): Promise<Tile> {
  const { scratch } = workspace;
  const { layout } = steps[root].image;
  const inside = intersect(rect, boundsOf(layout));
  if (!inside) return noDataTile(scratch, rect, layout);
  if (sameRectangle(inside, rect)) return evaluateWithin(steps, root, rect, workspace, destination);
  return padTile(scratch, await evaluateWithin(steps, root, inside, workspace), rect);
}

/** A strip that failed is done again tile by tile, so that the error names the tile at fault. */
export async function failByTile(
  steps: readonly Step[],
  root: number,
  strip: Rectangle,
  workspace: Workspace,
  error: unknown,
): Promise<never> {
  const { layout } = steps[root].image;
  if (!(error instanceof TileError) || !isStrip(layout, strip)) throw error;
  for (const tile of tilesUnder(layout, strip)) {
    throwIfAborted(workspace.signal);
    workspace.scratch.reset();
    await evaluateWithin(steps, root, intersect(tile, strip) as Rectangle, workspace);
  }
  throw error;
}

function largestOf(demands: readonly Demand[]): number {
  return demands.reduce((largest, demand) => Math.max(largest, areaOf(demand.rect)), 0);
}

/** The pixels at the corners, the middle and the middles of the sides. */
function probesOf({ x, y, width, height }: Rectangle): Rectangle[] {
  const along = (first: number, length: number): number[] => [
    first,
    first + Math.floor(length / 2),
    first + length - 1,
  ];
  return along(y, height).flatMap((row) =>
    along(x, width).map((column) => ({ x: column, y: row, width: 1, height: 1 })),
  );
}

async function evaluateWithin(
  steps: readonly Step[],
  root: number,
  rect: Rectangle,
  workspace: Workspace,
  destination?: Destination,
): Promise<Tile> {
  const demands = traceDemands(steps, root, rect, workspace.cache);
  const largest = largestOf(demands);
  const isTooLarge = largest > Math.max(LARGEST_DEMAND, 2 * areaOf(rect)) && areaOf(rect) > 1;
  // Halving is no help with an operator that wants all of its source for any pixel.
  const needsMost = (part: Rectangle, share: number): boolean =>
    largestOf(traceDemands(steps, root, part)) > share * largest;
  if (!isTooLarge || (needsMost(halve(rect)[0], 0.8) && probesOf(rect).some((pixel) => needsMost(pixel, 0.25)))) {
    return compute(demands, await fetchAll(demands, workspace), workspace, destination);
  }
  const { scratch } = workspace;
  const whole = allocateTile(scratch, rect, steps[root].image.layout);
  for (const half of halve(rect)) {
    throwIfAborted(workspace.signal);
    const mark = scratch.mark();
    pasteTile(scratch, await evaluateWithin(steps, root, half, workspace), whole);
    scratch.release(mark, arraysOf(whole));
  }
  return whole;
}

/** Waits for every fetch, even after one fails, because a straggler would write into memory that is reused. */
async function fetchAll(demands: readonly Demand[], workspace: Workspace): Promise<Map<Demand, unknown>> {
  const fetching = demands.filter(({ step, cached }) => !cached && step.image[FETCH]);
  // Fetches overlap, so each is charged the time since the one before it ended.
  let since = performance.now();
  const outcomes = await Promise.allSettled(
    fetching.map(async ({ step, rect }) => {
      const value = await step.image[FETCH]?.(rect, workspace);
      since = charge(step, since, 0, workspace);
      return value;
    }),
  );
  const fetched = outcomes.map((outcome, index): [Demand, unknown] => {
    if (outcome.status === "rejected") throw failureOf(fetching[index], outcome.reason);
    return [fetching[index], outcome.value];
  });
  return new Map(fetched);
}

function compute(
  demands: readonly Demand[],
  fetched: ReadonlyMap<Demand, unknown>,
  workspace: Workspace,
  destination: Destination,
): Tile {
  const { scratch } = workspace;
  const start = scratch.mark();
  const result = demands[demands.length - 1];
  const live = new Map<Demand, Tile>();
  for (const demand of demands) {
    const mark = scratch.mark();
    const tile = demand.cached
      ? viewTiles(scratch, demand.cached, demand.rect)
      : render(demand, live, fetched.get(demand), workspace, demand === result ? destination : undefined);
    live.set(demand, tile);
    // Freeing each tile after its last reader keeps a long chain within a few buffers.
    const liveBefore = live.size;
    for (const input of demand.inputs) if (input && --input.demand.readers === 0) live.delete(input.demand);
    if (live.size < liveBefore) scratch.release(start, [...live.values()].flatMap(arraysOf));
    else scratch.release(mark, arraysOf(tile));
  }
  return live.get(result) as Tile;
}

function render(
  demand: Demand,
  live: ReadonlyMap<Demand, Tile>,
  fetched: unknown,
  workspace: Workspace,
  destination: Destination,
): Tile {
  const { scratch } = workspace;
  const { step, rect } = demand;
  const since = performance.now();
  try {
    const inputs = demand.inputs.map(
      (input) => input && viewTiles(scratch, [live.get(input.demand) as Tile], input.rect),
    );
    const rendered = step.image[RENDER](rect, inputs, workspace, fetched, destination);
    const tile = convertTile(scratch, rendered, step.image.layout.dataType);
    if (step.keepsTiles) keepWholeTiles(step, tile, workspace);
    charge(step, since, areaOf(rect), workspace);
    return tile;
  } catch (cause) {
    throw failureOf(demand, cause);
  }
}

/** Adds the time up to now to a step's, and returns now. */
function charge({ hash, fused = [] }: Step, since: number, pixels: number, { times }: Workspace): number {
  const now = performance.now();
  times.add(hash, { milliseconds: now - since, pixels, fused });
  return now;
}

function keepWholeTiles({ hash, image }: Step, computed: Tile, { cache }: Workspace): void {
  if (!cache.hasRoomFor(image.layout, image.layout)) return;
  for (const rect of tilesUnder(image.layout, computed)) {
    if (contains(computed, rect)) cache.putTile(hash, cobbleTiles(HEAP, [computed], rect));
  }
}

function failureOf({ step, rect }: Demand, cause: unknown): TileError {
  const tile = tileAt(step.image.layout, rect.x + (rect.width - 1) / 2, rect.y + (rect.height - 1) / 2);
  return new TileError(step.operator, tile.x, tile.y, cause);
}
