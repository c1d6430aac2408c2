// Both routines write to a second array, in whole vectors: what spills past a row is overwritten by the next row.
import {
  type Code,
  defineRoutine,
  i8x16,
  i16x8,
  i32,
  i32x4,
  i64x2,
  keptVectors,
  type Routine,
  repeatUpTo,
  routinesBy,
  v128,
} from "@rastergraph/kernel";

/** In bytes. */
export const WIDEST_PIXEL = 16;

const picks = (pick: (byte: number) => number): number[] => Array.from({ length: 16 }, (_, byte) => pick(byte));

const runningSums = routinesBy((key: string) => {
  const [sampleBytes, samplesPerPixel] = key.split("x").map(Number);
  const pixelBytes = sampleBytes * samplesPerPixel;
  const { add } = [i8x16, i16x8, i32x4, i64x2][Math.log2(sampleBytes)];
  return defineRoutine({
    name: `running_sum_${key}`,
    parameters: { differences: "in", length: "i32", rowBytes: "i32", sums: "out" },
    body: ({ differences, length, rowBytes, sums }, local) => {
      const [row, position] = [local("i32"), local("i32")];
      const [vector, previous, zero] = [local("v128"), local("v128"), local("v128")];
      // Adding the vector shifted by one pixel, then two, then four gives the running sum within it.
      const sumWithin: Code[] = [];
      for (let shift = pixelBytes; shift < 16; shift *= 2) {
        sumWithin.push(
          vector.set(
            add(
              vector,
              i8x16.shuffle(
                zero,
                vector,
                picks((byte) => 16 + byte - shift),
              ),
            ),
          ),
        );
      }
      const lastPixel = i8x16.shuffle(
        previous,
        previous,
        picks((byte) => 16 - pixelBytes + (byte % pixelBytes)),
      );
      return [
        repeatUpTo(row, length, rowBytes, [
          position.set(row),
          previous.set(zero),
          repeatUpTo(position, i32.add(row, rowBytes), 16, [
            vector.set(v128.load(i32.add(differences, position))),
            ...sumWithin,
            previous.set(add(vector, lastPixel)),
            v128.store(i32.add(sums, position), previous),
          ]),
        ]),
      ];
    },
  });
});

export function runningSumRoutine(sampleBytes: number, samplesPerPixel: number): Routine {
  return runningSums(`${sampleBytes}x${samplesPerPixel}`);
}

/** Takes units of so many bytes from two vectors in turn, from their lower or upper halves. */
function zip(first: Code, second: Code, unit: number, half: number): Code {
  const pick = (byte: number): number => {
    const index = Math.floor(byte / unit);
    return 16 * (index % 2) + 8 * half + unit * (index >> 1) + (byte % unit);
  };
  return i8x16.shuffle(first, second, picks(pick));
}

export const interleaveRoutine = routinesBy((sampleBytes: number) =>
  defineRoutine({
    name: `interleave_${sampleBytes}`,
    parameters: { planes: "in", length: "i32", planeBytes: "i32", samples: "out" },
    body: ({ planes, length, planeBytes, samples }, local) => {
      const [row, column] = [local("i32"), local("i32")];
      const { steps, keep } = keptVectors(local);
      // Sixteen samples, of which the given planes hold some bytes, least significant first.
      const join = (planeNumbers: number[]): Code[] => {
        const unit = planeNumbers.length / 2;
        if (unit < 1) {
          const start = i32.add(i32.add(planes, row), i32.mul(planeBytes, planeNumbers[0]));
          return [keep(v128.load(i32.add(start, column)))];
        }
        const [low, high] = [join(planeNumbers.slice(0, unit)), join(planeNumbers.slice(unit))];
        return low.flatMap((vector, n) => [0, 1].map((half) => keep(zip(vector, high[n], unit, half))));
      };
      const joined = join(Array.from({ length: sampleBytes }, (_, byte) => sampleBytes - 1 - byte));
      const target = i32.add(i32.add(samples, row), i32.mul(column, sampleBytes));
      return [
        repeatUpTo(row, length, i32.mul(planeBytes, sampleBytes), [
          column.set(0),
          repeatUpTo(column, planeBytes, 16, [
            ...steps,
            ...joined.map((vector, n) => v128.store(target, vector, 16 * n)),
          ]),
        ]),
      ];
    },
  }),
);
