import { type DataType, FLOAT32_MAX } from "@rastergraph/kernel";
import { RasterGraphError } from "./errors.js";
import { describeValue } from "./wording.js";

/** A range as plain data. A null end is unbounded. */
export interface RangeLike {
  readonly min: number | null;
  readonly minIncluded: boolean;
  readonly max: number | null;
  readonly maxIncluded: boolean;
}

/** Whether a list of ranges names the values to use or the values to leave out. */
export type RangeType = "INCLUDE" | "EXCLUDE";

/**
 * An immutable interval of numbers, or a single point. As in JAITools, "open" means unbounded; whether an end
 * belongs to the range is "included". An unbounded end reaches the infinity on its side.
 */
export class Range implements RangeLike {
  static readonly INF = 1;
  static readonly NEG_INF = -1;
  static readonly Type = Object.freeze({ INCLUDE: "INCLUDE", EXCLUDE: "EXCLUDE" } as const);

  /** Null when the end is infinite. */
  readonly min: number | null;
  readonly minIncluded: boolean;
  /** Null when the end is infinite. */
  readonly max: number | null;
  readonly maxIncluded: boolean;
  readonly #low: number;
  readonly #high: number;

  /** An interval. An end that is null, NaN or infinite is unbounded. */
  constructor(min: number | null, minIncluded: boolean, max: number | null, maxIncluded: boolean);
  /** A point, which may be NaN or infinite. With a null value, `infinity` says which infinity. */
  constructor(value: number | null, infinity?: number);
  constructor(other: RangeLike);
  constructor(...values: unknown[]) {
    const [low, lowIncluded, high, highIncluded] = readEnds(values);
    this.#low = low;
    this.#high = high;
    this.min = Math.abs(low) === Number.POSITIVE_INFINITY ? null : low;
    this.minIncluded = lowIncluded && this.min !== null;
    this.max = Math.abs(high) === Number.POSITIVE_INFINITY ? null : high;
    this.maxIncluded = highIncluded && this.max !== null;
    if (low > high || (low === high && !(lowIncluded && highIncluded))) {
      const remedy = low > high ? "its minimum is above its maximum" : "a single point must include both ends";
      throw new RasterGraphError("INVALID_ARGUMENT", `The range ${this} holds nothing: ${remedy}`);
    }
    Object.freeze(this);
  }

  static create(min: number | null, minIncluded: boolean, max: number | null, maxIncluded: boolean): Range;
  static create(value: number | null, infinity?: number): Range;
  static create(...values: unknown[]): Range {
    return new Range(...(values as [number]));
  }

  getMin(): number | null {
    return this.min;
  }

  getMax(): number | null {
    return this.max;
  }

  isPoint(): boolean {
    return Object.is(this.#low, this.#high);
  }

  isMinIncluded(): boolean {
    return this.minIncluded;
  }

  isMaxIncluded(): boolean {
    return this.maxIncluded;
  }

  isMinOpen(): boolean {
    return this.min === null;
  }

  isMaxOpen(): boolean {
    return this.max === null;
  }

  isMinClosed(): boolean {
    return this.min !== null;
  }

  isMaxClosed(): boolean {
    return this.max !== null;
  }

  isMinInf(): boolean {
    return this.#low === Number.POSITIVE_INFINITY;
  }

  isMinNegInf(): boolean {
    return this.#low === Number.NEGATIVE_INFINITY;
  }

  isMaxInf(): boolean {
    return this.#high === Number.POSITIVE_INFINITY;
  }

  isMaxNegInf(): boolean {
    return this.#high === Number.NEGATIVE_INFINITY;
  }

  /** NaN lies only in the point range NaN. */
  contains(value: number): boolean {
    if (Number.isNaN(value)) return Number.isNaN(this.#low);
    const { low, high } = closedBoundsOf(this);
    return value >= low && value <= high;
  }

  intersects(other: Range): boolean {
    if (Number.isNaN(this.#low) || Number.isNaN(other.#low)) return this.equals(other);
    const [a, b] = [closedBoundsOf(this), closedBoundsOf(other)];
    return a.low <= b.high && b.low <= a.high;
  }

  equals(other: unknown): boolean {
    return other instanceof Range && String(this) === String(other);
  }

  /** Equal ranges have equal codes. */
  hashCode(): number {
    return [...String(this)].reduce((code, character) => (Math.imul(code, 31) + character.charCodeAt(0)) | 0, 0);
  }

  /** Interval notation, such as `[0, 10)`, `(-Inf, 5]` or `[3]`. */
  toString(): string {
    const [low, high] = [this.#low, this.#high].map((end) => String(end).replace("Infinity", "Inf"));
    if (this.isPoint() && this.minIncluded === this.maxIncluded && (this.minIncluded || this.min === null)) {
      return `[${low}]`;
    }
    return `${this.minIncluded ? "[" : "("}${low}, ${high}${this.maxIncluded ? "]" : ")"}`;
  }
}

/** The plain form of a range. Unlike the range's own fields, it tells a point at infinity from the whole line. */
export function rangeToData(range: Range): RangeLike {
  const min = range.isMinInf() ? Number.POSITIVE_INFINITY : range.min;
  const max = range.isMaxNegInf() ? Number.NEGATIVE_INFINITY : range.max;
  return { min, minIncluded: range.minIncluded, max, maxIncluded: range.maxIncluded };
}

/** The first and last double in a range, so that a hot loop needs only `low <= v && v <= high`. */
export function closedBoundsOf(range: RangeLike): { low: number; high: number } {
  const { min, minIncluded, max, maxIncluded } = range instanceof Range ? rangeToData(range) : range;
  const low = min ?? Number.NEGATIVE_INFINITY;
  const high = max ?? Number.POSITIVE_INFINITY;
  return { low: minIncluded ? low : nextDouble(low, 1), high: maxIncluded ? high : nextDouble(high, -1) };
}

/** The usual fill values. Files spell them with as few as six digits, which misses the samples that hold them exactly. */
const LARGEST_FLOATS = [FLOAT32_MAX, Number.MAX_VALUE];
const SPELLING_ERROR = 2e-6;

/** The samples that a single value stands for: -9999.9 is no float32, but its nearest one is meant. */
export function samplesMeantBy(value: number, type: DataType): { low: number; high: number } {
  const held = type === "float32" ? Math.fround(value) : value;
  const largest = LARGEST_FLOATS.find((each) => Math.abs(Math.abs(held) / each - 1) < SPELLING_ERROR);
  const meant = largest === undefined ? held : Math.sign(held) * largest;
  return { low: Math.min(held, meant), high: Math.max(held, meant) };
}

/** As `closedBoundsOf`, with a single value as samples hold it. */
export function sampleBoundsOf(range: RangeLike, type: DataType): { low: number; high: number } {
  const { low, high } = closedBoundsOf(range);
  return low === high ? samplesMeantBy(low, type) : { low, high };
}

const DOUBLE = new Float64Array(1);
const DOUBLE_BITS = new BigInt64Array(DOUBLE.buffer);

/** The nearest number above or below. An infinity stays as it is. */
export function nextDouble(value: number, direction: 1 | -1): number {
  if (!Number.isFinite(value)) return value;
  if (value === 0) return direction * Number.MIN_VALUE;
  DOUBLE[0] = value;
  DOUBLE_BITS[0] += BigInt(direction * Math.sign(value));
  return DOUBLE[0];
}

type Ends = [low: number, lowIncluded: boolean, high: number, highIncluded: boolean];

function readEnds(values: readonly unknown[]): Ends {
  const [first, second] = values;
  if (typeof first === "object" && first !== null && "min" in first && "max" in first) {
    const { min, minIncluded, max, maxIncluded } = first instanceof Range ? rangeToData(first) : (first as RangeLike);
    return Number.isNaN(min) && Number.isNaN(max) ? readEnds([min]) : readEnds([min, minIncluded, max, maxIncluded]);
  }
  const isEnd = (end: unknown): end is number | null => end === null || typeof end === "number";
  const isFlag = second === Range.INF || second === Range.NEG_INF;
  // Java ignores a flag after a value, but Range.create(0, 1) is far more likely to mean an interval.
  if (values.length <= 2 && isEnd(first) && (first === null ? isFlag : second === undefined)) {
    const point = (first ?? Number(second) * Number.POSITIVE_INFINITY) + 0;
    return [point, true, point, true];
  }
  const [min, minIncluded, max, maxIncluded] = values;
  if (!isEnd(min) || !isEnd(max) || typeof minIncluded !== "boolean" || typeof maxIncluded !== "boolean") {
    throw new RasterGraphError(
      "INVALID_ARGUMENT",
      `A range takes (min, minIncluded, max, maxIncluded) or a single value; found ${describeValue(values)}`,
    );
  }
  const low = min === null || Number.isNaN(min) ? Number.NEGATIVE_INFINITY : min + 0;
  const high = max === null || Number.isNaN(max) ? Number.POSITIVE_INFINITY : max + 0;
  return [low, minIncluded || !Number.isFinite(low), high, maxIncluded || !Number.isFinite(high)];
}
