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
import type { Spans } from "./spans.js";
import { type Deviations, fold, type Totals } from "./sums.js";

export interface SpanSums {
  readonly count: number;
  readonly totals: Totals;
  /** From the first sample. */
  readonly deviations?: Deviations & { readonly centre: number };
}

/** What to find beside the sum. Extremes that are not wanted come back as NaN. */
export interface SumsWanted {
  readonly withExtremes: boolean;
  readonly withScatter: boolean;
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
  { withExtremes, withScatter }: SumsWanted,
): SpanSums | undefined {
  if (!scratch.simd || spans.length === 0) return undefined;
  const centre = samples[spans[0]];
  const results = scratch.allocate("float64", 5);
  const routine = ROUTINES[Number(withExtremes)][Number(withScatter)](type);
  const count = scratch.call(routine, samples, spans, spans.length, centre, results);
  const sum = results[0];
  if (!Number.isFinite(sum)) return undefined;
  const totals = {
    sum,
    min: withExtremes ? results[1] + 0 : Number.NaN,
    max: withExtremes ? results[2] + 0 : Number.NaN,
  };
  if (!withScatter) return { count, totals };
  // Narrower samples add up exactly when they lie close together, which is when this difference needs every bit.
  const offset = type === "float64" ? results[3] : sum - count * centre;
  const squares = results[4];
  const isPrecise = squares <= MOST_CANCELLATION * (squares - (offset * offset) / count);
  return isPrecise ? { count, totals, deviations: { centre, sum: offset, squares } } : undefined;
}

const routinesFor = (withExtremes: boolean, withScatter: boolean): ((type: DataType) => Routine) =>
  routinesBy((type: DataType) =>
    defineRoutine({
      name: `span_sums_${type}`,
      parameters: { samples: "in", spans: "in", length: "i32", centre: "f64", results: "out" },
      result: "i32",
      body: ({ samples, spans, length, centre, results }, local) => {
        // Several chains of each accumulator hide the latency: as many as fit the registers.
        const chains = withExtremes ? [0, 1] : [0, 1, 2, 3];
        const [index, from, end, lastBlock, spanBytes] = [0, 1, 2, 3, 4].map(() => local("i32"));
        const [centres, pair] = [local("v128"), local("v128")];
        const [sums, mins, maxes, offsets, squares] = [0, 1, 2, 3, 4].map(() => chains.map(() => local("v128")));
        const bytes = bytesPerSample(type);
        const blockBytes = 2 * chains.length * bytes;
        const add = (total: Local, term: Code): Code => total.set(f64x2.add(total, term));
        /** `summand` is the pair, with 0 in a lane that holds only the centre as padding. */
        const accumulate = (n: number, summand: Code = pair): Code[] => [
          add(sums[n], summand),
          ...(withExtremes ? [mins[n].set(f64x2.pmin(mins[n], pair)), maxes[n].set(f64x2.pmax(maxes[n], pair))] : []),
          ...(withScatter ? [pair.set(f64x2.sub(pair, centres)), add(squares[n], f64x2.mul(pair, pair))] : []),
          ...(withScatter && type === "float64" ? [add(offsets[n], pair)] : []),
        ];
        const edgeOfSpan = (offset: number): Code =>
          addressOf(samples, i32.load(addressOf(spans, index, "int32"), offset), type);
        return [
          centres.set(f64x2.splat(centre)),
          ...(withExtremes ? [...mins, ...maxes] : []).map((extreme) => extreme.set(centres)),
          repeatUpTo(index, length, 2, [
            from.set(edgeOfSpan(0)),
            end.set(edgeOfSpan(4)),
            spanBytes.advance(i32.sub(end, from)),
            lastBlock.set(i32.sub(end, blockBytes - bytes)),
            repeatUpTo(
              from,
              lastBlock,
              blockBytes,
              chains.flatMap((n) => [pair.set(loadPairAsFloat64(type, from, 2 * n * bytes)), ...accumulate(n)]),
            ),
            repeatUpTo(from, end, bytes, [
              pair.set(f64x2.replace_lane(1, loadPairAsFloat64(type, from), centre)),
              ...accumulate(0, f64x2.replace_lane(1, pair, f64.const(0))),
            ]),
          ]),
          f64.store(results, fold(sums, f64.add)),
          f64.store(results, fold(mins, f64.min), 8),
          f64.store(results, fold(maxes, f64.max), 16),
          f64.store(results, fold(offsets, f64.add), 24),
          f64.store(results, fold(squares, f64.add), 32),
          i32.shr_u(spanBytes, Math.log2(bytes)),
        ];
      },
    }),
  );

const ROUTINES = [false, true].map((withExtremes) => [
  routinesFor(withExtremes, false),
  routinesFor(withExtremes, true),
]);
