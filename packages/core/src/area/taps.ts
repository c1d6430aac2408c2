// What all neighbourhood routines share: the cells that they read, and the walk over a band.
import {
  bytesPerSample,
  type Code,
  type DataType,
  f32x4,
  f64x2,
  i8x16,
  i16x8,
  i32,
  i32x4,
  isFloat,
  type Local,
  limitsOf,
  repeatUpTo,
  type SampleArray,
  type Scratch,
  type ValueType,
} from "@rastergraph/kernel";
import { indexIn, type SamplePlane } from "../access/plane.js";
import type { Rectangle } from "../image/rectangle.js";
import type { KernelData } from "./kernel.js";

/** How many pixels an operator reads on each side of the one that it computes. */
export interface Padding {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** One cell of a neighbourhood: where it lies from the pixel being computed, and its value in the kernel. */
export interface Tap {
  readonly dx: number;
  readonly dy: number;
  readonly weight: number;
}

/** Every cell of a kernel as it lies, without turning it. */
export function tapsOf({ width, xOrigin, yOrigin, data }: KernelData): Tap[] {
  return data.map((weight, cell) => ({ dx: (cell % width) - xOrigin, dy: Math.floor(cell / width) - yOrigin, weight }));
}

export function nonZeroTapsOf(kernel: KernelData): Tap[] {
  return tapsOf(kernel).filter(({ weight }) => weight !== 0);
}

export function withWeight(taps: readonly Tap[], weight: number): Tap[] {
  return taps.map((tap) => ({ ...tap, weight }));
}

/** How far a kernel reaches as it lies, zero cells included. */
export function paddingOfKernel({ width, height, xOrigin, yOrigin }: Omit<KernelData, "data">): Padding {
  return { left: xOrigin, right: width - 1 - xOrigin, top: yOrigin, bottom: height - 1 - yOrigin };
}

/** Every cell within a padding, each of one weight. */
export function boxTaps({ left, right, top, bottom }: Padding, weight: number): Tap[] {
  const [width, height] = [left + 1 + right, top + 1 + bottom];
  return tapsOf({ width, height, xOrigin: left, yOrigin: top, data: new Array(width * height).fill(weight) });
}

/** How far taps reach. It is negative on a side that they all lie away from. */
export function paddingOfTaps(taps: readonly Tap[]): Padding {
  const farthest = (distance: (tap: Tap) => number): number =>
    taps.reduce((most, tap) => Math.max(most, distance(tap)), taps.length > 0 ? distance(taps[0]) : 0);
  return {
    left: farthest(({ dx }) => 0 - dx),
    right: farthest(({ dx }) => dx),
    top: farthest(({ dy }) => 0 - dy),
    bottom: farthest(({ dy }) => dy),
  };
}

export function padRectangle({ x, y, width, height }: Rectangle, { left, right, top, bottom }: Padding): Rectangle {
  return { x: x - left, y: y - top, width: left + width + right, height: top + height + bottom };
}

/** The pixels whose whole neighbourhood lies in the bounds, if there are any. */
export function interiorOf(bounds: Rectangle, { left, right, top, bottom }: Padding): Rectangle | undefined {
  const interior = padRectangle(bounds, { left: -left, right: -right, top: -top, bottom: -bottom });
  return interior.width > 0 && interior.height > 0 ? interior : undefined;
}

/** For each tap, the index in `source` of what it reads for the first pixel of `rect`. */
export function tapIndices(scratch: Scratch, source: Rectangle, rect: Rectangle, taps: readonly Tap[]): Int32Array {
  const indices = scratch.allocate("int32", taps.length);
  taps.forEach(({ dx, dy }, tap) => {
    indices[tap] = indexIn(source, { x: rect.x + dx, y: rect.y + dy });
  });
  return indices;
}

/** Runs passes one after the other, each over just what the later ones read. */
export function runPasses<Pass extends { readonly taps: readonly Tap[] }, T extends DataType>(
  source: SamplePlane<T>,
  rect: Rectangle,
  passes: readonly Pass[],
  run: (pass: Pass, source: SamplePlane<T>, rect: Rectangle) => SamplePlane<T>,
): SamplePlane<T> {
  const last = passes[passes.length - 1];
  if (passes.length === 1) return run(last, source, rect);
  return run(last, runPasses(source, padRectangle(rect, paddingOfTaps(last.taps)), passes.slice(0, -1), run), rect);
}

/** The first parameters of a routine that `sweepRows` drives. `sweepArguments` gives their values. */
export const SWEEP_PARAMETERS = {
  source: "in",
  stride: "i32",
  target: "out",
  width: "i32",
  height: "i32",
  indices: "in",
  count: "i32",
} as const;

export function sweepArguments(
  source: SamplePlane,
  target: SamplePlane,
  indices: Int32Array,
): (number | SampleArray)[] {
  const { width, height } = target.rect;
  return [source.samples, source.rect.width, target.samples, width, height, indices, indices.length];
}

export interface SweepPosition {
  /** The address of what a tap reads for the block's first pixel. `entry` is the tap's address in `indices`. */
  addressOfTap(entry: Code): Code;
  /** The address of the block in the target. */
  readonly to: Code;
}

/**
 * Runs `block` along every row, `vectors` at a time. What spills past a row is overwritten by the next one, or lands
 * in the slack, so there may be at most eight.
 */
export function sweepRows(
  type: DataType,
  vectors: number,
  { source, stride, target, width, height }: Record<keyof typeof SWEEP_PARAMETERS, Local>,
  local: (type: ValueType) => Local,
  block: (position: SweepPosition) => readonly Code[],
): Code[] {
  const [row, byte, from] = [local("i32"), local("i32"), local("i32")];
  const inBytes = (count: Code): Code => i32.shl(count, Math.log2(bytesPerSample(type)));
  const addressOfTap = (entry: Code): Code => i32.add(from, inBytes(i32.load(entry)));
  return [
    repeatUpTo(row, height, 1, [
      byte.set(0),
      repeatUpTo(byte, inBytes(width), 16 * vectors, [
        from.set(i32.add(source, byte)),
        ...block({ addressOfTap, to: i32.add(target, byte) }),
      ]),
      source.advance(inBytes(stride)),
      target.advance(inBytes(width)),
    ]),
  ];
}

type Binary = (a: Code, b: Code) => Code;

/** Lane by lane in a type's own width. `min` and `max` keep their first operand against a tie or NaN. */
export function lanewise(type: DataType): { readonly min: Binary; readonly max: Binary; readonly add: Binary } {
  if (isFloat(type)) {
    const { pmin, pmax, add } = type === "float32" ? f32x4 : f64x2;
    return { min: pmin, max: pmax, add };
  }
  const { min_s, min_u, max_s, max_u, add } = [i8x16, i16x8, i32x4][Math.log2(bytesPerSample(type))];
  return limitsOf(type)[0] < 0 ? { min: min_s, max: max_s, add } : { min: min_u, max: max_u, add };
}
