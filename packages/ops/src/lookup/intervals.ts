import { Range, type RangeLike } from "@rastergraph/core";
import { firstPositionWhere } from "../sorted.js";

/** Anything that `<` puts in order. */
export type Comparable = number | string | bigint | Date;

/** A place between keys: just before one, or just after it. Without a key, before or after them all. */
export interface Cut<K> {
  readonly key: K | null;
  readonly isAfter: boolean;
}

export interface Span<K> {
  readonly from: Cut<K>;
  readonly to: Cut<K>;
}

export interface Interval<K, V> extends Span<K> {
  readonly value: V;
}

export function compareCuts<K extends Comparable>(a: Cut<K>, b: Cut<K>): number {
  const farness = ({ key, isAfter }: Cut<K>): number => (key !== null ? 0 : isAfter ? 1 : -1);
  if (a.key === null || b.key === null) return farness(a) - farness(b);
  return a.key < b.key ? -1 : a.key > b.key ? 1 : Number(a.isAfter) - Number(b.isAfter);
}

/** Intervals that do not overlap, in ascending order. */
export class IntervalList<K extends Comparable, V> {
  readonly #intervals: Interval<K, V>[] = [];

  get all(): readonly Interval<K, V>[] {
    return this.#intervals;
  }

  find(key: K): V | undefined {
    return this.within({ from: { key, isAfter: false }, to: { key, isAfter: true } })[0]?.value;
  }

  /** The intervals that share a key with a span. */
  within({ from, to }: Span<K>): Interval<K, V>[] {
    const first = this.#firstPast(from);
    let end = first;
    while (end < this.#intervals.length && compareCuts(this.#intervals[end].from, to) < 0) end++;
    return this.#intervals.slice(first, end);
  }

  /** Adds an interval for each part of a span that has none. */
  fillGaps(span: Span<K>, makeValue: () => V): void {
    let { from } = span;
    for (const next of [...this.within(span), { from: span.to, to: span.to }]) {
      if (compareCuts(from, next.from) < 0) {
        this.#intervals.splice(this.#firstPast(from), 0, { from, to: next.from, value: makeValue() });
      }
      from = next.to;
    }
  }

  /** Parts the interval that reaches across a cut, if one does. */
  splitAt(cut: Cut<K>, copy: (value: V) => V): void {
    const index = this.#firstPast(cut);
    const interval = this.#intervals[index];
    if (!interval || compareCuts(interval.from, cut) >= 0) return;
    this.#intervals.splice(index, 1, { ...interval, to: cut }, { ...interval, from: cut, value: copy(interval.value) });
  }

  /** The position of the first interval that ends beyond a cut. */
  #firstPast(cut: Cut<K>): number {
    return firstPositionWhere(this.#intervals, ({ to }) => compareCuts(to, cut) > 0);
  }
}

/** Of a range in its plain form. An infinite end reaches its infinity. */
export function spanOfRange({ min, minIncluded, max, maxIncluded }: RangeLike): Span<number> {
  const [low, high] = [min ?? Number.NEGATIVE_INFINITY, max ?? Number.POSITIVE_INFINITY];
  return {
    from: { key: low, isAfter: !minIncluded && Number.isFinite(low) },
    to: { key: high, isAfter: maxIncluded || !Number.isFinite(high) },
  };
}

/** Undefined if no number lies in the span. A Range cannot leave out an infinity, so it stops at the last double. */
export function rangeOfSpan({ from, to }: Span<number>): Range | undefined {
  const [low, high] = [from.key ?? Number.NEGATIVE_INFINITY, to.key ?? Number.POSITIVE_INFINITY];
  if (low === high) return !from.isAfter && to.isAfter ? new Range(low) : undefined;
  const [min, minIncluded] = from.isAfter && low < -Number.MAX_VALUE ? [-Number.MAX_VALUE, true] : [low, !from.isAfter];
  const [max, maxIncluded] = !to.isAfter && high > Number.MAX_VALUE ? [Number.MAX_VALUE, true] : [high, to.isAfter];
  return new Range(min, minIncluded, max, maxIncluded);
}
