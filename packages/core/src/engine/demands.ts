import { boundsOf } from "../image/layout.js";
import { areaOf, contains, intersect, type Rectangle, union } from "../image/rectangle.js";
import type { Tile } from "../image/tile.js";
import { tilesUnder } from "../image/tile-grid.js";
import { DEMAND, GATES, IS_BLANK } from "../op-image/op-image.js";
import type { Step } from "./plan.js";
import type { TileCache } from "./tile-cache.js";

/** One rectangle of one step that must be computed on the way to a result. */
export interface Demand {
  readonly step: Step;
  rect: Rectangle;
  /** For each input, the part that is needed and the demand that covers it. */
  inputs: readonly ({ readonly rect: Rectangle; readonly demand: Demand } | undefined)[];
  /** How many demands still have to read it. */
  readers: number;
  /** Tiles that cover the rectangle, when the cache has them all. */
  cached?: Tile[];
}

/** Joins overlapping requests, so that a diamond computes its shared node once, and keeps distant ones apart. */
function addDemand(demands: Demand[], step: Step, rect: Rectangle): Demand {
  const joinable = (other: Rectangle): boolean =>
    contains(other, rect) || areaOf(union(other, rect)) <= areaOf(other) + areaOf(rect);
  let demand = demands.find((each) => joinable(each.rect));
  if (demand) demand.rect = union(demand.rect, rect);
  else {
    demand = { step, rect, inputs: [], readers: 0 };
    demands.push(demand);
  }
  demand.readers++;
  return demand;
}

function findCached(cache: TileCache, { step, rect }: Demand): Tile[] | undefined {
  if (!cache.holdsTilesOf(step.hash)) return undefined;
  const rects: Rectangle[] = [];
  for (const tile of tilesUnder(step.image.layout, rect)) {
    if (!cache.hasTile(step.hash, tile)) return undefined;
    rects.push(tile);
  }
  return rects.map((tile) => cache.getTile(step.hash, tile) as Tile);
}

/** How many steps up a mask is followed. Each tile asks, and a mask may be combined from thousands. */
const DEEPEST_MASK = 8;

function isBlank(steps: readonly Step[], position: number, rect: Rectangle, depth = 0): boolean {
  const { image, inputs } = steps[position];
  const within = intersect(rect, boundsOf(image.layout));
  if (!within) return true;
  return depth < DEEPEST_MASK && image[IS_BLANK](within, (index) => isBlank(steps, inputs[index], within, depth + 1));
}

/** What a step needs of one of its inputs, which is nothing where a gate is shut. */
function neededOf(
  steps: readonly Step[],
  { step: { image, inputs }, rect }: Demand,
  index: number,
): Rectangle | undefined {
  const isShut = (gate: number): boolean => isBlank(steps, inputs[gate], image.mapDestRect(rect, gate));
  return image[GATES](index).some(isShut) ? undefined : image[DEMAND](rect, index);
}

/** Maps a rectangle back through the graph. The result is in computing order, and ends with the rectangle itself. */
export function traceDemands(steps: readonly Step[], root: number, rect: Rectangle, cache?: TileCache): Demand[] {
  const byStep = new Map<number, Demand[]>();
  const request = (position: number, needed: Rectangle): Demand => {
    const demands = byStep.get(position) ?? [];
    byStep.set(position, demands);
    return addDemand(demands, steps[position], needed);
  };
  request(root, rect);
  const traced: Demand[] = [];
  // Consumers come after their inputs, so going backwards a step's demands are complete when it is reached.
  for (let position = root; byStep.size > 0; position--) {
    for (const demand of byStep.get(position) ?? []) {
      traced.push(demand);
      demand.cached = cache && findCached(cache, demand);
      if (demand.cached) continue;
      demand.inputs = demand.step.inputs.map((input, index) => {
        const needed = neededOf(steps, demand, index);
        return needed && { rect: needed, demand: request(input, needed) };
      });
    }
    byStep.delete(position);
  }
  return traced.reverse();
}
