import { type ParameterValues, param, type Rectangle } from "@rastergraph/core";
import { Given, type Program } from "../compile/program.js";
import type { Window } from "./window.js";

/** The processing area, its steps, and how many positions it has. */
export interface World extends Rectangle {
  readonly xres: number;
  readonly yres: number;
  readonly size: number;
}

export const SETTINGS = {
  maxIterations: param
    .integer("The most passes that all loops together may make at one position. Negative for no limit")
    .default(1_000_000),
  seed: param.integer("With the position, it decides what rand and randInt give").default(0),
};

export type Settings = ParameterValues<typeof SETTINGS>;

/** A block runs at each of `xs` for each of `ys`. Both ascend. */
export interface Positions {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
}

/** All that a block works on. */
export interface Frame extends Positions {
  /** The image-scope variables keep their values here from one run to the next. */
  readonly registers: Float64Array;
  /** One for each of the program's ports. */
  readonly sources: readonly Window[];
  readonly destinations: readonly Window[];
}

export function pixelWorld({ x, y, width, height }: Rectangle): World {
  return { x, y, width, height, xres: 1, yres: 1, size: width * height };
}

export function pixelPositions({ x, y, width, height }: Rectangle): Positions {
  const axis = (first: number, length: number): Float64Array => new Float64Array(length).map((_, i) => first + i);
  return { xs: axis(x, width), ys: axis(y, height) };
}

/** The init block has no position. It runs once, as if at this one. */
export const NO_POSITION: Positions = { xs: Float64Array.of(0), ys: Float64Array.of(0) };

/** The constants in place, and everything else NaN. */
export function newRegisters(program: Program): Float64Array {
  const registers = new Float64Array(program.registerCount).fill(Number.NaN);
  for (const [register, value] of program.constants) registers[register] = value;
  return registers;
}

export function fillGivenRegisters(
  program: Program,
  registers: Float64Array,
  world: World,
  { maxIterations, seed }: Settings,
  bandCountOf: (source: string) => number,
): void {
  registers[Given.MinX] = world.x;
  registers[Given.MinY] = world.y;
  registers[Given.Width] = world.width;
  registers[Given.Height] = world.height;
  registers[Given.XRes] = world.xres;
  registers[Given.YRes] = world.yres;
  registers[Given.Size] = world.size;
  registers[Given.MaxPasses] = maxIterations < 0 ? Number.POSITIVE_INFINITY : maxIterations;
  registers[Given.Seed] = seed;
  for (const [source, register] of program.bandCounts) registers[register] = bandCountOf(source);
}

/** The first, middle and last position along each axis, which is enough to work out a reach from. */
export function landmarksOf({ x, y, width, height }: Rectangle): Positions {
  const axis = (first: number, length: number): Float64Array =>
    Float64Array.of(first, first + (length >> 1), first + length - 1);
  return { xs: axis(x, width), ys: axis(y, height) };
}
