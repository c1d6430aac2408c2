// The sample of one rank in each neighbourhood, for a vector of pixels at a time and without a branch.
import {
  allocatePlane,
  lanewise,
  type Rectangle,
  type SamplePlane,
  SWEEP_PARAMETERS,
  sweepArguments,
  sweepRows,
  type Tap,
  tapIndices,
} from "@rastergraph/core";
import { type DataType, defineRoutine, i32, isFloat, routinesBy, type Scratch, v128 } from "@rastergraph/kernel";

/** Beyond this, compiling a network takes longer than it saves. */
export const MOST_TAPS_IN_A_NETWORK = 256;

type Exchange = readonly [low: number, high: number];

/** Batcher's merge exchange (Knuth, The Art of Computer Programming, 5.2.2 M), which sorts any number of values. */
function mergeExchanges(count: number): Exchange[] {
  const exchanges: Exchange[] = [];
  const top = 2 ** Math.ceil(Math.log2(count)) / 2;
  for (let bit = top; bit >= 1; bit /= 2) {
    for (let limit = top, side = 0, distance = bit; distance > 0; distance = limit - bit, limit /= 2, side = bit) {
      for (let low = 0; low + distance < count; low++) if ((low & bit) === side) exchanges.push([low, low + distance]);
    }
  }
  return exchanges;
}

/** Just the exchanges that the value of one rank depends on. */
export function exchangesFor(count: number, rank: number): Exchange[] {
  const needed = new Set([rank]);
  const matters = ([low, high]: Exchange): boolean => {
    if (!needed.has(low) && !needed.has(high)) return false;
    needed.add(low).add(high);
    return true;
  };
  return mergeExchanges(count).reverse().filter(matters).reverse();
}

const rankRoutine = routinesBy((name: `rank_${number}_of_${number}_${DataType}`) => {
  const [, rank, , count, dataType] = name.split("_");
  const type = dataType as DataType;
  const { min, max, add } = lanewise(type);
  return defineRoutine({
    name,
    parameters: SWEEP_PARAMETERS,
    body: (parameters, local) => {
      const values = Array.from({ length: Number(count) }, () => local("v128"));
      const [least, zero, result] = [local("v128"), local("v128"), values[Number(rank)]];
      return sweepRows(type, 1, parameters, local, ({ addressOfTap, to }) => [
        ...values.map((value, tap) => value.set(v128.load(addressOfTap(i32.add(parameters.indices, 4 * tap))))),
        ...exchangesFor(values.length, Number(rank)).flatMap(([low, high]) => [
          least.set(min(values[low], values[high])),
          values[high].set(max(values[low], values[high])),
          values[low].set(least),
        ]),
        // Sorts differ in which of 0 and -0 comes first. Adding 0 makes both 0.
        v128.store(to, isFloat(type) ? add(result, zero) : result),
      ]);
    },
  });
});

/** Under SIMD only. The rank counts from 0. Where a tap reads NaN the result means nothing. */
export function selectRank(
  scratch: Scratch,
  source: SamplePlane,
  rect: Rectangle,
  taps: readonly Tap[],
  rank: number,
): SamplePlane {
  const target = allocatePlane(scratch, rect, source.dataType);
  const routine = rankRoutine(`rank_${rank}_of_${taps.length}_${source.dataType}`);
  scratch.call(routine, ...sweepArguments(source, target, tapIndices(scratch, source.rect, rect, taps)));
  return target;
}
