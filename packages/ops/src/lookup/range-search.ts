// Turns rules into searches of sorted breaks, so that a pixel costs the logarithm of their number.
import { closedBoundsOf, nextDouble } from "@rastergraph/core";
import { type Expression, px } from "@rastergraph/kernel";
import type { RangeRule } from "./range-rules.js";

/** A step function: `slots[0]` holds below the first break, and `slots[n]` from break n - 1 on. */
interface Steps<T> {
  readonly breaks: readonly number[];
  readonly slots: readonly T[];
}

/** The rules that are still possible, in their order. */
type Candidates = readonly RangeRule[];

function lowestAbove(value: number): number {
  return value === Number.NEGATIVE_INFINITY ? -Number.MAX_VALUE : nextDouble(value, 1);
}

/** Sweeps along one column, and notes the rules that hold between each break and the next. */
function stepsOf(rules: Candidates, column: number): Steps<Candidates> {
  const events = rules.flatMap(({ ranges }, rule) => {
    const { low, high } = closedBoundsOf(ranges[column]);
    if (!(low <= high)) return [];
    const start = { at: low, rule, starts: true };
    return high === Number.POSITIVE_INFINITY ? [start] : [start, { at: lowestAbove(high), rule, starts: false }];
  });
  events.sort((a, b) => Number(a.at > b.at) - Number(a.at < b.at));
  const active = new Set<number>();
  const breaks: number[] = [];
  const slots: Candidates[] = [[]];
  for (const [index, { at, rule, starts }] of events.entries()) {
    if (starts) active.add(rule);
    else active.delete(rule);
    if (events[index + 1]?.at === at) continue;
    // Nothing lies below minus infinity.
    if (at === Number.NEGATIVE_INFINITY) slots.pop();
    else breaks.push(at);
    slots.push([...active].sort((a, b) => a - b).map((each) => rules[each]));
  }
  return { breaks, slots };
}

/** A later column: its keys are ranked among all its breaks, and the slot so far and that rank are searched as one. */
interface LaterColumn {
  readonly breaks: readonly number[];
  readonly pairBreaks: readonly number[];
}

/** The searches that lead from the keys of a pixel to a slot, and the rules that hold in each slot. */
export class RangeSearch {
  readonly slots: readonly Candidates[];
  readonly #firstBreaks: readonly number[];
  readonly #later: LaterColumn[] = [];

  constructor(rules: Candidates, columns: number) {
    const first = stepsOf(rules, 0);
    this.#firstBreaks = first.breaks;
    this.slots = first.slots;
    for (let column = 1; column < columns; column++) {
      const nested = this.slots.map((candidates) => stepsOf(candidates, column));
      const breaks = [...new Set(nested.flatMap((steps) => steps.breaks))].sort((a, b) => a - b);
      const ranks = new Map(breaks.map((each, index) => [each, index + 1]));
      const pairsOf = (steps: Steps<unknown>, slot: number): number[] =>
        [0, ...steps.breaks.map((each) => ranks.get(each) as number)].map((rank) => slot * (breaks.length + 1) + rank);
      this.#later.push({ breaks, pairBreaks: nested.flatMap(pairsOf).slice(1) });
      this.slots = nested.flatMap((steps) => steps.slots);
    }
  }

  /** No-data where any key is. */
  slotOf([first, ...rest]: readonly Expression[]): Expression {
    return this.#later.reduce(
      (slot, { breaks, pairBreaks }, index) =>
        px.search(pairBreaks, px.add(px.mul(slot, px.constant(breaks.length + 1)), px.search(breaks, rest[index]))),
      px.search(this.#firstBreaks, first),
    );
  }

  /** For one column: the slot of each whole number from `min` to `max`. */
  slotsOfWholeNumbers(min: number, max: number): number[] {
    let slot = 0;
    return Array.from({ length: max - min + 1 }, (_, offset) => {
      while (this.#firstBreaks[slot] <= min + offset) slot++;
      return slot;
    });
  }
}
