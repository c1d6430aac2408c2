// Walks over a window of a mask in reading order. Blocks that lie on one side of the outline are never computed.
import {
  boundsOf,
  intersect,
  type Rectangle,
  type RenderedOp,
  type RequestOptions,
  scheduleTiles,
  throwIfAborted,
  workGridOf,
} from "@rastergraph/core";
import type { Side } from "../coverage/interior.js";
import { sideOfMask } from "./masks.js";

/** Takes rows that are all alike. `runs` is start, end, start, end…, with ends exclusive. */
export type RowSink = (y: number, height: number, runs: readonly number[]) => void;

interface Block {
  readonly rect: Rectangle;
  readonly side?: Side;
}

function* blocksOf(mask: RenderedOp, window: Rectangle): Generator<Block> {
  const region = intersect(window, boundsOf(mask.layout));
  if (!region) return;
  const settled: Block[] = [];
  const isMixed = (rect: Rectangle): boolean => {
    const side = sideOfMask(mask, rect);
    if (side) settled.push({ rect, side });
    return !side;
  };
  for (const rect of scheduleTiles(workGridOf(mask.layout), region, isMixed).rects)
    yield* [...settled.splice(0), { rect }];
  yield* settled;
}

/** The blocks that share the same rows, from left to right. */
function* bandsOf(mask: RenderedOp, window: Rectangle): Generator<Block[]> {
  let band: Block[] = [];
  for (const block of blocksOf(mask, window)) {
    if (band.length > 0 && band[0].rect.y !== block.rect.y) {
      yield band;
      band = [];
    }
    band.push(block);
  }
  if (band.length > 0) yield band;
}

/** `samples` has those of each block without a side. */
function scanBand(band: readonly Block[], samples: readonly (Uint8Array | undefined)[], sink: RowSink): void {
  const { y, height } = band[0].rect;
  const step = samples.some(Boolean) ? 1 : height;
  for (let row = 0; row < height; row += step) {
    const runs: number[] = [];
    const add = (start: number, end: number): unknown =>
      runs.at(-1) === start ? runs.splice(-1, 1, end) : runs.push(start, end);
    band.forEach(({ rect: { x, width }, side }, index) => {
      if (side === "INSIDE") add(x, x + width);
      const line = samples[index]?.subarray(row * width, (row + 1) * width);
      for (let start = line?.indexOf(1) ?? -1; line && start >= 0; ) {
        const gap = line.indexOf(0, start);
        add(x + start, x + (gap < 0 ? width : gap));
        start = gap < 0 ? -1 : line.indexOf(1, gap);
      }
    });
    sink(y + row, step, runs);
  }
}

async function samplesOf(mask: RenderedOp, rect: Rectangle, { signal }: RequestOptions): Promise<Uint8Array> {
  return (await mask.getData(rect, { signal })).bands[0] as Uint8Array;
}

function reportProgress({ y, height }: Rectangle, window: Rectangle, { onProgress }: RequestOptions): void {
  const done = (y + height - window.y) / window.height;
  if (done < 1) onProgress?.(done);
}

export async function scanMask(
  mask: RenderedOp,
  window: Rectangle,
  sink: RowSink,
  options: RequestOptions = {},
): Promise<void> {
  throwIfAborted(options.signal);
  for (const band of bandsOf(mask, window)) {
    const samples = await Promise.all(
      band.map(({ rect, side }) => (side ? undefined : samplesOf(mask, rect, options))),
    );
    scanBand(band, samples, sink);
    reportProgress(band[0].rect, window, options);
  }
  options.onProgress?.(1);
}

/** For a mask whose pixels `draw` can make without waiting. */
export function scanMaskSync(
  mask: RenderedOp,
  window: Rectangle,
  sink: RowSink,
  draw: (rect: Rectangle) => Uint8Array,
): void {
  for (const band of bandsOf(mask, window))
    scanBand(
      band,
      band.map(({ rect, side }) => (side ? undefined : draw(rect))),
      sink,
    );
}

/** Whether any pixel of the window, within the mask's bounds, lies on a side. It stops at the first. */
export async function hasPixel(
  mask: RenderedOp,
  window: Rectangle,
  wanted: Side,
  options: RequestOptions = {},
): Promise<boolean> {
  throwIfAborted(options.signal);
  let isFound = false;
  for (const { rect, side } of blocksOf(mask, window)) {
    isFound = side ? side === wanted : (await samplesOf(mask, rect, options)).includes(wanted === "INSIDE" ? 1 : 0);
    if (isFound) break;
    reportProgress({ ...rect, height: 0 }, window, options);
  }
  options.onProgress?.(1);
  return isFound;
}
