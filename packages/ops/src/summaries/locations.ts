// Where given values lie, as the first few runs in reading order, whatever the tiling.
import { type Rectangle, runJob, type Task, type Tile } from "@rastergraph/core";
import { openRoi } from "@rastergraph/geometry";
import type { Spans } from "@rastergraph/kernel";
import { within } from "../statistics/sampler.js";
import { latticeSpans, planSampling, type Sampling, type SamplingContext } from "./sampling.js";

/** Sampled pixels that follow each other in a row. */
export type PixelRun = readonly [x: number, y: number, length: number];

interface Search extends Sampling {
  /** One for each band. */
  readonly values: readonly number[];
  readonly maxRuns: number;
}

/** The earliest runs of one band. Those of a row must be added from left to right. */
class EarliestRuns {
  #runs: [x: number, y: number, length: number][] = [];

  constructor(private readonly search: Search) {}

  add(runs: readonly PixelRun[]): void {
    for (const run of runs) this.#runs.push([...run]);
    if (this.#runs.length > 2 * this.search.maxRuns) this.finish();
  }

  finish(): PixelRun[] {
    const pieces = this.#runs.sort((a, b) => a[1] - b[1] || a[0] - b[0]);
    this.#runs = [];
    for (const piece of pieces) {
      const last = this.#runs.at(-1);
      if (last && last[1] === piece[1] && last[0] + last[2] * this.search.lattice.xPeriod === piece[0])
        last[2] += piece[2];
      else if (this.#runs.length < this.search.maxRuns) this.#runs.push(piece);
    }
    return this.#runs;
  }
}

/** A later run of the tile cannot be part of one of the image's first few. */
function firstRunsIn(tile: Tile, band: number, spans: Spans, { values, lattice, maxRuns }: Search): PixelRun[] {
  const [samples, valid, value] = [tile.bands[band], tile.masks[band], values[band]];
  const runs: [number, number, number][] = [];
  let expected = -1;
  for (let i = 0; i < spans.length; i += 2) {
    for (let pixel = spans[i]; pixel < spans[i + 1]; pixel++) {
      if (samples[pixel] !== value || valid?.[pixel] === 0) continue;
      const column = pixel % tile.width;
      if (pixel === expected && column >= lattice.xPeriod) runs[runs.length - 1][2]++;
      else if (runs.length === maxRuns) return runs;
      else runs.push([tile.x + column, tile.y + Math.floor(pixel / tile.width), 1]);
      expected = pixel + lattice.xPeriod;
    }
  }
  return runs;
}

/** The partial result has, for each tile and band, the runs. Joining them is left to the one who has all tiles. */
export const locationsTask: Task<Search, PixelRun[][][]> = {
  name: "valueLocations",
  start: (search, context) => {
    const { scratch, read } = context;
    const readRoi = openRoi(search.selection.roi, context);
    const found: PixelRun[][][] = [];
    const add = async (rect: Rectangle): Promise<void> => {
      const spans = within(scratch, latticeSpans(scratch, search.lattice, rect), await readRoi(rect));
      if (spans.length === 0) return;
      const tile = await read(0, rect);
      found.push(search.values.map((_, band) => firstRunsIn(tile, band, spans, search)));
    };
    return { add, finish: () => found };
  },
};

export async function locateValues(
  context: SamplingContext,
  values: readonly number[],
  maxRuns: number,
): Promise<readonly (readonly PixelRun[])[]> {
  const { inputs, ...sampling } = planSampling(context);
  const search = { ...sampling, values, maxRuns };
  const bands = values.map(() => new EarliestRuns(search));
  await runJob(context, {
    task: locationsTask,
    setup: search,
    inputs: inputs.states,
    schedule: inputs.schedule(),
    merge: (tiles) => {
      for (const tile of tiles) for (const [band, runs] of tile.entries()) bands[band].add(runs);
    },
  });
  return Object.freeze(bands.map((runs) => Object.freeze(runs.finish().map((run) => Object.freeze(run)))));
}
