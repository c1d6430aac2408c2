// Moves samples between the order of an image and that of lines side by side.
import {
  bytesPerSample,
  type Code,
  defineRoutine,
  f32,
  f32x4,
  f64,
  f64x2,
  i8x16,
  i32,
  repeatUpTo,
  routinesBy,
  type Scratch,
  v128,
} from "@rastergraph/kernel";
import { allocateLines, type Floats, type FloatType, type Lines, shapeOf, vectorLength } from "./fft.js";

/** Row-major samples whose rows start `stride` apart. */
export interface Matrix {
  readonly samples: Floats;
  readonly stride: number;
}

export function transpose(
  scratch: Scratch,
  type: FloatType,
  from: Matrix,
  to: Matrix,
  rows: number,
  columns: number,
): void {
  const side = vectorLength(type);
  const bytes = bytesPerSample(type);
  const done = scratch.simd && rows % side === 0 ? columns - (columns % side) : 0;
  if (done > 0)
    scratch.call(transposeRoutine(type), from.samples, from.stride * bytes, to.samples, to.stride * bytes, rows, done);
  for (let column = done; column < columns; column++) {
    for (let row = 0; row < rows; row++)
      to.samples[column * to.stride + row] = from.samples[row * from.stride + column];
  }
}

const transposeRoutine = routinesBy((type: FloatType) =>
  defineRoutine({
    name: `transpose_${type}`,
    parameters: { from: "in", fromStride: "i32", to: "out", toStride: "i32", rows: "i32", columns: "i32" },
    body: ({ from, fromStride, to, toStride, rows, columns }, local) => {
      const [side, bytes] = [vectorLength(type), bytesPerSample(type)];
      const [row, column, address] = [local("i32"), local("i32"), local("i32")];
      const block = (): ReturnType<typeof local>[] => Array.from({ length: side }, () => local("v128"));
      /** Alternates the samples of one half of two vectors. */
      const zip = (half: number): number[] =>
        Array.from({ length: 16 }, (_, at) => {
          const lane = Math.floor(at / bytes);
          return 16 * (lane % 2) + 8 * half + bytes * (lane >> 1) + (at % bytes);
        });
      // Zipping the upper rows with the lower ones, once for each doubling of the side, transposes a square.
      const stages = Array.from({ length: Math.log2(side) + 1 }, block);
      const shuffles = stages
        .slice(1)
        .flatMap((next, stage) =>
          next.map(
            (vector, i): Code =>
              vector.set(i8x16.shuffle(stages[stage][i >> 1], stages[stage][(i >> 1) + side / 2], zip(i % 2))),
          ),
        );
      return [
        repeatUpTo(column, columns, side, [
          row.set(0),
          repeatUpTo(row, rows, side, [
            address.set(i32.add(i32.add(from, i32.mul(row, fromStride)), i32.mul(column, bytes))),
            ...stages[0].flatMap((vector) => [vector.set(v128.load(address)), address.advance(fromStride)]),
            ...shuffles,
            address.set(i32.add(i32.add(to, i32.mul(column, toStride)), i32.mul(row, bytes))),
            ...stages[stages.length - 1].flatMap((vector) => [v128.store(address, vector), address.advance(toStride)]),
          ]),
        ]),
      ];
    },
  }),
);

/** Copies a matrix times a factor of its own type. `turns` it by 180°. */
export function copyScaled(
  scratch: Scratch,
  type: FloatType,
  from: Matrix,
  to: Matrix,
  rows: number,
  columns: number,
  factor: number,
  turns: boolean,
): void {
  const [step, first] = turns ? [-1, (rows - 1) * from.stride + columns - 1] : [1, 0];
  // An array outside the scratch memory would be copied in and out for each narrow matrix.
  if (scratch.simd && columns % vectorLength(type) === 0 && to.samples.buffer === from.samples.buffer) {
    const bytes = bytesPerSample(type);
    const start = turns ? (first + 1) * bytes - 16 : 0;
    const routine = copyScaledRoutine(`${type} ${turns ? "turned" : "straight"}`);
    scratch.call(
      routine,
      from.samples,
      start,
      step * from.stride * bytes,
      to.samples,
      to.stride * bytes,
      rows,
      columns * bytes,
      factor,
    );
    return;
  }
  const [source, target] = [from.samples, to.samples];
  for (let row = 0; row < rows; row++) {
    let at = first + step * row * from.stride;
    for (let out = row * to.stride; out < row * to.stride + columns; out++, at += step)
      target[out] = source[at] * factor;
  }
}

const copyScaledRoutine = routinesBy((key: `${FloatType} ${"straight" | "turned"}`) => {
  const [type, turns] = [key.split(" ")[0] as FloatType, key.endsWith("turned")];
  return defineRoutine({
    name: `copy_scaled_${key.replace(" ", "_")}`,
    parameters: {
      from: "in",
      start: "i32",
      fromStride: "i32",
      to: "out",
      toStride: "i32",
      rows: "i32",
      rowBytes: "i32",
      factor: "f64",
    },
    body: ({ from, start, fromStride, to, toStride, rows, rowBytes, factor }, local) => {
      const [row, offset, factors, samples] = [local("i32"), local("i32"), local("v128"), local("v128")];
      const bytes = bytesPerSample(type);
      const backwards = Array.from({ length: 16 }, (_, at) => 16 - bytes * (1 + Math.floor(at / bytes)) + (at % bytes));
      return [
        factors.set(type === "float32" ? f32x4.splat(f32.demote_f64(factor)) : f64x2.splat(factor)),
        from.advance(start),
        repeatUpTo(row, rows, 1, [
          offset.set(0),
          repeatUpTo(offset, rowBytes, 16, [
            samples.set(shapeOf(type).mul(factors, v128.load((turns ? i32.sub : i32.add)(from, offset)))),
            v128.store(i32.add(to, offset), turns ? i8x16.shuffle(samples, samples, backwards) : samples),
          ]),
          from.advance(fromStride),
          to.advance(toStride),
        ]),
      ];
    },
  });
});

/**
 * Two real lines cost one transform, as the real and imaginary part of one line. This parts their spectra, of which
 * the first halves are enough: the real parts' come first among the lanes of the result.
 */
export function separateSpectra(scratch: Scratch, { type, length, lanes, re, im }: Lines): Lines {
  const kept = Math.floor(length / 2) + 1;
  const parted = allocateLines(scratch, type, kept, 2 * lanes);
  if (scratch.simd && lanes >= vectorLength(type)) {
    scratch.call(separateRoutine(type), re, im, parted.re, parted.im, length, lanes * bytesPerSample(type));
    return parted;
  }
  for (let k = 0; k < kept; k++) {
    for (let lane = 0; lane < lanes; lane++) {
      const own = k * lanes + lane;
      const mirrored = ((length - k) % length) * lanes + lane;
      const out = own + k * lanes;
      parted.re[out] = 0.5 * (re[own] + re[mirrored]);
      parted.im[out] = 0.5 * (im[own] - im[mirrored]);
      parted.re[out + lanes] = 0.5 * (im[own] + im[mirrored]);
      parted.im[out + lanes] = 0.5 * (re[mirrored] - re[own]);
    }
  }
  return parted;
}

const separateRoutine = routinesBy((type: FloatType) =>
  defineRoutine({
    name: `separate_spectra_${type}`,
    parameters: { re: "in", im: "in", toRe: "out", toIm: "out", length: "i32", laneBytes: "i32" },
    body: ({ re, im, toRe, toIm, length, laneBytes }, local) => {
      const { add, sub, mul } = shapeOf(type);
      const [k, own, end, mirrored, out] = Array.from({ length: 5 }, () => local("i32"));
      const [half, ownRe, ownIm, mirroredRe, mirroredIm] = Array.from({ length: 5 }, () => local("v128"));
      const storeHalf = (array: Code, offset: Code, value: Code): Code =>
        v128.store(i32.add(array, offset), mul(half, value));
      return [
        half.set(type === "float32" ? f32x4.splat(f32.const(0.5)) : f64x2.splat(f64.const(0.5))),
        repeatUpTo(k, i32.add(i32.shr_u(length, 1), 1), 1, [
          mirrored.set(i32.mul(i32.and(i32.sub(length, k), i32.sub(length, 1)), laneBytes)),
          out.set(i32.shl(own, 1)),
          end.set(i32.add(own, laneBytes)),
          repeatUpTo(own, end, 16, [
            ownRe.set(v128.load(i32.add(re, own))),
            ownIm.set(v128.load(i32.add(im, own))),
            mirroredRe.set(v128.load(i32.add(re, mirrored))),
            mirroredIm.set(v128.load(i32.add(im, mirrored))),
            storeHalf(toRe, out, add(ownRe, mirroredRe)),
            storeHalf(toIm, out, sub(ownIm, mirroredIm)),
            storeHalf(toRe, i32.add(out, laneBytes), add(ownIm, mirroredIm)),
            storeHalf(toIm, i32.add(out, laneBytes), sub(mirroredRe, ownRe)),
            mirrored.advance(16),
            out.advance(16),
          ]),
        ]),
      ];
    },
  }),
);
