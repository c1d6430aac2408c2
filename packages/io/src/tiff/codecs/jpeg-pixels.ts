// From the bands of a JPEG to interleaved pixels. The rounding is libjpeg's, and so GDAL's.
import type { Plane } from "./jpeg-scan.js";

export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly planes: readonly Plane[];
  /** The most blocks that any band has in a unit. */
  readonly across: number;
  readonly down: number;
}

/** The other sample of a halved band that a pixel lies between. */
function neighbourOf(pixel: number, pixels: number): number {
  return Math.max(0, Math.min((pixels - 1) >> 1, (pixel >> 1) + (pixel & 1 ? 1 : -1)));
}

/** A band at half the width, and perhaps half the height, is interpolated with weights of 3 to 1. */
function spreadHalved({ width, height, planes, down }: Frame, band: number, pixels: Uint8ClampedArray): void {
  const { samples, stride } = planes[band];
  const isHalfHigh = planes[band].down < down;
  const [evenBias, oddBias] = isHalfHigh ? [8, 7] : [4, 8];
  for (let y = 0, to = band; y < height; y++) {
    const near = stride * (isHalfHigh ? y >> 1 : y);
    const far = isHalfHigh ? stride * neighbourOf(y, height) : near;
    for (let x = 0; x < width; x++, to += planes.length) {
      const other = neighbourOf(x, width);
      const own = 3 * samples[near + (x >> 1)] + samples[far + (x >> 1)];
      pixels[to] = (3 * own + 3 * samples[near + other] + samples[far + other] + (x & 1 ? oddBias : evenBias)) >> 4;
    }
  }
}

export function interleave(frame: Frame, pixels: Uint8ClampedArray): void {
  const { width, height, planes } = frame;
  for (const [band, { samples, stride, across, down }] of planes.entries()) {
    const [stepX, stepY] = [frame.across / across, frame.down / down];
    if (stepX === 2 && stepY <= 2 && width > 4) {
      spreadHalved(frame, band, pixels);
      continue;
    }
    for (let y = 0, to = band; y < height; y++) {
      const row = stride * Math.floor(y / stepY);
      for (let x = 0; x < width; x++, to += planes.length) pixels[to] = samples[row + ((x / stepX) | 0)];
    }
  }
}

/** In place, with JFIF's factors scaled by 2^16. */
export function convertYCbCr(pixels: Uint8ClampedArray): void {
  const half = 2 ** 15;
  for (let i = 0; i < pixels.length; i += 3) {
    const luma = pixels[i];
    const blue = pixels[i + 1] - 128;
    const red = pixels[i + 2] - 128;
    pixels[i] = luma + ((91881 * red + half) >> 16);
    pixels[i + 1] = luma + ((half - 22554 * blue - 46802 * red) >> 16);
    pixels[i + 2] = luma + ((116130 * blue + half) >> 16);
  }
}
