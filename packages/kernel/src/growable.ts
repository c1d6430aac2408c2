import { type DataType, newSamples, type SampleArray } from "./data-type.js";

const FIRST_CAPACITY = 64;
const LEAST_GIVEN_AWAY = 2 ** 20;

/** A typed array that grows at its end. Hot loops read `items` directly, and again after any growth. */
export class Growable<T extends DataType> {
  items: SampleArray<T>;
  length = 0;

  constructor(
    private readonly type: T,
    capacity = FIRST_CAPACITY,
  ) {
    this.items = newSamples(type, capacity);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(this.length + 1);
    this.items[this.length++] = value;
  }

  /** Makes room for this many items in all. New room holds zeros. */
  reserve(capacity: number): SampleArray<T> {
    if (capacity > this.items.length) {
      const larger = newSamples(this.type, Math.max(capacity, 2 * this.items.length));
      larger.set(this.items);
      this.items = larger;
    }
    return this.items;
  }

  view(): SampleArray<T> {
    return this.items.subarray(0, this.length) as SampleArray<T>;
  }

  /** The items, which are then the caller's, and the list is empty. A large array that is nearly full is not copied. */
  take(): SampleArray<T> {
    const isGivenAway = this.length >= LEAST_GIVEN_AWAY && this.length >= 0.8 * this.items.length;
    const items = isGivenAway ? this.view() : this.toArray();
    if (isGivenAway) this.items = newSamples(this.type, FIRST_CAPACITY);
    this.length = 0;
    return items;
  }

  /** A copy of exactly the items. */
  toArray(): SampleArray<T> {
    return this.items.slice(0, this.length) as SampleArray<T>;
  }
}
