// Weighted sums over a neighbourhood, in float64. Both back ends add in the order of the taps, so their bits agree.
import {
  accessPlane,
  allocatePlane,
  boxTaps,
  type Padding,
  type Rectangle,
  runPasses,
  type SamplePlane,
  SWEEP_PARAMETERS,
  sweepArguments,
  sweepRows,
  type Tap,
  tapIndices,
} from "@rastergraph/core";
import { addressOf, defineRoutine, f64, f64x2, repeatUpTo, type Scratch, v128, when } from "@rastergraph/kernel";

interface SumPass {
  readonly taps: readonly Tap[];
  /** Dividing last keeps a sum exact that a reciprocal in the weights would not, so halves still round up. */
  readonly divisor: number;
}

/** What a second pass costs, counted in taps. */
const TAPS_IN_A_PASS = 2;

/** How far rounding may have moved a weight from the product of its row's and its column's, relative to itself. */
function precisionOf(weights: readonly number[]): number {
  const isSingle = weights.every((weight) => Math.fround(weight) === weight) && !weights.every(Number.isInteger);
  return isSingle ? 2 ** -22 : 2 ** -48;
}

/** A row and then a column, if the taps are their product and that is cheaper. */
function separate(taps: readonly Tap[]): SumPass[] | undefined {
  const pivot = taps.reduce((a, b) => (Math.abs(b.weight) > Math.abs(a.weight) ? b : a), taps[0]);
  const row = taps.filter(({ dy }) => dy === pivot.dy).map((tap) => ({ ...tap, dy: 0 }));
  const column = taps.filter(({ dx }) => dx === pivot.dx).map((tap) => ({ ...tap, dx: 0 }));
  if (row.length * column.length !== taps.length || row.length + column.length + TAPS_IN_A_PASS >= taps.length) {
    return undefined;
  }
  const inRow = new Map(row.map(({ dx, weight }) => [dx, weight]));
  const inColumn = new Map(column.map(({ dy, weight }) => [dy, weight / pivot.weight]));
  const precision = precisionOf(taps.map(({ weight }) => weight));
  const isProduct = ({ dx, dy, weight }: Tap): boolean =>
    Math.abs((inRow.get(dx) ?? 0) * (inColumn.get(dy) ?? 0) - weight) <= precision * Math.abs(weight);
  if (!taps.every(isProduct)) return undefined;
  // The pivot is in both passes. Scaling by a power of two is exact, and keeps its square from overflowing.
  const unit = 2 ** Math.floor(Math.log2(Math.abs(pivot.weight)));
  return [
    { taps: row, divisor: 1 },
    { taps: column.map((tap) => ({ ...tap, weight: tap.weight / unit })), divisor: pivot.weight / unit },
  ];
}

/** A NaN under any tap gives NaN. */
export class SumFilter {
  private constructor(readonly passes: readonly SumPass[]) {}

  /** The taps are in distinct places, and no weight is 0. */
  static of(taps: readonly Tap[]): SumFilter {
    return new SumFilter(separate(taps) ?? [{ taps, divisor: 1 }]);
  }

  static meanOfBox({ left, right, top, bottom }: Padding): SumFilter {
    const row = boxTaps({ left, right, top: 0, bottom: 0 }, 1);
    const column = boxTaps({ left: 0, right: 0, top, bottom }, 1);
    return new SumFilter([
      { taps: row, divisor: 1 },
      { taps: column, divisor: row.length * column.length },
    ]);
  }

  /** `source` covers all that the taps reach from `rect`. */
  apply(scratch: Scratch, source: SamplePlane, rect: Rectangle): SamplePlane<"float64"> {
    return runPasses(accessPlane(scratch, source, "float64"), rect, this.passes, ({ taps, divisor }, from, part) => {
      const target = allocatePlane(scratch, part, "float64");
      const indices = tapIndices(scratch, from.rect, part, taps);
      const weights = scratch.allocate("float64", taps.length);
      for (const [tap, { weight }] of taps.entries()) weights[tap] = weight;
      if (scratch.simd) scratch.call(SUMS, ...sweepArguments(from, target, indices), weights, divisor);
      else sumOneByOne(from, target, indices, weights, divisor);
      return target;
    });
  }
}

function sumOneByOne(
  { samples, rect: { width: stride } }: SamplePlane<"float64">,
  { samples: results, rect: { width, height } }: SamplePlane<"float64">,
  indices: Int32Array,
  weights: Float64Array,
  divisor: number,
): void {
  for (let row = 0, to = 0; row < height; row++) {
    for (let from = row * stride, end = from + width; from < end; from++) {
      let sum = 0;
      for (let tap = 0; tap < indices.length; tap++) sum += samples[from + indices[tap]] * weights[tap];
      results[to++] = Number.isNaN(sum) ? Number.NaN : sum / divisor;
    }
  }
}

const VECTORS = 8;

const SUMS = defineRoutine({
  name: "weighted_sums",
  parameters: { ...SWEEP_PARAMETERS, weights: "in", divisor: "f64" },
  body: (parameters, local) => {
    const { indices, count, weights, divisor } = parameters;
    const [tap, at, weight] = [local("i32"), local("i32"), local("v128")];
    const sums = Array.from({ length: VECTORS }, () => local("v128"));
    // Processors differ in the bits of the NaN that they make.
    const nan = v128.const(new Float64Array(2).fill(Number.NaN));
    return sweepRows("float64", VECTORS, parameters, local, ({ addressOfTap, to }) => [
      ...sums.map((sum) => sum.set(v128.const(new Float64Array(2)))),
      tap.set(0),
      repeatUpTo(tap, count, 1, [
        at.set(addressOfTap(addressOf(indices, tap, "int32"))),
        weight.set(v128.load64_splat(addressOf(weights, tap, "float64"))),
        ...sums.map((sum, n) => sum.set(f64x2.add(sum, f64x2.mul(v128.load(at, 16 * n), weight)))),
      ]),
      when(
        f64.ne(divisor, f64.const(1)),
        sums.map((sum) => sum.set(f64x2.div(sum, f64x2.splat(divisor)))),
      ),
      ...sums.map((sum, n) => v128.store(to, v128.bitselect(sum, nan, f64x2.eq(sum, sum)), 16 * n)),
    ]);
  },
});
