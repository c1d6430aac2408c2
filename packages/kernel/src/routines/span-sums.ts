// Sums straight from the samples under spans, in one pass, for when nobody needs the values themselves.
import { bytesPerSample, type DataType, type SampleArray } from "../data-type.js";
import type { Scratch } from "../scratch.js";
import {
  type Code,
  defineRoutine,
  f64,
  f64x2,
  i32,
  type Local,
  type Routine,
  repeatUpTo,
  routinesBy,
} from "../wasm/index.js";
import { addressOf, loadPairAsFloat64 } from "./lanes.js";
import { countPixels, type Spans } from "./spans.js";
import { type Deviations, fold, type Totals } from "./sums.js";

export interface SpanSums {
  readonly count: number;
  readonly totals: Totals;
  /** From the first sample. */
  readonly deviations?: Deviations & { readonly centre: number };
}

/** Subtracting the mean's share from the squares may cost this factor of their precision, and no more. */
const MOST_CANCELLATION = 64;

/**
 * Undefined where gathering the values and two passes must do: without SIMD, with a NaN or an infinity, or when the
 * first sample lies too far from the rest to serve as their centre.
 */
export function sumSpans(
  scratch: Scratch,
  type: DataType,
  samples: SampleArray,
  spans: Spans,
  withDeviations: boolean,
): SpanSums | undefined {
  if (!scratch.simd || spans.length === 0) return undefined;
  const [count, centre] = [countPixels(spans), samples[spans[0]]];
  const results = scratch.allocate("float64", 4);
  const routine = (withDeviations ? deviationsRoutine : totalsRoutine)(type);
  const sum = scratch.call(routine, samples, spans, spans.length, centre, results);
  if (!Number.isFinite(sum)) return undefined;
  const totals = { sum, min: results[0] + 0, max: results[1] + 0 };
  if (!withDeviations) return { count, totals };
  const [offset, squares] = [results[2], results[3]];
  const isPrecise = squares <= MOST_CANCELLATION * (squares - (offset * offset) / count);
  return isPrecise ? { count, totals, deviations: { centre, sum: offset, squares } } : undefined;
}

/** Two chains of each accumulator hide the latency, and still fit the registers. */
const CHAINS = [0, 1];

const routinesFor = (withDeviations: boolean): ((type: DataType) => Routine) =>
  routinesBy((type: DataType) =>
    defineRoutine({
      name: `span_sums_${type}`,
      parameters: { samples: "in", spans: "in", length: "i32", centre: "f64", results: "out" },
      result: "f64",
      body: ({ samples, spans, length, centre, results }, local) => {
        const [index, from, end, lastFour] = [local("i32"), local("i32"), local("i32"), local("i32")];
        const [centres, pair] = [local("v128"), local("v128")];
        const [sums, mins, maxes, offsets, squares] = [0, 1, 2, 3, 4].map(() => CHAINS.map(() => local("v128")));
        const bytes = bytesPerSample(type);
        const add = (total: Local, term: Code): Code => total.set(f64x2.add(total, term));
        /** `summand` is the pair, with 0 in a lane that holds only the centre as padding. */
        const accumulate = (n: number, summand: Code = pair): Code[] => [
          add(sums[n], summand),
          mins[n].set(f64x2.pmin(mins[n], pair)),
          maxes[n].set(f64x2.pmax(maxes[n], pair)),
          ...(withDeviations
            ? [pair.set(f64x2.sub(pair, centres)), add(offsets[n], pair), add(squares[n], f64x2.mul(pair, pair))]
            : []),
        ];
        const edgeOfSpan = (offset: number): Code =>
          addressOf(samples, i32.load(addressOf(spans, index, "int32"), offset), type);
        return [
          centres.set(f64x2.splat(centre)),
          ...[...mins, ...maxes].map((extreme) => extreme.set(centres)),
          repeatUpTo(index, length, 2, [
            from.set(edgeOfSpan(0)),
            end.set(edgeOfSpan(4)),
            lastFour.set(i32.sub(end, 3 * bytes)),
            repeatUpTo(
              from,
              lastFour,
              4 * bytes,
              CHAINS.flatMap((n) => [pair.set(loadPairAsFloat64(type, from, 2 * n * bytes)), ...accumulate(n)]),
            ),
            repeatUpTo(from, end, bytes, [
              pair.set(f64x2.replace_lane(1, loadPairAsFloat64(type, from), centre)),
              ...accumulate(0, f64x2.replace_lane(1, pair, f64.const(0))),
            ]),
          ]),
          f64.store(results, fold(mins, f64.min)),
          f64.store(results, fold(maxes, f64.max), 8),
          f64.store(results, fold(offsets, f64.add), 16),
          f64.store(results, fold(squares, f64.add), 24),
          fold(sums, f64.add),
        ];
      },
    }),
  );

const totalsRoutine = routinesFor(false);
const deviationsRoutine = routinesFor(true);
