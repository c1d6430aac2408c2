// The largest or smallest of sample + weight over a neighbourhood, in the samples' own type.
import {
  bytesPerSample,
  type Code,
  type DataType,
  defineRoutine,
  i32,
  isFloat,
  type Local,
  limitsOf,
  repeatUpTo,
  routinesBy,
  type Scratch,
  toSample,
  v128,
} from "@rastergraph/kernel";
import { allocatePlane, type SamplePlane } from "../access/plane.js";
import type { Rectangle } from "../image/rectangle.js";
import {
  lanewise,
  paddingOfTaps,
  runPasses,
  SWEEP_PARAMETERS,
  sweepArguments,
  sweepRows,
  type Tap,
  tapIndices,
} from "./taps.js";

export type Extreme = "min" | "max";

/** Taps in groups of equal weight. Adding keeps order, so a group's weight is added once, to its extreme. */
interface ExtremePass {
  readonly taps: readonly Tap[];
  readonly weights: readonly number[];
  /** Where each group ends in `taps`. */
  readonly ends: readonly number[];
}

function toPass(given: readonly Tap[]): ExtremePass {
  const taps = [...given].sort((a, b) => a.weight - b.weight);
  const ends = taps.flatMap(({ weight }, tap) => (taps[tap + 1]?.weight === weight ? [] : [tap + 1]));
  return { taps, ends, weights: ends.map((end) => taps[end - 1].weight) };
}

const MOST_TAPS_ALONG_A_LINE = 5;

/** Offsets for passes that together span `length` cells. Each joins several spans of the one before. */
function passesAlongLine(first: number, length: number): number[][] {
  const passes: number[][] = [];
  for (let span = 1; span < length || passes.length === 0; span *= MOST_TAPS_ALONG_A_LINE) {
    const count = Math.min(MOST_TAPS_ALONG_A_LINE, Math.ceil(length / span));
    const start = span === 1 ? first : 0;
    passes.push(Array.from({ length: count }, (_, tap) => start + Math.min(tap * span, length - span)));
  }
  return passes;
}

/** A flat rectangle is taken along its rows and then its columns, at a cost that grows as the log of its sides. */
function planPasses(taps: readonly Tap[]): ExtremePass[] {
  const { left, right, top, bottom } = paddingOfTaps(taps);
  const [width, height] = [left + 1 + right, top + 1 + bottom];
  const isFlatBox = taps.length === width * height && taps.every(({ weight }) => weight === taps[0].weight);
  if (!isFlatBox || taps.length <= MOST_TAPS_ALONG_A_LINE) return [toPass(taps)];
  const lines = [
    ...passesAlongLine(-left, width).map((line) => line.map((dx) => ({ dx, dy: 0 }))),
    ...passesAlongLine(-top, height).map((line) => line.map((dy) => ({ dx: 0, dy }))),
  ];
  const weightOf = (pass: number): number => (pass === lines.length - 1 ? taps[0].weight : 0);
  return lines.map((line, pass) => toPass(line.map((cell) => ({ ...cell, weight: weightOf(pass) }))));
}

/** The value that loses against every sample. */
function neutralSample(extreme: Extreme, type: DataType): number {
  const [least, most] = isFloat(type) ? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY] : limitsOf(type);
  return extreme === "max" ? least : most;
}

/** NaN samples are passed over. Integer sums saturate. Weights must be whole for integers, and exact in float32 for it. */
export class ExtremeFilter {
  readonly #passes: readonly ExtremePass[];

  constructor(
    private readonly extreme: Extreme,
    taps: readonly Tap[],
  ) {
    this.#passes = planPasses(taps);
  }

  /** `source` covers all that the taps reach from `rect`. */
  apply<T extends DataType>(scratch: Scratch, source: SamplePlane<T>, rect: Rectangle): SamplePlane<T> {
    return runPasses(source, rect, this.#passes, (pass, from, part) => {
      const target = allocatePlane(scratch, part, from.dataType);
      const indices = tapIndices(scratch, from.rect, part, pass.taps);
      if (scratch.simd) extremesInVectors(scratch, this.extreme, pass, from, target, indices);
      else extremesOneByOne(this.extreme, pass, from, target, indices);
      return target;
    });
  }
}

const addsWeights = ({ weights }: ExtremePass): boolean => weights.some((weight) => weight !== 0);

function extremesOneByOne(
  extreme: Extreme,
  pass: ExtremePass,
  { samples, dataType, rect: { width: stride } }: SamplePlane,
  { samples: results, rect: { width, height } }: SamplePlane,
  indices: Int32Array,
): void {
  const { ends, weights } = pass;
  const [neutral, sign, isWeighted] = [neutralSample(extreme, dataType), extreme === "max" ? 1 : -1, addsWeights(pass)];
  for (let row = 0, to = 0; row < height; row++) {
    for (let from = row * stride, end = from + width; from < end; from++) {
      let result = neutral;
      for (let group = 0, tap = 0; group < ends.length; group++) {
        let best = neutral;
        for (; tap < ends[group]; tap++) {
          const sample = samples[from + indices[tap]];
          if (sign * sample > sign * best) best = sample;
        }
        if (isWeighted) best = toSample(dataType, best + weights[group]);
        if (sign * best > sign * result) result = best;
      }
      results[to++] = result;
    }
  }
}

function extremesInVectors(
  scratch: Scratch,
  extreme: Extreme,
  pass: ExtremePass,
  source: SamplePlane,
  target: SamplePlane,
  indices: Int32Array,
): void {
  const type = source.dataType;
  const [least, most] = limitsOf(type);
  // The neutral sample, then for each group its weight and the range of samples to which adding it cannot overflow.
  const constants = scratch.allocate(type, 1 + 3 * pass.weights.length);
  constants[0] = neutralSample(extreme, type);
  pass.weights.forEach((given, group) => {
    const weight = isFloat(type) ? given : Math.max(least - most, Math.min(most - least, given));
    constants.set([weight, Math.max(least, least - weight), Math.min(most, most - weight)], 1 + 3 * group);
  });
  const ends = scratch.allocate("int32", pass.ends.length);
  ends.set(pass.ends);
  const routine = extremeRoutine(`${extreme}_${addsWeights(pass) ? "weighted" : "flat"}_${type}`);
  scratch.call(routine, ...sweepArguments(source, target, indices), ends, constants);
}

const LOAD_SPLAT = [v128.load8_splat, v128.load16_splat, v128.load32_splat, v128.load64_splat];

const extremeRoutine = routinesBy((name: `${Extreme}_${"weighted" | "flat"}_${DataType}`) => {
  const [extreme, form, type] = name.split("_") as [Extreme, string, DataType];
  const lanes = lanewise(type);
  const bytes = bytesPerSample(type);
  const constantAt = (address: Code, index: number): Code => LOAD_SPLAT[Math.log2(bytes)](address, index * bytes);
  // As many as fit the processor's sixteen registers.
  const vectors = form === "flat" ? 8 : 6;
  return defineRoutine({
    name,
    parameters: { ...SWEEP_PARAMETERS, ends: "in", constants: "in" },
    body: (parameters, local) => {
      const { indices, count, ends, constants } = parameters;
      const [entry, at, end, group] = [local("i32"), local("i32"), local("i32"), local("i32")];
      const bests = Array.from({ length: vectors }, () => local("v128"));
      const results = form === "flat" ? bests : bests.map(() => local("v128"));
      const entryOf = (tap: Code): Code => i32.add(indices, i32.shl(tap, 2));
      const clear = (accumulators: Local[]): Code[] => accumulators.map((each) => each.set(constantAt(constants, 0)));
      const withWeight = (best: Code): Code => {
        const safe = isFloat(type) ? best : lanes.min(lanes.max(best, constantAt(group, 2)), constantAt(group, 3));
        return lanes.add(safe, constantAt(group, 1));
      };
      return sweepRows(type, vectors, parameters, local, ({ addressOfTap, to }) => {
        const takeTapsUpTo = (tap: Code): Code[] => [
          ...clear(bests),
          repeatUpTo(entry, entryOf(tap), 4, [
            at.set(addressOfTap(entry)),
            ...bests.map((best, n) => best.set(lanes[extreme](best, v128.load(at, 16 * n)))),
          ]),
        ];
        const takeGroups = [
          ...clear(results),
          end.set(ends),
          group.set(constants),
          repeatUpTo(entry, entryOf(count), 0, [
            ...takeTapsUpTo(i32.load(end)),
            ...results.map((result, n) => result.set(lanes[extreme](result, withWeight(bests[n])))),
            end.advance(4),
            group.advance(3 * bytes),
          ]),
        ];
        return [
          entry.set(indices),
          ...(form === "flat" ? takeTapsUpTo(count) : takeGroups),
          ...results.map((result, n) => v128.store(to, result, 16 * n)),
        ];
      });
    },
  });
});
