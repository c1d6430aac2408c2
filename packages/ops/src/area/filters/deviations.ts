// Squared distances from each neighbourhood's own mean. Sums of squares would lose a small variance to a large mean.
import {
  accessPlane,
  allocatePlane,
  type SamplePlane,
  SWEEP_PARAMETERS,
  sweepArguments,
  sweepRows,
  type Tap,
  tapIndices,
} from "@rastergraph/core";
import { addressOf, defineRoutine, f64x2, i32, repeatUpTo, type Scratch, v128 } from "@rastergraph/kernel";

/** Over the rectangle of `means`. NaN samples are passed over. */
export function sumSquaredDeviations(
  scratch: Scratch,
  given: SamplePlane,
  taps: readonly Tap[],
  means: SamplePlane<"float64">,
): SamplePlane<"float64"> {
  const source = accessPlane(scratch, given, "float64");
  const target = allocatePlane(scratch, means.rect, "float64");
  const indices = tapIndices(scratch, source.rect, means.rect, taps);
  if (scratch.simd) scratch.call(DEVIATIONS, ...sweepArguments(source, target, indices), means.samples);
  else deviationsOneByOne(source, target, indices, means.samples);
  return target;
}

function deviationsOneByOne(
  { samples, rect: { width: stride } }: SamplePlane<"float64">,
  { samples: results, rect: { width, height } }: SamplePlane<"float64">,
  indices: Int32Array,
  means: Float64Array,
): void {
  for (let row = 0, to = 0; row < height; row++) {
    for (let from = row * stride, end = from + width; from < end; from++, to++) {
      let sum = 0;
      for (let tap = 0; tap < indices.length; tap++) {
        const deviation = samples[from + indices[tap]] - means[to];
        if (!Number.isNaN(deviation)) sum += deviation * deviation;
      }
      results[to] = sum;
    }
  }
}

/** With a mean and a sum for each, as many as fit the processor's sixteen registers. */
const VECTORS = 6;

const DEVIATIONS = defineRoutine({
  name: "squared_deviations",
  parameters: { ...SWEEP_PARAMETERS, means: "in" },
  body: (parameters, local) => {
    const { indices, count, target, means } = parameters;
    const [tap, at, toMeans, deviation, zero] = (["i32", "i32", "i32", "v128", "v128"] as const).map(local);
    const lanes = Array.from({ length: VECTORS }, () => ({ mean: local("v128"), sum: local("v128") }));
    return [
      toMeans.set(i32.sub(means, target)),
      ...sweepRows("float64", VECTORS, parameters, local, ({ addressOfTap, to }) => [
        ...lanes.flatMap(({ mean, sum }, n) => [mean.set(v128.load(i32.add(to, toMeans), 16 * n)), sum.set(zero)]),
        tap.set(0),
        repeatUpTo(tap, count, 1, [
          at.set(addressOfTap(addressOf(indices, tap, "int32"))),
          ...lanes.flatMap(({ mean, sum }, n) => [
            deviation.set(f64x2.sub(v128.load(at, 16 * n), mean)),
            // Against NaN, pmax keeps the zero.
            sum.set(f64x2.add(sum, f64x2.pmax(zero, f64x2.mul(deviation, deviation)))),
          ]),
        ]),
        ...lanes.map(({ sum }, n) => v128.store(to, sum, 16 * n)),
      ]),
    ];
  },
});
