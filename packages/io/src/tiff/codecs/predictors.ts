import { type Scratch, viewSamples } from "@rastergraph/kernel";
import { interleaveRoutine, runningSumRoutine, WIDEST_PIXEL } from "./predictors-simd.js";

export interface RowShape {
  readonly rowBytes: number;
  readonly sampleBytes: number;
  readonly samplesPerPixel: number;
}

/** Predictor 2: each sample is stored as its difference from the pixel before. Takes and gives little-endian bytes. */
export function undoDifferences(bytes: Uint8Array, shape: RowShape, scratch: Scratch): Uint8Array {
  const { rowBytes, sampleBytes, samplesPerPixel } = shape;
  const sums = scratch.allocate("uint8", bytes.length);
  if (scratch.simd && sampleBytes * samplesPerPixel <= WIDEST_PIXEL) {
    scratch.call(runningSumRoutine(sampleBytes, samplesPerPixel), bytes, bytes.length, rowBytes, sums);
    return sums;
  }
  sums.set(bytes);
  const rowLength = rowBytes / sampleBytes;
  const length = bytes.length / sampleBytes;
  if (sampleBytes === 8) {
    const samples = new BigUint64Array(sums.buffer, sums.byteOffset, length);
    for (let i = 0; i < length; i++) if (i % rowLength >= samplesPerPixel) samples[i] += samples[i - samplesPerPixel];
    return sums;
  }
  const type = sampleBytes === 1 ? "uint8" : sampleBytes === 2 ? "uint16" : "int32";
  const samples = viewSamples(type, sums.buffer, sums.byteOffset, length);
  for (let row = 0; row < length; row += rowLength) {
    for (let i = row + samplesPerPixel; i < row + rowLength; i++) samples[i] += samples[i - samplesPerPixel];
  }
  return sums;
}

/**
 * Predictor 3: a row is stored as the most significant byte of every sample, then the next byte, and so on, all as
 * differences. That is so in either byte order. Gives little-endian bytes.
 */
export function undoFloatPrediction(bytes: Uint8Array, shape: RowShape, scratch: Scratch): Uint8Array {
  const { rowBytes, sampleBytes } = shape;
  const planes = undoDifferences(bytes, { ...shape, sampleBytes: 1 }, scratch);
  const samples = scratch.allocate("uint8", bytes.length);
  const planeBytes = rowBytes / sampleBytes;
  if (scratch.simd && sampleBytes !== 3) {
    scratch.call(interleaveRoutine(sampleBytes), planes, planes.length, planeBytes, samples);
    return samples;
  }
  for (let row = 0, from = 0; row < bytes.length; row += rowBytes) {
    for (let byte = sampleBytes - 1; byte >= 0; byte--) {
      for (let to = row + byte; to < row + rowBytes; to += sampleBytes) samples[to] = planes[from++];
    }
  }
  return samples;
}
