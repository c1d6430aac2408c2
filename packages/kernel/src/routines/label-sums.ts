// Sums by label in one pass over the samples as they lie, with no sorting and no JavaScript for each run.
import { copierOf, STAGED_SAMPLES } from "../copy.js";
import type { DataType, SampleArray } from "../data-type.js";
import type { Scratch } from "../scratch.js";
import {
  block,
  branch,
  branchIf,
  defineRoutine,
  i32,
  loop,
  repeatUpTo,
  returnValue,
  routinesBy,
  when,
} from "../wasm/index.js";
import { addressOf, loadInteger } from "./lanes.js";
import { findRuns } from "./runs.js";
import { type SpanSums, SumRecords, type SumsWanted } from "./span-sums.js";

export interface TypedSamples {
  readonly dataType: DataType;
  readonly samples: SampleArray;
}

const TABLE_BITS = 13;
/** Keeps the hash table half empty. */
const MOST_LABELS = 2 ** (TABLE_BITS - 1);
const TOO_MANY = -1;

/** Gives the samples from `start` on, in the scratch memory, until it is next called. */
function partsOf(
  scratch: Scratch,
  { dataType, samples }: TypedSamples,
): (start: number, length: number) => SampleArray {
  if (scratch.holds(samples)) return (start, length) => samples.subarray(start, start + length);
  const stage = scratch.allocate(dataType, STAGED_SAMPLES);
  const copy = copierOf(samples, stage, STAGED_SAMPLES);
  return (start, length) => {
    copy(start, 0, length);
    return length < STAGED_SAMPLES ? stage.subarray(0, length) : stage;
  };
}

/**
 * For each integer label, in the order in which they are met, the sums of each band under it. Undefined where
 * `sumSpans` would be for any of them, and for more than a few thousand labels.
 */
export function sumByLabel(
  scratch: Scratch,
  labels: TypedSamples,
  bands: readonly TypedSamples[],
  wanted: SumsWanted,
): Map<number, SpanSums[]> | undefined {
  if (!scratch.simd) return undefined;
  const table = scratch.allocate("int32", 2 ** TABLE_BITS).fill(0);
  const found = scratch.allocate(labels.dataType === "uint32" ? "uint32" : "int32", MOST_LABELS);
  const starts = scratch.allocate("int32", STAGED_SAMPLES + 1);
  const records = scratch.allocate("int32", STAGED_SAMPLES);
  const labelsFrom = partsOf(scratch, labels);
  const valuesFrom = bands.map((band) => partsOf(scratch, band));
  const sums = bands.map(({ dataType }) => new SumRecords(scratch, dataType, wanted, MOST_LABELS));
  const numbering = numberingRoutine(labels.dataType);
  let labelCount = 0;
  for (let start = 0; start < labels.samples.length; start += STAGED_SAMPLES) {
    const part = labelsFrom(start, Math.min(STAGED_SAMPLES, labels.samples.length - start));
    const edges = findRuns(scratch, labels.dataType, part, starts);
    const runs = { edges, step: 1, count: edges.length - 1, records } as const;
    labelCount = scratch.call(numbering, part, edges, runs.count, table, found, labelCount, records);
    if (labelCount === TOO_MANY) return undefined;
    for (let band = 0; band < bands.length; band++) {
      if (!sums[band].add(valuesFrom[band](start, part.length), runs, labelCount)) return undefined;
    }
  }
  const byLabel = new Map<number, SpanSums[]>();
  for (let record = 0; record < labelCount; record++) {
    const own = sums.map((band) => band.read(record));
    if (own.includes(undefined)) return undefined;
    byLabel.set(found[record], own as SpanSums[]);
  }
  return byLabel;
}

const GOLDEN_RATIO_BITS = 0x9e3779b1 | 0;

/** Gives each run the position of its label in `found`, which it extends. `table` holds those positions plus 1. */
const numberingRoutine = routinesBy((type: DataType) =>
  defineRoutine({
    name: `number_runs_${type}`,
    parameters: { labels: "in", starts: "in", count: "i32", table: "out", found: "out", known: "i32", numbers: "out" },
    result: "i32",
    body: ({ labels, starts, count, table, found, known, numbers }, local) => {
      const [run, label, slot, number] = [0, 1, 2, 3].map(() => local("i32"));
      const addLabel = [
        when(i32.eq(known, MOST_LABELS), [returnValue(TOO_MANY)]),
        i32.store(addressOf(found, known, "int32"), label),
        known.advance(1),
        i32.store(addressOf(table, slot, "int32"), known),
      ];
      return [
        repeatUpTo(run, count, 1, [
          label.set(loadInteger(type, addressOf(labels, i32.load(addressOf(starts, run, "int32")), type))),
          slot.set(i32.shr_u(i32.mul(label, GOLDEN_RATIO_BITS), 32 - TABLE_BITS)),
          block((matched) => [
            loop((probe) => [
              when(i32.eqz(i32.load(addressOf(table, slot, "int32"))), addLabel),
              number.set(i32.sub(i32.load(addressOf(table, slot, "int32")), 1)),
              branchIf(matched, i32.eq(i32.load(addressOf(found, number, "int32")), label)),
              slot.set(i32.and(i32.add(slot, 1), 2 ** TABLE_BITS - 1)),
              branch(probe),
            ]),
          ]),
          i32.store(addressOf(numbers, run, "int32"), number),
        ]),
        known,
      ];
    },
  }),
);
