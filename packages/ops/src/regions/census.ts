// Numbers the regions of a whole image. It keeps a few numbers a region and no pixels: to know a pixel's region, label
// its window again and look the label up.
import {
  type Rectangle,
  type Request,
  runJob,
  type Task,
  type TileGrid,
  tileAt,
  tileColumns,
  tileRows,
} from "@rastergraph/core";
import { Growable, newSharedSamples, type Scratch } from "@rastergraph/kernel";
import type { RowRuns } from "../tracing/row-runs.js";
import { openWindows, type Sweep, type SweepPlan, type Window } from "../tracing/sweep.js";
import { TRACING_COST } from "../tracing/trace-job.js";
import { DisjointSets } from "./disjoint-sets.js";
import { findValueRuns, forEachContact, labelRuns, NO_LABEL, REGION_MARGIN, type RegionRules } from "./labelling.js";
import { type Rim, rimOf, Seams } from "./seams.js";

export const NO_REGION = -1;

/** A region for every label of every window. */
export interface RegionMap {
  readonly grid: TileGrid;
  /** For each tile, row by row, where its labels start in `regions`. */
  readonly firstLabels: Int32Array;
  readonly regions: Int32Array;
}

/** Regions count from 0, in the reading order of their first pixels. */
export interface Census {
  readonly map: RegionMap;
  readonly values: Float64Array;
  readonly areas: Float64Array;
  /** Pairs of regions that share an edge. It has those with a small region, perhaps more than once, and some others. */
  readonly neighbours: Int32Array;
}

interface CensusSetup extends RegionRules {
  readonly sweep: Sweep;
  /** Regions of fewer pixels need their neighbours listed. */
  readonly smallArea: number;
}

/** Areas and first pixels are those within the tile, without the window's margin. */
interface WindowCensus {
  readonly tile: Rectangle;
  readonly rim: Rim;
  readonly values: Float64Array;
  readonly areas: Float64Array;
  readonly firstPixels: Float64Array;
  readonly neighbours: Int32Array;
}

function countWindow(scratch: Scratch, setup: CensusSetup, window: Window, tile: Rectangle): WindowCensus {
  const { region } = setup.sweep;
  const runs = findValueRuns(scratch, window, setup);
  const { labels, values } = labelRuns(scratch, runs, setup.diagonal);
  const areas = new Float64Array(values.length);
  const firstPixels = new Float64Array(values.length).fill(Number.POSITIVE_INFINITY);
  for (let row = REGION_MARGIN; row < runs.height; row++) {
    const rowPixel = (window.y + row - region.y) * region.width + (window.x - region.x);
    for (
      let run = runs.rowStarts[row], start = REGION_MARGIN;
      run < runs.rowStarts[row + 1];
      start = runs.ends[run++]
    ) {
      const label = labels[run];
      if (label === NO_LABEL || runs.ends[run] === start) continue;
      areas[label] += runs.ends[run] - start;
      firstPixels[label] = Math.min(firstPixels[label], rowPixel + start);
    }
  }
  const neighbours = new Growable("int32");
  const addPair = (first: number, second: number): void => {
    const a = labels[first];
    const b = labels[second];
    if (a === b || a === NO_LABEL || b === NO_LABEL || Math.min(areas[a], areas[b]) >= setup.smallArea) return;
    neighbours.push(a);
    neighbours.push(b);
  };
  if (setup.smallArea > 0) forEachContact(runs, false, addPair);
  return {
    tile,
    rim: rimOf(runs, labels),
    values: values.slice(),
    areas,
    firstPixels,
    neighbours: neighbours.toArray(),
  };
}

export const censusTask: Task<CensusSetup, WindowCensus[]> = {
  name: "regionCensus",
  start: (setup, context) => {
    const readWindow = openWindows(context, setup.sweep, REGION_MARGIN);
    const windows: WindowCensus[] = [];
    return {
      add: async (tile) => {
        const window = await readWindow(tile);
        if (window) windows.push(countWindow(context.scratch, setup, window, tile));
      },
      finish: () => windows,
    };
  },
};

function indexOfTile(grid: TileGrid, tile: Rectangle): number {
  const { x, y } = tileAt(grid, tile.x, tile.y);
  return y * tileColumns(grid) + x;
}

/** Numbers the sets by their first pixels, and gives each label the number of its set. */
function numberRegions(sets: DisjointSets, firstPixels: Float64Array): { regions: Int32Array; count: number } {
  const roots: number[] = [];
  for (let label = 0; label < sets.size; label++) {
    const root = sets.rootOf(label);
    if (root === label) roots.push(root);
    firstPixels[root] = Math.min(firstPixels[root], firstPixels[label]);
  }
  const regions = newSharedSamples("int32", sets.size);
  roots.sort((a, b) => firstPixels[a] - firstPixels[b]);
  for (let region = 0; region < roots.length; region++) regions[roots[region]] = region;
  for (let label = 0; label < sets.size; label++) regions[label] = regions[sets.rootOf(label)];
  return { regions, count: roots.length };
}

export async function takeCensus(
  request: Request,
  plan: SweepPlan,
  rules: RegionRules,
  smallArea = 0,
): Promise<Census> {
  const { grid, sweep, inputs } = plan;
  const sets = new DisjointSets();
  const seams = new Seams((a, b) => sets.unite(a, b));
  const firstLabels = newSharedSamples("int32", tileColumns(grid) * tileRows(grid));
  const [labelValues, labelAreas, firstPixels] = [0, 1, 2].map(() => new Growable("float64"));
  const neighbours = new Growable("int32");
  const addWindow = (window: WindowCensus): void => {
    const first = sets.add(window.values.length);
    firstLabels[indexOfTile(grid, window.tile)] = first;
    seams.add(window.tile, window.rim, first);
    labelValues.reserve(sets.size).set(window.values, first);
    labelAreas.reserve(sets.size).set(window.areas, first);
    firstPixels.reserve(sets.size).set(window.firstPixels, first);
    for (const label of window.neighbours) neighbours.push(first + label);
  };
  await runJob(request, {
    task: censusTask,
    setup: { ...rules, sweep, smallArea },
    inputs,
    schedule: plan.schedule,
    merge: (windows) => windows.forEach(addWindow),
    cost: TRACING_COST,
  });

  const { regions, count } = numberRegions(sets, firstPixels.items);
  const [values, areas] = [new Float64Array(count), new Float64Array(count)];
  regions.forEach((region, label) => {
    values[region] = labelValues.items[label];
    areas[region] += labelAreas.items[label];
  });
  const map = { grid, firstLabels, regions };
  return { map, values, areas, neighbours: neighbours.view().map((label) => regions[label]) };
}

/** A window's runs, with the numbers of their regions for values. The rules must be those of the census. */
export function findRegionRuns(
  scratch: Scratch,
  window: Window,
  tile: Rectangle,
  rules: RegionRules,
  { grid, firstLabels, regions }: RegionMap,
): RowRuns {
  const runs = findValueRuns(scratch, window, rules);
  const { labels } = labelRuns(scratch, runs, rules.diagonal);
  const first = firstLabels[indexOfTile(grid, tile)];
  for (let run = 0; run < labels.length; run++) {
    const region = labels[run] === NO_LABEL ? NO_REGION : regions[first + labels[run]];
    runs.values[run] = region === NO_REGION ? Number.NaN : region;
  }
  return runs;
}
