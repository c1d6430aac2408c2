// Decides which pixels count, and how much, for every statistic of every operator: ROI, no-data, ranges and weights.

import { RasterGraphError, type Rectangle, type TaskContext, type Tile } from "@rastergraph/core";
import { openRoi, type RoiInput } from "@rastergraph/geometry";
import {
  countPixels,
  gatherSpans,
  intersectSpans,
  nonZeroSpans,
  type Scratch,
  type Spans,
  type TypedSamples,
} from "@rastergraph/kernel";
import type { Intervals } from "../intervals.js";
import { type Batch, filterBatch, toBatch } from "./batch.js";

export type GroupKey = number | string;

/** The pixels of one tile that belong to one group, such as a zone. */
export interface Group {
  readonly key: GroupKey;
  readonly whole: Spans;
  /** Pixels that belong in part, and each one's share at its index in the tile. */
  readonly partial?: { readonly spans: Spans; readonly shares: Float64Array };
}

export interface Groups extends Iterable<Group> {
  /** Where it is known: the key of every pixel. */
  readonly labels?: TypedSamples;
}

/** Lists the groups of a tile. Each is used before the next is asked for. Those that are not wanted may be left out. */
export type Grouper = (rect: Rectangle, isWanted: (key: GroupKey) => boolean) => Promise<Groups>;

/** The values are the job's input 0. */
export interface Selection {
  readonly bands: readonly number[];
  readonly roi?: RoiInput;
  readonly weightInput?: number;
  readonly noData: Intervals;
  /** Each gives a series of its own for every group and band. Undefined accepts all values. */
  readonly filters: readonly ({ readonly intervals: Intervals; readonly keepsInside: boolean } | undefined)[];
}

export function seriesPerGroup({ bands, filters }: Selection): number {
  return bands.length * filters.length;
}

export interface BatchSink {
  isWanted(key: GroupKey): boolean;
  /** `series` counts within the group: band by band, and within a band filter by filter. */
  accept(key: GroupKey, series: number, batch: Batch): void;
  /** For a sink that needs no single values. False if it must have them as a batch after all. */
  acceptSpans?(key: GroupKey, series: number, offered: number, plane: Plane, spans: Spans): boolean;
  /** The same for all groups of a tile at once, where every pixel counts. */
  acceptLabelled?(labels: TypedSamples, bands: readonly TypedSamples[]): boolean;
}

export interface Plane extends TypedSamples {
  /** Undefined when no pixel is masked. */
  readonly valid: Spans | undefined;
}

function planeOf(scratch: Scratch, tile: Tile, band: number): Plane {
  const mask = tile.masks[band];
  const samples = scratch.simd ? scratch.resident(tile.bands[band]) : tile.bands[band];
  return { dataType: tile.dataType, samples, valid: mask && nonZeroSpans(scratch, mask) };
}

export class Sampler {
  readonly #readRoi: ReturnType<typeof openRoi>;
  /** Every valid pixel of a group counts, and counts alike. */
  readonly #takesAllValues: boolean;

  constructor(
    private readonly selection: Selection,
    private readonly grouper: Grouper,
    private readonly context: TaskContext,
    private readonly sink: BatchSink,
  ) {
    this.#readRoi = openRoi(selection.roi, context);
    const { weightInput, noData, filters } = selection;
    this.#takesAllValues = weightInput === undefined && noData.length === 0 && filters[0] === undefined;
  }

  /** The values are read only once a group turns out to have pixels here. */
  async sample(rect: Rectangle): Promise<void> {
    const { selection, sink } = this;
    const { scratch, read } = this.context;
    const roi = await this.#readRoi(rect);
    if (roi?.length === 0) return;
    let planes: Plane[] | undefined;
    let weights: Plane | undefined;
    let values: Tile | undefined;
    const groups = await this.grouper(rect, (wanted) => sink.isWanted(wanted));
    if (groups.labels && !roi && this.#takesAllValues && sink.acceptLabelled) {
      values = await read(0, rect);
      const { dataType, bands, masks } = values;
      const chosen = selection.bands.map((band) => ({ dataType, samples: bands[band] }));
      if (!selection.bands.some((band) => masks[band]) && sink.acceptLabelled(groups.labels, chosen)) return;
    }
    for (const { key, whole, partial } of groups) {
      if (!sink.isWanted(key)) continue;
      if (!planes) {
        const tile = values ?? (await read(0, rect));
        planes = selection.bands.map((band) => planeOf(scratch, tile, band));
        if (selection.weightInput !== undefined) weights = planeOf(scratch, await read(selection.weightInput, rect), 0);
      }
      const mark = scratch.mark();
      this.#sampleSpans(key, within(scratch, whole, roi), planes, weights, undefined);
      if (partial) this.#sampleSpans(key, within(scratch, partial.spans, roi), planes, weights, partial.shares);
      scratch.release(mark);
    }
  }

  #sampleSpans(key: GroupKey, spans: Spans, planes: Plane[], weights: Plane | undefined, shares?: Float64Array): void {
    if (spans.length === 0) return;
    const { scratch } = this.context;
    const { noData, filters } = this.selection;
    const offered = countPixels(spans);
    const weighable = within(scratch, spans, weights?.valid);
    const takesAll = this.#takesAllValues && !shares;
    let series = 0;
    for (const plane of planes) {
      const mark = scratch.mark();
      const usable = within(scratch, weighable, plane.valid);
      if (takesAll && this.sink.acceptSpans?.(key, series, offered, plane, usable)) series++;
      else {
        const values = gatherSpans(scratch, plane.dataType, plane.samples, usable);
        const batch = toBatch(scratch, offered, values, gatherWeights(scratch, usable, weights, shares), noData);
        for (const filter of filters) {
          const kept = filter ? filterBatch(scratch, batch, filter.intervals, filter.keepsInside) : batch;
          this.sink.accept(key, series++, kept);
        }
      }
      scratch.release(mark);
    }
  }
}

export function within(scratch: Scratch, spans: Spans, limit: Spans | undefined): Spans {
  return limit ? intersectSpans(spans, limit, scratch.allocate("int32", spans.length + limit.length)) : spans;
}

function gatherWeights(scratch: Scratch, spans: Spans, image?: Plane, shares?: Float64Array): Float64Array | undefined {
  const covered = shares && gatherSpans(scratch, "float64", shares, spans);
  if (!image) return covered;
  const weights = gatherSpans(scratch, image.dataType, image.samples, spans);
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] < 0 || weights[i] === Number.POSITIVE_INFINITY) {
      const problem = `Weights must be finite and not negative; found ${weights[i]}`;
      throw new RasterGraphError("INVALID_SOURCE", `${problem}. If it marks missing pixels, declare it as no-data`);
    }
    if (covered) weights[i] *= covered[i];
  }
  return weights;
}
