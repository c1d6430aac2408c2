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
  v128,
  when,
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

/** Where a record's doubles lie. The accumulators take two each. A record with a count of 0 is empty. */
const AT = { count: 0, centre: 1, sums: 2, squares: 4, offsets: 6, mins: 8, maxes: 10 };
const RECORD_LENGTH = 12;

/** Spans, and the record that each is added to. */
export interface RecordedSpans {
  /** Span n runs from `edges[n * step]` to the next entry. */
  readonly edges: Int32Array;
  readonly step: 1 | 2;
  readonly count: number;
  /** Without them, all go to the first. */
  readonly records?: Int32Array;
}

/** Running sums of several groups of samples, in a SIMD scratch memory. */
export class SumRecords {
  readonly #records: Float64Array;
  readonly #routine: Routine;
  #length = 0;

  constructor(
    private readonly scratch: Scratch,
    private readonly type: DataType,
    private readonly wanted: SumsWanted,
    capacity: number,
  ) {
    this.#records = scratch.allocate("float64", capacity * RECORD_LENGTH);
    this.#routine = ROUTINES[Number(wanted.withExtremes)][Number(wanted.withScatter)](type);
  }

  /** `length` records are in use by now. False if a sum has met a NaN or an infinity. */
  add(samples: SampleArray, { edges, step, count, records }: RecordedSpans, length: number): boolean {
    if (length > this.#length) this.#records.fill(0, this.#length * RECORD_LENGTH, length * RECORD_LENGTH);
    this.#length = length;
    return Number.isFinite(
      this.scratch.call(this.#routine, samples, edges, step, count, records ?? edges, records ? -1 : 0, this.#records),
    );
  }

  /** Undefined if the first sample lies too far from the rest to serve as their centre. */
  read(record: number): SpanSums | undefined {
    const { withExtremes, withScatter } = this.wanted;
    const [all, at] = [this.#records, record * RECORD_LENGTH];
    const [count, centre] = [all[at + AT.count], all[at + AT.centre]];
    const sum = all[at + AT.sums] + all[at + AT.sums + 1];
    const min = withExtremes ? Math.min(all[at + AT.mins], all[at + AT.mins + 1]) + 0 : Number.NaN;
    const max = withExtremes ? Math.max(all[at + AT.maxes], all[at + AT.maxes + 1]) + 0 : Number.NaN;
    const totals = { sum, min, max };
    if (!withScatter) return { count, totals };
    // Narrower samples add up exactly when they lie close together, which is when this difference needs every bit.
    const offset = this.type === "float64" ? all[at + AT.offsets] + all[at + AT.offsets + 1] : sum - count * centre;
    const squares = all[at + AT.squares] + all[at + AT.squares + 1];
    const isPrecise = squares <= MOST_CANCELLATION * (squares - (offset * offset) / count);
    return isPrecise ? { count, totals, deviations: { centre, sum: offset, squares } } : undefined;
  }
}

/** Undefined where gathering the values and two passes must do: without SIMD, or where `SumRecords` gives up. */
export function sumSpans(
  scratch: Scratch,
  type: DataType,
  samples: SampleArray,
  spans: Spans,
  wanted: SumsWanted,
): SpanSums | undefined {
  if (!scratch.simd || spans.length === 0) return undefined;
  const sums = new SumRecords(scratch, type, wanted, 1);
  return sums.add(samples, { edges: spans, step: 2, count: spans.length / 2 }, 1) ? sums.read(0) : undefined;
}

/** One figure while a span is read: several chains hide the latency of `combine`. */
interface Accumulator {
  readonly at: number;
  readonly chains: readonly Local[];
  readonly combine: (a: Code, b: Code) => Code;
  /** What a chain starts from. */
  readonly neutral: Code;
  /** What it takes from a pair. `summand` has 0 in a lane where the pair holds only the centre as padding. */
  readonly term: (summand: Code) => Code;
}

const routinesFor = (withExtremes: boolean, withScatter: boolean): ((type: DataType) => Routine) =>
  routinesBy((type: DataType) =>
    defineRoutine({
      name: `span_sums_${type}`,
      parameters: {
        samples: "in",
        edges: "in",
        step: "i32",
        count: "i32",
        numbers: "in",
        numberMask: "i32",
        records: "out",
      },
      result: "f64",
      body: ({ samples, edges, step, count, numbers, numberMask, records }, local) => {
        const [span, record, from, end, lastBlock] = [0, 1, 2, 3, 4].map(() => local("i32"));
        const [centres, pair, overall] = [local("v128"), local("v128"), local("v128")];
        // As many as fit the registers.
        const chains = withExtremes ? [0, 1] : [0, 1, 2, 3];
        const [zeros, gap] = [f64x2.splat(f64.const(0)), f64x2.sub(pair, centres)];
        const accumulator = (at: number, term: Accumulator["term"], extreme?: Accumulator["combine"]): Accumulator => ({
          ...{ at: 8 * at, term, chains: chains.map(() => local("v128")) },
          ...{ combine: extreme ?? f64x2.add, neutral: extreme ? centres : zeros },
        });
        const accumulators = [
          accumulator(AT.sums, (summand) => summand),
          ...(withScatter ? [accumulator(AT.squares, () => f64x2.mul(gap, gap))] : []),
          ...(withScatter && type === "float64" ? [accumulator(AT.offsets, () => gap)] : []),
          ...(withExtremes
            ? [accumulator(AT.mins, () => pair, f64x2.pmin), accumulator(AT.maxes, () => pair, f64x2.pmax)]
            : []),
        ];
        const accumulate = (n: number, summand: Code = pair): Code[] =>
          accumulators.map(({ chains: own, combine, term }) => own[n].set(combine(own[n], term(summand))));
        const bytes = bytesPerSample(type);
        const blockBytes = 2 * chains.length * bytes;
        const pixelsBefore = f64.load(record, 8 * AT.count);
        const openRecord = [
          centres.set(f64x2.splat(f64x2.extract_lane(0, loadPairAsFloat64(type, from)))),
          f64.store(record, f64x2.extract_lane(0, centres), 8 * AT.centre),
          ...accumulators.map(({ at, neutral }) => v128.store(record, neutral, at)),
        ];
        return [
          repeatUpTo(span, count, 1, [
            record.set(i32.and(i32.load(addressOf(numbers, span, "int32")), numberMask)),
            record.set(i32.add(records, i32.mul(record, 8 * RECORD_LENGTH))),
            from.set(addressOf(samples, i32.load(edges), type)),
            end.set(addressOf(samples, i32.load(edges, 4), type)),
            when(f64.eq(pixelsBefore, f64.const(0)), openRecord),
            f64.store(
              record,
              f64.add(pixelsBefore, f64.convert_i32_s(i32.sub(i32.load(edges, 4), i32.load(edges)))),
              8 * AT.count,
            ),
            centres.set(v128.load64_splat(record, 8 * AT.centre)),
            ...accumulators.flatMap(({ chains: own, neutral }) => own.map((chain) => chain.set(neutral))),
            lastBlock.set(i32.sub(end, blockBytes - bytes)),
            repeatUpTo(
              from,
              lastBlock,
              blockBytes,
              chains.flatMap((n) => [pair.set(loadPairAsFloat64(type, from, 2 * n * bytes)), ...accumulate(n)]),
            ),
            repeatUpTo(from, end, bytes, [
              pair.set(f64x2.replace_lane(1, loadPairAsFloat64(type, from), f64x2.extract_lane(0, centres))),
              ...accumulate(0, f64x2.replace_lane(1, pair, f64.const(0))),
            ]),
            ...accumulators.map(({ at, chains: own, combine }) =>
              v128.store(
                record,
                combine(
                  v128.load(record, at),
                  (own as readonly Code[]).reduce((a, b) => combine(a, b)),
                ),
                at,
              ),
            ),
            overall.set(f64x2.add(overall, v128.load(record, 8 * AT.sums))),
            edges.advance(i32.shl(step, 2)),
          ]),
          fold([overall], f64.add),
        ];
      },
    }),
  );

const ROUTINES = [false, true].map((withExtremes) => [
  routinesFor(withExtremes, false),
  routinesFor(withExtremes, true),
]);
