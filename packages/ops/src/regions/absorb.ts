import { mix } from "../tracing/point-index.js";
import { type Census, NO_REGION } from "./census.js";

/** How much a small region would like to join a region that passed the filter. */
export type Preference = (small: number, owner: number) => number;

export function preferLargest({ areas }: Census): Preference {
  return (_small, owner) => areas[owner];
}

/** Follows from the two regions' numbers, so it does not depend on the order of asking. */
export function preferAtRandom(seed: number): Preference {
  return (small, owner) => mix(mix(mix(seed + 1) ^ small) ^ owner);
}

/** The neighbours of region n are `list[starts[n]]` up to `list[starts[n + 1]]`. */
function listNeighbours({ areas, neighbours }: Census): { starts: Float64Array; list: Int32Array } {
  const starts = new Float64Array(areas.length + 1);
  for (const region of neighbours) starts[region]++;
  for (let region = 1; region < starts.length; region++) starts[region] += starts[region - 1];
  const list = new Int32Array(neighbours.length);
  for (let i = 0; i < neighbours.length; i++) list[--starts[neighbours[i]]] = neighbours[i ^ 1];
  return { starts, list };
}

/**
 * The region that each ends up in, or NO_REGION. Those that pass the filter take in their small neighbours, then the
 * neighbours of those, and so on. Of two that are liked as much, the first in reading order wins.
 */
export function absorbSmallRegions(census: Census, threshold: number, preference: Preference): Int32Array {
  const { starts, list } = listNeighbours(census);
  const owners = new Int32Array(census.areas.length).fill(NO_REGION);
  /** The regions that have an owner, round by round. */
  const queue = new Int32Array(owners.length);
  const isSettled = new Uint8Array(owners.length);
  let length = 0;
  census.areas.forEach((area, region) => {
    if (area >= threshold) queue[length++] = owners[region] = region;
  });
  for (let from = 0, to = length; from < to; from = to, to = length) {
    const round = queue.subarray(from, to);
    for (const region of round) isSettled[region] = 1;
    for (const region of round) {
      const owner = owners[region];
      for (let i = starts[region]; i < starts[region + 1]; i++) {
        const small = list[i];
        if (isSettled[small]) continue;
        const rival = owners[small];
        if (rival === NO_REGION) queue[length++] = small;
        else if ((preference(small, owner) - preference(small, rival) || rival - owner) <= 0) continue;
        owners[small] = owner;
      }
    }
  }
  return owners;
}
