import { type DataType, newSamples, type SampleArray } from "./data-type.js";

/** A typed array that grows at its end. Hot loops read `items` directly, and again after any growth. */
export class Growable<T extends DataType> {
  items: SampleArray<T>;
  length = 0;

  constructor(
    private readonly type: T,
    capacity = 64,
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

  /** A copy of exactly the items. */
  toArray(): SampleArray<T> {
    return this.items.slice(0, this.length) as SampleArray<T>;
  }
}
