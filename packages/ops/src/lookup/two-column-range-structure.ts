import { describeValue, Range, type RangeLike, RasterGraphError, rangeToData } from "@rastergraph/core";
import { type Comparable, compareCuts, IntervalList, type Span } from "./intervals.js";
import { checkColumns, EmptySearchStructure, ResultStructure, SearchStructure } from "./search-structure.js";

/** A null bound is open. */
export interface TwoColumnRange<K> {
  readonly lowerBound: K | null;
  readonly upperBound: K | null;
  readonly lowerInclusive: boolean;
  readonly upperInclusive: boolean;
}

/** A nested structure for the next column, or else a result. */
type Nested<R> = SearchStructure<R> | R;

const OWNER = "TwoColumnRangeStructure";

function refuse(problem: string): never {
  throw new RasterGraphError("INVALID_ARGUMENT", `${OWNER}: ${problem}`);
}

/** Keys of one kind can be put in order. Undefined for what is no key, NaN included. */
function kindOf(key: unknown): string | undefined {
  if (key instanceof Date) return Number.isNaN(key.getTime()) ? undefined : "date";
  if (typeof key === "bigint" || (typeof key === "number" && !Number.isNaN(key))) return "number";
  return typeof key === "string" ? "string" : undefined;
}

/** The arguments of `put` in any of its forms, as the longest. */
function inFull(given: readonly unknown[]): readonly unknown[] {
  const [first, second, third] = given;
  if (given.length === 5) return given;
  if (given.length === 3) return [first, second, true, true, third];
  if (given.length === 2 && "lowerBound" in Object(first)) {
    const { lowerBound, upperBound, lowerInclusive = true, upperInclusive = true } = first as TwoColumnRange<unknown>;
    return [lowerBound, upperBound, lowerInclusive, upperInclusive, second];
  }
  if (given.length === 2 && "min" in Object(first)) {
    const { min, minIncluded, max, maxIncluded } = rangeToData(new Range(first as RangeLike));
    const isInfinite = (end: number | null): boolean => Math.abs(end ?? 0) === Number.POSITIVE_INFINITY;
    return [min, max, minIncluded || isInfinite(min), maxIncluded || isInfinite(max), second];
  }
  const forms = "(lower, upper, value), (lower, upper, lowerInclusive, upperInclusive, value) or (range, value)";
  return refuse(`put takes ${forms}; found ${describeValue(given)}`);
}

/**
 * Maps ranges of keys to results, or to nested structures for further keys. Ranges may leave gaps, be open at either
 * end, and overlap: a key in several gives the union of what they hold.
 */
export class TwoColumnRangeStructure<K extends Comparable = number, R = number> extends SearchStructure<R> {
  readonly #intervals = new IntervalList<K, SearchStructure<R>>();
  #keyKind: string | undefined;

  static create<K extends Comparable = number, R = number>(): TwoColumnRangeStructure<K, R> {
    return new TwoColumnRangeStructure();
  }

  static createWith<K extends Comparable = number, R = number>(
    lowerBound: NoInfer<K> | null,
    upperBound: NoInfer<K> | null,
    value: Nested<NoInfer<R>>,
  ): TwoColumnRangeStructure<K, R> {
    return new TwoColumnRangeStructure<K, R>().put(lowerBound, upperBound, value);
  }

  override get columns(): number | undefined {
    const nested = this.#intervals.all[0]?.value.columns;
    return nested === undefined ? undefined : nested + 1;
  }

  /** Both bounds are included, and a null one is open. Bounds in the wrong order are swapped. The value is copied. */
  put(lower: K | null, upper: K | null, value: Nested<R>): this;
  /** Bounds in the wrong order are swapped, each with its inclusion. */
  put(lower: K | null, upper: K | null, lowerInclusive: boolean, upperInclusive: boolean, value: Nested<R>): this;
  put(range: TwoColumnRange<K> | RangeLike, value: Nested<R>): this;
  put(...given: unknown[]): this {
    const [lower = null, upper = null, lowerInclusive, upperInclusive, value] = inFull(given);
    if (typeof lowerInclusive !== "boolean" || typeof upperInclusive !== "boolean") {
      refuse(`the inclusions must be true or false; found ${describeValue([lowerInclusive, upperInclusive])}`);
    }
    const keyKind = this.#checkKeys([lower, upper].filter((key) => key !== null));
    const ends = [this.#endAt(lower, lowerInclusive), this.#endAt(upper, upperInclusive)];
    const isSwapped = lower !== null && upper !== null && (lower as K) > (upper as K);
    const [low, high] = isSwapped ? ends.reverse() : ends;
    const span = {
      from: { key: low.key, isAfter: low.key !== null && !low.isIncluded },
      to: { key: high.key, isAfter: high.key === null || high.isIncluded },
    };
    if (compareCuts(span.from, span.to) >= 0) refuse(`a range of just ${describeValue(lower)} must include both ends`);
    const nested = value instanceof SearchStructure ? value.copy() : ResultStructure.createWith(value as R);
    if (nested.columns === undefined) return this;
    checkColumns(OWNER, this.columns, nested.columns + 1);
    this.#cover(span, nested);
    this.#keyKind = keyKind;
    return this;
  }

  /** The ranges as they stand, ascending and without overlaps, each with a copy of what it holds. */
  getMap(): Map<TwoColumnRange<K>, SearchStructure<R>> {
    const entries = this.#intervals.all.map(({ from, to, value }): [TwoColumnRange<K>, SearchStructure<R>] => [
      { lowerBound: from.key, upperBound: to.key, lowerInclusive: !from.isAfter, upperInclusive: to.isAfter },
      value.copy(),
    ]);
    return new Map(entries);
  }

  override merge(other: SearchStructure<R>): void {
    if (!(other instanceof SearchStructure)) refuse(`merge takes another structure; found ${describeValue(other)}`);
    checkColumns(OWNER, this.columns ?? Math.max(1, other.columns ?? 1), other.columns);
    if (!(other instanceof TwoColumnRangeStructure) || other === this) return;
    for (const [range, nested] of other.getMap()) this.put(range, nested);
  }

  override copy(): TwoColumnRangeStructure<K, R> {
    const copy = new TwoColumnRangeStructure<K, R>();
    copy.#keyKind = this.#keyKind;
    for (const interval of this.#intervals.all) copy.#intervals.fillGaps(interval, () => interval.value.copy());
    return copy;
  }

  protected override results(): Set<R> {
    return new Set(this.#intervals.all.flatMap(({ value }) => [...value.get()]));
  }

  protected override narrow(key: unknown): SearchStructure<R> {
    if (key === null || key === undefined || Number.isNaN(key)) return new EmptySearchStructure();
    this.#checkKeys([key]);
    return this.#intervals.find(key as K) ?? new EmptySearchStructure();
  }

  /** Dates can be changed, so they are copied. */
  #endAt(key: unknown, isIncluded: boolean): { key: K | null; isIncluded: boolean } {
    return { key: (key instanceof Date ? new Date(key) : key) as K | null, isIncluded };
  }

  /** Returns the kind that these keys and the earlier ones share. */
  #checkKeys(keys: readonly unknown[]): string | undefined {
    const kind = this.#keyKind ?? kindOf(keys[0]);
    const wrong = keys.findIndex((key) => kind === undefined || kindOf(key) !== kind);
    if (wrong >= 0) refuse(`a key must be a ${kind ?? "number, string or date"}; found ${describeValue(keys[wrong])}`);
    return kind;
  }

  #cover(span: Span<K>, nested: SearchStructure<R>): void {
    for (const cut of [span.from, span.to]) this.#intervals.splitAt(cut, (value) => value.copy());
    for (const { value } of this.#intervals.within(span)) value.merge(nested);
    this.#intervals.fillGaps(span, () => nested.copy());
  }
}
