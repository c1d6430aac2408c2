// TIFF's predictors, which turn smooth rows into small differences before they are compressed.
import {
  bytesOf,
  type Code,
  defineRoutine,
  i8x16,
  i16x8,
  i32,
  i32x4,
  keptVectors,
  repeatUpTo,
  routinesBy,
  type SampleArray,
  type Scratch,
  v128,
  viewSamples,
} from "@rastergraph/kernel";

/** Predictor 2: each sample becomes its difference from that of the pixel before. `given` may be spoilt. */
export function takeDifferences(scratch: Scratch, given: SampleArray, rowLength: number, numBands: number): Uint8Array {
  // Differences wrap around, so signs do not matter, and fewer kinds of array keep the loops fast.
  const sampleBytes = given.BYTES_PER_ELEMENT;
  const type = sampleBytes === 1 ? "uint8" : sampleBytes === 2 ? "uint16" : "int32";
  const samples = viewSamples(type, given.buffer, given.byteOffset, given.length);
  if (!scratch.simd) {
    for (let row = 0; row < samples.length; row += rowLength) {
      for (let i = row + rowLength - 1; i >= row + numBands; i--) samples[i] -= samples[i - numBands];
    }
    return bytesOf(samples);
  }
  const differences = scratch.allocate(type, samples.length);
  scratch.call(differencesRoutine(sampleBytes), samples, samples.byteLength, numBands * sampleBytes, differences);
  // The routine runs across the ends of rows, whose first pixels have none before them.
  for (let row = 0; row < samples.length; row += rowLength) {
    for (let i = row; i < row + numBands; i++) differences[i] = samples[i];
  }
  return bytesOf(differences);
}

/**
 * Predictor 3: each row becomes the highest byte of every sample, then the next byte, and so on, as differences. A row
 * holds a multiple of 16 samples.
 */
export function predictFloats(scratch: Scratch, samples: SampleArray, rowLength: number, numBands: number): Uint8Array {
  const [bytes, sampleBytes] = [bytesOf(samples), samples.BYTES_PER_ELEMENT];
  const rowBytes = rowLength * sampleBytes;
  const planes = scratch.allocate("uint8", bytes.length);
  if (scratch.simd) scratch.call(planesRoutine(sampleBytes), bytes, bytes.length, rowLength, planes);
  else {
    for (let row = 0, to = 0; row < bytes.length; row += rowBytes) {
      for (let byte = sampleBytes - 1; byte >= 0; byte--) {
        for (let from = row + byte; from < row + rowBytes; from += sampleBytes) planes[to++] = bytes[from];
      }
    }
  }
  return takeDifferences(scratch, planes, rowBytes, numBands);
}

const differencesRoutine = routinesBy((sampleBytes: number) =>
  defineRoutine({
    name: `differences_${sampleBytes}`,
    parameters: { samples: "in", length: "i32", pixelBytes: "i32", differences: "out" },
    body: ({ samples, length, pixelBytes, differences }, local) => {
      const at = local("i32");
      const lanes = sampleBytes === 1 ? i8x16 : sampleBytes === 2 ? i16x8 : i32x4;
      const [own, before] = [at, i32.sub(at, pixelBytes)].map((offset) => v128.load(i32.add(samples, offset)));
      return [
        at.set(pixelBytes),
        repeatUpTo(at, length, 16, [v128.store(i32.add(differences, at), lanes.sub(own, before))]),
      ];
    },
  }),
);

const planesRoutine = routinesBy((sampleBytes: number) =>
  defineRoutine({
    name: `byte_planes_${sampleBytes}`,
    parameters: { samples: "in", length: "i32", rowLength: "i32", planes: "out" },
    body: ({ samples, length, rowLength, planes }, local) => {
      const [row, column] = [local("i32"), local("i32")];
      const { steps, keep } = keptVectors(local);
      // Parts the even bytes of sixteen samples from the odd ones, until a vector holds one byte of each.
      const split = (vectors: readonly Code[], byteNumbers: readonly number[]): Code[] => {
        if (vectors.length === 1) {
          const plane = i32.mul(rowLength, sampleBytes - 1 - byteNumbers[0]);
          return [v128.store(i32.add(i32.add(planes, row), i32.add(plane, column)), vectors[0])];
        }
        return [0, 1].flatMap((parity) => {
          const picks = Array.from({ length: 16 }, (_, lane) => 2 * lane + parity);
          const halves = vectors.flatMap((vector, n) =>
            n % 2 ? [] : keep(i8x16.shuffle(vector, vectors[n + 1], picks)),
          );
          return split(
            halves,
            byteNumbers.filter((_, n) => n % 2 === parity),
          );
        });
      };
      const byteNumbers = Array.from({ length: sampleBytes }, (_, byte) => byte);
      const start = i32.add(i32.add(samples, row), i32.mul(column, sampleBytes));
      const stores = split(
        byteNumbers.map((n) => keep(v128.load(start, 16 * n))),
        byteNumbers,
      );
      return [
        repeatUpTo(row, length, i32.mul(rowLength, sampleBytes), [
          column.set(0),
          repeatUpTo(column, rowLength, 16, [...steps, ...stores]),
        ]),
      ];
    },
  }),
);
