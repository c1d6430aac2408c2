// Stockham's radix-4 FFT, which needs no reordering (Van Loan, Computational Frameworks for the FFT, 2.4). Many lines
// are transformed side by side, so every butterfly works on whole vectors. Both back ends round alike.
import {
  addressOf,
  bytesPerSample,
  type Code,
  defineRoutine,
  f32x4,
  f64x2,
  i32,
  type Local,
  newSamples,
  repeatUpTo,
  routinesBy,
  type SampleArray,
  type Scratch,
  v128,
} from "@rastergraph/kernel";

export type FloatType = "float32" | "float64";
export type Floats = SampleArray<FloatType>;

/** Sample `n` of line `lane` is at `n * lanes + lane`. Both counts are powers of two. */
export interface Lines {
  readonly type: FloatType;
  readonly length: number;
  readonly lanes: number;
  readonly re: Floats;
  readonly im: Floats;
}

/** Arrays a multiple of 4 KiB apart would compete for the same few lines of the processor's cache. */
const STAGGER = 144;

export function allocateLines(scratch: Scratch, type: FloatType, length: number, lanes: number, stagger = 0): Lines {
  const [re, im] = [stagger, stagger + STAGGER].map((skip) =>
    scratch.allocate(type, skip + length * lanes).subarray(skip),
  );
  return { type, length, lanes, re, im };
}

const twiddleTables = new Map<string, Floats>();
const LONGEST_KEPT_TABLE = 2 ** 16;

/** The real and imaginary part of exp(-2πik / length), for each k that a butterfly needs. */
function twiddlesFor(type: FloatType, length: number): Floats {
  const key = `${type} ${length}`;
  const kept = twiddleTables.get(key);
  if (kept) return kept;
  const table = newSamples(type, 2 * Math.ceil(0.75 * length));
  for (let k = 0; 2 * k < table.length; k++) {
    table[2 * k] = Math.cos((2 * Math.PI * k) / length);
    table[2 * k + 1] = -Math.sin((2 * Math.PI * k) / length);
  }
  if (length <= LONGEST_KEPT_TABLE) twiddleTables.set(key, table);
  return table;
}

const exact = (value: number): number => value;

/** One pass: `groups` twiddles, each for `span` consecutive samples. */
function radix4(from: Lines, to: Lines, twiddles: Floats, groups: number, span: number): void {
  const round = from.type === "float32" ? Math.fround : exact;
  const { re, im } = from;
  const quarter = groups * span;
  const storeTurned = (at: number, real: number, imaginary: number, twiddle: number): void => {
    to.re[at] = round(real * twiddles[twiddle]) - round(imaginary * twiddles[twiddle + 1]);
    to.im[at] = round(real * twiddles[twiddle + 1]) + round(imaginary * twiddles[twiddle]);
  };
  for (let group = 0; group < groups; group++) {
    const twiddle = (2 * group * span) / from.lanes;
    for (let a = group * span, out = 4 * a; a < (group + 1) * span; a++, out++) {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const evenSumRe = round(re[a] + re[c]);
      const evenSumIm = round(im[a] + im[c]);
      const evenGapRe = round(re[a] - re[c]);
      const evenGapIm = round(im[a] - im[c]);
      const oddSumRe = round(re[b] + re[d]);
      const oddSumIm = round(im[b] + im[d]);
      const oddGapRe = round(re[b] - re[d]);
      const oddGapIm = round(im[b] - im[d]);
      to.re[out] = evenSumRe + oddSumRe;
      to.im[out] = evenSumIm + oddSumIm;
      storeTurned(out + span, round(evenGapRe + oddGapIm), round(evenGapIm - oddGapRe), twiddle);
      storeTurned(out + 2 * span, round(evenSumRe - oddSumRe), round(evenSumIm - oddSumIm), 2 * twiddle);
      storeTurned(out + 3 * span, round(evenGapRe - oddGapIm), round(evenGapIm + oddGapRe), 3 * twiddle);
    }
  }
}

export const shapeOf = (type: FloatType): typeof f32x4 | typeof f64x2 => (type === "float32" ? f32x4 : f64x2);
export const vectorLength = (type: FloatType): number => 16 / bytesPerSample(type);

const radix4Routine = routinesBy((type: FloatType) =>
  defineRoutine({
    name: `fft_radix4_${type}`,
    parameters: {
      fromRe: "in",
      fromIm: "in",
      toRe: "out",
      toIm: "out",
      twiddles: "in",
      twiddleStep: "i32",
      quarterBytes: "i32",
      spanBytes: "i32",
    },
    body: ({ fromRe, fromIm, toRe, toIm, twiddles, twiddleStep, quarterBytes, spanBytes }, local) => {
      const { add, sub, mul } = shapeOf(type);
      const splat = type === "float32" ? v128.load32_splat : v128.load64_splat;
      const [a, end, out, twiddle, at] = Array.from({ length: 5 }, () => local("i32"));
      const pair = (): Local[] => [local("v128"), local("v128")];
      const [evenSum, evenGap, oddSum, oddGap, value, loaded] = Array.from({ length: 6 }, pair);
      const turns = [pair(), pair(), pair()];
      const combine = (first: number, sum: Local[], gap: Local[]): Code[] =>
        [fromRe, fromIm].flatMap((array, part) => [
          at.set(i32.add(i32.add(array, a), i32.mul(quarterBytes, first))),
          loaded[0].set(v128.load(at)),
          loaded[1].set(v128.load(i32.add(at, i32.shl(quarterBytes, 1)))),
          sum[part].set(add(loaded[0], loaded[1])),
          gap[part].set(sub(loaded[0], loaded[1])),
        ]);
      const store = (real: Code, imaginary: Code): Code[] => [
        v128.store(i32.add(toRe, at), real),
        v128.store(i32.add(toIm, at), imaginary),
        at.advance(spanBytes),
      ];
      const storeTurned = (real: Code, imaginary: Code, [cos, sin]: Local[]): Code[] => [
        value[0].set(real),
        value[1].set(imaginary),
        ...store(sub(mul(value[0], cos), mul(value[1], sin)), add(mul(value[0], sin), mul(value[1], cos))),
      ];
      return [
        repeatUpTo(a, quarterBytes, 0, [
          ...turns.flatMap((turn, power) => [
            at.set(addressOf(twiddles, i32.mul(twiddle, power + 1), type)),
            turn[0].set(splat(at)),
            turn[1].set(splat(at, bytesPerSample(type))),
          ]),
          twiddle.advance(twiddleStep),
          out.set(i32.mul(a, 3)),
          end.set(i32.add(a, spanBytes)),
          repeatUpTo(a, end, 16, [
            ...combine(0, evenSum, evenGap),
            ...combine(1, oddSum, oddGap),
            at.set(i32.add(out, a)),
            ...store(add(evenSum[0], oddSum[0]), add(evenSum[1], oddSum[1])),
            ...storeTurned(add(evenGap[0], oddGap[1]), sub(evenGap[1], oddGap[0]), turns[0]),
            ...storeTurned(sub(evenSum[0], oddSum[0]), sub(evenSum[1], oddSum[1]), turns[1]),
            ...storeTurned(sub(evenGap[0], oddGap[1]), add(evenGap[1], oddGap[0]), turns[2]),
          ]),
        ]),
      ];
    },
  }),
);

/** The last pass of an odd power of two, in place. It has no twiddles. */
function radix2(scratch: Scratch, type: FloatType, samples: Floats): void {
  const half = samples.length / 2;
  if (scratch.simd && half >= vectorLength(type)) {
    scratch.call(radix2Routine(type), samples, half * bytesPerSample(type));
    return;
  }
  for (let i = 0; i < half; i++) {
    const first = samples[i];
    samples[i] = first + samples[i + half];
    samples[i + half] = first - samples[i + half];
  }
}

const radix2Routine = routinesBy((type: FloatType) =>
  defineRoutine({
    name: `fft_radix2_${type}`,
    parameters: { samples: "out", halfBytes: "i32" },
    body: ({ samples, halfBytes }, local) => {
      const { add, sub } = shapeOf(type);
      const [end, first, second] = [local("i32"), local("v128"), local("v128")];
      const other = i32.add(samples, halfBytes);
      return [
        end.set(other),
        repeatUpTo(samples, end, 16, [
          first.set(v128.load(samples)),
          second.set(v128.load(other)),
          v128.store(samples, add(first, second)),
          v128.store(other, sub(first, second)),
        ]),
      ];
    },
  }),
);

/** The unscaled transform with a negative exponent. It overwrites `lines`, and may return other arrays. */
export function fft(scratch: Scratch, lines: Lines): Lines {
  const { type, length, lanes } = lines;
  const bytes = bytesPerSample(type);
  const twiddles = scratch.resident(twiddlesFor(type, length));
  let [from, to] = [lines, allocateLines(scratch, type, length, lanes, 2 * STAGGER)];
  let span = lanes;
  for (; 4 * span <= length * lanes; span *= 4) {
    const quarter = (length * lanes) / 4;
    if (!scratch.simd || span < vectorLength(type)) radix4(from, to, twiddles, quarter / span, span);
    else
      scratch.call(
        radix4Routine(type),
        from.re,
        from.im,
        to.re,
        to.im,
        twiddles,
        (2 * span) / lanes,
        quarter * bytes,
        span * bytes,
      );
    [from, to] = [to, from];
  }
  if (span < length * lanes) for (const samples of [from.re, from.im]) radix2(scratch, type, samples);
  return from;
}

const swapParts = (lines: Lines): Lines => ({ ...lines, re: lines.im, im: lines.re });

/** As `fft`, with a positive exponent. */
export function inverseFft(scratch: Scratch, lines: Lines): Lines {
  return swapParts(fft(scratch, swapParts(lines)));
}
