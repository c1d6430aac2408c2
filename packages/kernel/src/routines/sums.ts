import type { Scratch } from "../scratch.js";
import { type Code, defineRoutine, f64, f64x2, type Local, repeatUpTo, v128 } from "../wasm/index.js";
import { addressOf } from "./lanes.js";

/** Below this length a call into WebAssembly costs more than it saves. */
const SHORTEST_FOR_SIMD = 32;

/** Independent accumulators, which hide the latency of an addition. */
const CHAINS = [0, 1, 2, 3];

function lengthInVectors(scratch: Scratch, values: Float64Array): number {
  return scratch.simd && values.length >= SHORTEST_FOR_SIMD ? values.length & ~7 : 0;
}

export interface Totals {
  /** NaN if any value is. */
  sum: number;
  min: number;
  max: number;
}

export function totalsOf(scratch: Scratch, values: Float64Array): Totals {
  const inVectors = lengthInVectors(scratch, values);
  let sum = 0;
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  if (inVectors > 0) {
    const extremes = scratch.allocate("float64", 2);
    sum = scratch.call(totalsRoutine, values, inVectors, extremes);
    min = extremes[0];
    max = extremes[1];
  }
  for (let i = inVectors; i < values.length; i++) {
    const value = values[i];
    sum += value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  // Adding 0 turns -0 into 0, so the extremes do not depend on which zero came first.
  return { sum, min: min + 0, max: max + 0 };
}

export interface Deviations {
  /** Σ(v − centre) */
  sum: number;
  /** Σ(v − centre)² */
  squares: number;
}

export function deviationsOf(scratch: Scratch, values: Float64Array, centre: number): Deviations {
  const inVectors = lengthInVectors(scratch, values);
  let sum = 0;
  let squares = 0;
  if (inVectors > 0) {
    const plainSum = scratch.allocate("float64", 1);
    squares = scratch.call(deviationsRoutine, values, inVectors, centre, plainSum);
    sum = plainSum[0];
  }
  for (let i = inVectors; i < values.length; i++) {
    const deviation = values[i] - centre;
    sum += deviation;
    squares += deviation * deviation;
  }
  return { sum, squares };
}

export function fold(chains: readonly Local[], combine: (a: Code, b: Code) => Code): Code {
  const lanes = chains.flatMap((chain) => [f64x2.extract_lane(0, chain), f64x2.extract_lane(1, chain)]);
  return lanes.reduce((a, b) => combine(a, b));
}

const totalsRoutine = defineRoutine({
  name: "totals",
  parameters: { values: "in", length: "i32", extremes: "out" },
  result: "f64",
  body: ({ values, length, extremes }, local) => {
    const [end, pair] = [local("i32"), local("v128")];
    const [sums, mins, maxes] = [0, 1, 2].map(() => CHAINS.map(() => local("v128")));
    return [
      end.set(addressOf(values, length, "float64")),
      ...mins.map((min) => min.set(f64x2.splat(f64.const(Number.POSITIVE_INFINITY)))),
      ...maxes.map((max) => max.set(f64x2.splat(f64.const(Number.NEGATIVE_INFINITY)))),
      repeatUpTo(
        values,
        end,
        64,
        CHAINS.flatMap((n) => [
          pair.set(v128.load(values, 16 * n)),
          sums[n].set(f64x2.add(sums[n], pair)),
          mins[n].set(f64x2.pmin(mins[n], pair)),
          maxes[n].set(f64x2.pmax(maxes[n], pair)),
        ]),
      ),
      f64.store(extremes, fold(mins, f64.min)),
      f64.store(extremes, fold(maxes, f64.max), 8),
      fold(sums, f64.add),
    ];
  },
});

const deviationsRoutine = defineRoutine({
  name: "deviations",
  parameters: { values: "in", length: "i32", centre: "f64", plainSum: "out" },
  result: "f64",
  body: ({ values, length, centre, plainSum }, local) => {
    const [end, centres, deviation] = [local("i32"), local("v128"), local("v128")];
    const [sums, squares] = [0, 1].map(() => CHAINS.map(() => local("v128")));
    return [
      end.set(addressOf(values, length, "float64")),
      centres.set(f64x2.splat(centre)),
      repeatUpTo(
        values,
        end,
        64,
        CHAINS.flatMap((n) => [
          deviation.set(f64x2.sub(v128.load(values, 16 * n), centres)),
          sums[n].set(f64x2.add(sums[n], deviation)),
          squares[n].set(f64x2.add(squares[n], f64x2.mul(deviation, deviation))),
        ]),
      ),
      f64.store(plainSum, fold(sums, f64.add)),
      fold(squares, f64.add),
    ];
  },
});
