import { readOptions } from "../descriptor/options.js";
import { param } from "../descriptor/param.js";
import type { Parameter } from "../descriptor/parameter.js";
import { RasterGraphError } from "../errors.js";

export interface KernelOptions {
  readonly width: number;
  readonly height: number;
  /** Row by row. */
  readonly data: ArrayLike<number>;
  /** The column of the key cell, which lies over the pixel being computed. By default half the width, rounded down. */
  readonly xOrigin?: number;
  readonly yOrigin?: number;
}

/** A kernel as an operator receives it. */
export interface KernelData extends Required<KernelOptions> {
  readonly data: readonly number[];
}

const OPTIONS = {
  width: param.integer("Cells in a row", { min: 1 }),
  height: param.integer("Rows", { min: 1 }),
  data: param.list(param.number("The cells, row by row")),
  xOrigin: param.integer("The column of the key cell", { min: 0 }).optional(),
  yOrigin: param.integer("The row of the key cell", { min: 0 }).optional(),
};

function refuse(problem: string): never {
  throw new RasterGraphError("INVALID_ARGUMENT", `Kernel: ${problem}`);
}

function readKernel(options: unknown): KernelData {
  const { width, height, data, ...key } = readOptions("Kernel", OPTIONS, options);
  const { xOrigin = Math.floor(width / 2), yOrigin = Math.floor(height / 2) } = key;
  const size = `${width} x ${height}`;
  if (data.length !== width * height) refuse(`${size} cells need ${width * height} values; found ${data.length}`);
  if (xOrigin >= width || yOrigin >= height) refuse(`the key (${xOrigin}, ${yOrigin}) is not one of its ${size} cells`);
  const bad = data.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) refuse(`every value must be finite; value ${bad} is ${data[bad]}`);
  return { width, height, xOrigin, yOrigin, data };
}

/** Shares of a whole, in single precision as JAI holds them. */
const shares = (whole: number, parts: readonly number[]): number[] => parts.map((part) => Math.fround(part / whole));

function errorFilter(width: number, whole: number, parts: readonly number[]): KernelOptions {
  return { width, height: parts.length / width, yOrigin: 0, data: shares(whole, parts) };
}

const THRESHOLDS = [15, 7, 13, 5, 3, 11, 1, 9, 12, 4, 14, 6, 0, 8, 2, 10];
const UPSIDE_DOWN = [12, 8, 4, 0].flatMap((start) => THRESHOLDS.slice(start, start + 4));

function ditherMask(sixteenths: readonly number[]): KernelOptions {
  return { width: 4, height: 4, xOrigin: 1, yOrigin: 1, data: shares(16, sixteenths) };
}

/** A grid of weights with a key cell: JAI's `KernelJAI`. It never changes. */
export class Kernel implements KernelData {
  static readonly GRADIENT_MASK_SOBEL_HORIZONTAL: Kernel = new Kernel({
    width: 3,
    height: 3,
    data: [-1, 0, 1, -2, 0, 2, -1, 0, 1],
  });
  static readonly GRADIENT_MASK_SOBEL_VERTICAL: Kernel = new Kernel({
    width: 3,
    height: 3,
    data: [-1, -2, -1, 0, 0, 0, 1, 2, 1],
  });
  static readonly ERROR_FILTER_FLOYD_STEINBERG: Kernel = new Kernel(errorFilter(3, 16, [0, 0, 7, 3, 5, 1]));
  static readonly ERROR_FILTER_JARVIS: Kernel = new Kernel(
    errorFilter(5, 48, [0, 0, 0, 7, 5, 3, 5, 7, 5, 3, 1, 3, 5, 3, 1]),
  );
  static readonly ERROR_FILTER_STUCKI: Kernel = new Kernel(
    errorFilter(5, 42, [0, 0, 0, 7, 5, 2, 4, 8, 4, 2, 1, 2, 4, 2, 1]),
  );
  static readonly DITHER_MASK_441: readonly Kernel[] = Object.freeze([new Kernel(ditherMask(THRESHOLDS))]);
  static readonly DITHER_MASK_443: readonly Kernel[] = Object.freeze([
    new Kernel(ditherMask(UPSIDE_DOWN)),
    new Kernel(ditherMask([...THRESHOLDS].reverse())),
    new Kernel(ditherMask(THRESHOLDS)),
  ]);

  readonly width: number;
  readonly height: number;
  readonly xOrigin: number;
  readonly yOrigin: number;
  readonly data: readonly number[];

  constructor(options: KernelOptions) {
    const kernel = readKernel(options);
    this.width = kernel.width;
    this.height = kernel.height;
    this.xOrigin = kernel.xOrigin;
    this.yOrigin = kernel.yOrigin;
    this.data = Object.freeze(kernel.data);
    Object.freeze(this);
  }

  getElement(x: number, y: number): number {
    const isInside = Number.isInteger(x) && Number.isInteger(y) && x >= 0 && x < this.width && y >= 0;
    if (isInside && y < this.height) return this.data[y * this.width + x];
    const message = `There is no cell (${x}, ${y}) in a kernel of ${this.width} x ${this.height}`;
    throw new RasterGraphError("OUT_OF_BOUNDS", message);
  }

  /** Turned by 180 degrees, key included. */
  getRotatedKernel(): Kernel {
    return new Kernel(rotateKernel(this));
  }
}

export function rotateKernel({ width, height, xOrigin, yOrigin, data }: KernelData): KernelData {
  return { width, height, xOrigin: width - 1 - xOrigin, yOrigin: height - 1 - yOrigin, data: [...data].reverse() };
}

/** A parameter that takes a Kernel, or the options that would make one. */
export function kernelParameter(help: string): Parameter<KernelOptions, KernelData, true> {
  return param.custom<KernelOptions, KernelData>({
    help,
    kind: "kernel",
    expects: "a Kernel, or { width, height, data, xOrigin?, yOrigin? }",
    capture: (input) => ("data" in Object(input) ? readKernel(input) : undefined),
  });
}
