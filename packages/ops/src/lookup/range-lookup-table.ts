import { describeValue, param, Range, type RangeLike, RasterGraphError, readOptions } from "@rastergraph/core";
import { IntervalList, rangeOfSpan, spanOfRange } from "./intervals.js";

const OPTIONS = {
  defaultValue: param.number("The result for a value in no range, which is otherwise an error").optional(),
  overlapAllowed: param.boolean("Cut a new range down to what is still free, and do not refuse it").default(true),
};

const RANGE = param.range("");
const VALUE = param.number("");
const OWNER = "RangeLookupTable";

export interface RangeLookupTableOptions {
  readonly defaultValue?: number | null;
  readonly overlapAllowed?: boolean;
}

/** Ranges of source values, and the result for each. Where they overlap, the one that was added first wins. */
export class RangeLookupTable {
  readonly #intervals = new IntervalList<number, number>();
  /** The result for the point range NaN, which has no place among the others. */
  #forNaN: number | undefined;
  #defaultValue: number | undefined;
  #overlapAllowed = true;

  constructor(options?: RangeLookupTableOptions);
  constructor(defaultValue: number | null, overlapAllowed?: boolean);
  constructor(first?: RangeLookupTableOptions | number | null, overlapAllowed?: boolean) {
    const given = typeof first === "object" && first !== null ? first : { defaultValue: first, overlapAllowed };
    const options = readOptions(OWNER, OPTIONS, given);
    this.#defaultValue = options.defaultValue;
    this.#overlapAllowed = options.overlapAllowed;
  }

  /** The table as it stands, ascending and without overlaps. */
  get entries(): { readonly range: Range; readonly value: number }[] {
    const entries = this.#intervals.all.map((each) => ({ range: rangeOfSpan(each) as Range, value: each.value }));
    return this.#forNaN === undefined ? entries : [...entries, { range: new Range(Number.NaN), value: this.#forNaN }];
  }

  get defaultValue(): number | null {
    return this.#defaultValue ?? null;
  }

  get overlapAllowed(): boolean {
    return this.#overlapAllowed;
  }

  getDefaultValue(): number | null {
    return this.defaultValue;
  }

  /** With null, a value in no range is an error. */
  setDefaultValue(value: number | null): this {
    this.#defaultValue = OPTIONS.defaultValue.read(OWNER, "defaultValue", value);
    return this;
  }

  getOverlapAllowed(): boolean {
    return this.overlapAllowed;
  }

  setOverlapAllowed(overlapAllowed: boolean): this {
    this.#overlapAllowed = OPTIONS.overlapAllowed.read(OWNER, "overlapAllowed", overlapAllowed);
    return this;
  }

  /** A number stands for the range of just that value. A `destValue` of NaN gives no-data. */
  add(range: RangeLike | number, destValue: number): this {
    const added = RANGE.read(OWNER, "range", range);
    const value = VALUE.read(OWNER, "destValue", destValue);
    const isNaNRange = Number.isNaN(added.min);
    const taken = this.#overlapAllowed ? undefined : isNaNRange ? this.#nanRange() : this.#firstOverlap(added);
    if (taken) {
      const problem = `${new Range(added)} overlaps ${taken}. Part them, or allow overlaps so that the first wins`;
      throw new RasterGraphError("OVERLAPPING_RANGES", `${OWNER}: ${problem}`);
    }
    if (isNaNRange) this.#forNaN ??= value;
    else this.#intervals.fillGaps(spanOfRange(added), () => value);
    return this;
  }

  getDestValue(srcValue: number): number {
    const key = VALUE.read(OWNER, "srcValue", srcValue);
    const value = (Number.isNaN(key) ? this.#forNaN : this.#intervals.find(key)) ?? this.#defaultValue;
    if (value !== undefined) return value;
    const problem = `no range holds ${describeValue(key)}. Add one that does, or set a default value`;
    throw new RasterGraphError("UNMATCHED_VALUE", `${OWNER}: ${problem}`);
  }

  /** A line for each entry, such as `[0, 5) => 2`. */
  toString(): string {
    const lines = this.entries.map(({ range, value }) => `${range} => ${value}`);
    return [...lines, ...(this.#defaultValue === undefined ? [] : [`default => ${this.#defaultValue}`])].join("\n");
  }

  #nanRange(): Range | undefined {
    return this.#forNaN === undefined ? undefined : new Range(Number.NaN);
  }

  #firstOverlap(range: RangeLike): Range | undefined {
    const [first] = this.#intervals.within(spanOfRange(range));
    return first && rangeOfSpan(first);
  }
}
