import { type Allocator, areaOf, HEAP, type Tile } from "@rastergraph/core";

/** A band, with the values that get the first and the last of the steps that it is cut into. */
export interface Channel {
  readonly band: number;
  readonly low: number;
  readonly high: number;
}

/** How samples become colours. It is plain data, so any thread can colour any tile with it. */
export interface Colouring {
  /** One, to look up in `table`, or else red, green and blue. */
  readonly channels: readonly Channel[];
  /** Red, green, blue and alpha for each step of a ramp or entry of a palette. */
  readonly table?: Uint8Array;
  readonly isPalette?: boolean;
  readonly opacity?: Channel;
  /** What a channel shows where it alone is missing: with 255 for no-data, pure red is still red. */
  readonly missingAs: number;
}

const BYTE_STEPS = 256;

/** In place of a step, for a sample that is no-data. */
const MISSING = -1;

/** The step of each sample, from 0 to `count` - 1. If the channel has no width, its one value is in the middle. */
function stepsOf(allocator: Allocator, tile: Tile, { band, low, high }: Channel, count: number): Int32Array {
  const mask = tile.masks[band];
  // One type of array keeps the loop fast.
  const values = allocator.allocate("float64", areaOf(tile));
  values.set(tile.bands[band]);
  const steps = allocator.allocate("int32", values.length);
  // Halves, so that the span between the extremes of float64 does not overflow.
  const [last, halfLow, halfSpan] = [count - 1, low / 2, high / 2 - low / 2];
  const stepOfLow = halfSpan === 0 ? count >> 1 : 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const position = ((value * 0.5 - halfLow) / halfSpan) * last;
    if (Number.isNaN(value) || (mask !== undefined && mask[i] === 0)) steps[i] = MISSING;
    else if (position > 0) steps[i] = position < last ? position + 0.5 : last;
    else steps[i] = value === low ? stepOfLow : 0;
  }
  return steps;
}

function lookUp(steps: Int32Array, table: Uint8Array, rgba: Uint8ClampedArray): void {
  const colours = new Int32Array(table.buffer, table.byteOffset, table.length / 4);
  const pixels = new Int32Array(rgba.buffer);
  for (let i = 0; i < steps.length; i++) if (steps[i] !== MISSING) pixels[i] = colours[steps[i]];
}

function fillComponent(steps: Int32Array, component: number, missingAs: number, rgba: Uint8ClampedArray): void {
  for (let i = 0; i < steps.length; i++) {
    rgba[4 * i + component] = steps[i] === MISSING ? missingAs : steps[i];
    if (steps[i] !== MISSING) rgba[4 * i + 3] = 255;
  }
}

function fade(opacities: Int32Array, rgba: Uint8ClampedArray): void {
  for (let i = 0; i < opacities.length; i++) rgba[4 * i + 3] *= opacities[i] / 255;
}

/** Red, green, blue and alpha for each pixel, as a canvas's `ImageData` takes them. No-data is transparent. */
export function colourTile(
  tile: Tile,
  colouring: Colouring,
  scratch: Allocator = HEAP,
): Uint8ClampedArray<ArrayBuffer> {
  const { channels, table, opacity, missingAs } = colouring;
  const rgba = new Uint8ClampedArray(4 * areaOf(tile));
  if (tile.allNoData) return rgba;
  channels.forEach((channel, component) => {
    if (table) lookUp(stepsOf(scratch, tile, channel, table.length / 4), table, rgba);
    else fillComponent(stepsOf(scratch, tile, channel, BYTE_STEPS), component, missingAs, rgba);
  });
  if (opacity) fade(stepsOf(scratch, tile, opacity, BYTE_STEPS), rgba);
  return rgba;
}
