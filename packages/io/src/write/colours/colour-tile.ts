import { areaOf, type Tile } from "@rastergraph/core";
import type { SampleArray } from "@rastergraph/kernel";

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
  readonly opacity?: Channel;
  /** What a channel shows where it alone is missing: with 255 for no-data, pure red is still red. */
  readonly missingAs: number;
}

const BYTE_STEPS = 256;

/** Gives the step of a value, from 0 to `steps` - 1. If the channel has no width, its one value is in the middle. */
function stepperOf({ low, high }: Channel, steps: number): (value: number) => number {
  const last = steps - 1;
  if (low === high) return (value) => (value < low ? 0 : value > low ? last : steps >> 1);
  // Halves, so that the span between the extremes of float64 does not overflow.
  const halfSpan = high / 2 - low / 2;
  return (value) => Math.max(0, Math.min(last, Math.round(((value / 2 - low / 2) / halfSpan) * last)));
}

const isValid = (samples: SampleArray, mask: Uint8Array | undefined, at: number): boolean =>
  (mask === undefined || mask[at] !== 0) && !Number.isNaN(samples[at]);

function lookUp(tile: Tile, channel: Channel, table: Uint8Array, rgba: Uint8ClampedArray): void {
  const [samples, mask] = [tile.bands[channel.band], tile.masks[channel.band]];
  const colours = new Uint32Array(table.buffer, table.byteOffset, table.length / 4);
  const pixels = new Uint32Array(rgba.buffer);
  const stepOf = stepperOf(channel, colours.length);
  for (let i = 0; i < pixels.length; i++) if (isValid(samples, mask, i)) pixels[i] = colours[stepOf(samples[i])];
}

function mix(tile: Tile, { channels, missingAs }: Colouring, rgba: Uint8ClampedArray): void {
  channels.forEach((channel, component) => {
    const [samples, mask] = [tile.bands[channel.band], tile.masks[channel.band]];
    const stepOf = stepperOf(channel, BYTE_STEPS);
    for (let i = 0; i < samples.length; i++) {
      const isPresent = isValid(samples, mask, i);
      rgba[4 * i + component] = isPresent ? stepOf(samples[i]) : missingAs;
      if (isPresent) rgba[4 * i + 3] = 255;
    }
  });
}

function fade(tile: Tile, opacity: Channel, rgba: Uint8ClampedArray): void {
  const samples = tile.bands[opacity.band];
  const stepOf = stepperOf(opacity, BYTE_STEPS);
  for (let i = 0; i < samples.length; i++) rgba[4 * i + 3] *= stepOf(samples[i]) / 255;
}

/** Red, green, blue and alpha for each pixel, as a canvas's `ImageData` takes them. No-data is transparent. */
export function colourTile(tile: Tile, colouring: Colouring): Uint8ClampedArray<ArrayBuffer> {
  const rgba = new Uint8ClampedArray(4 * areaOf(tile));
  if (tile.allNoData) return rgba;
  if (colouring.table) lookUp(tile, colouring.channels[0], colouring.table, rgba);
  else mix(tile, colouring, rgba);
  if (colouring.opacity) fade(tile, colouring.opacity, rgba);
  return rgba;
}
