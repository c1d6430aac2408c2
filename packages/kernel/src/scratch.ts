import { copySamples } from "./copy.js";
import { bytesOf, bytesPerSample, type DataType, dataTypeOf, type SampleArray, viewSamples } from "./data-type.js";
import type { Routine } from "./wasm/routine.js";

const PAGE_BYTES = 65536;
/** Room for a strip. V8 counts it towards a young worker's heap limit, and more would set off a full collection. */
const FIRST_CAPACITY = 6 * 2 ** 20;
/** Keeps every address a positive `i32`. */
const MAX_CAPACITY = 2 ** 31 - PAGE_BYTES;

/** Routines may read and write this far past the end of an allocation, which spares them a scalar tail. */
const SLACK_BYTES = 128;

interface Allocation {
  readonly serial: number;
  readonly offset: number;
  readonly size: number;
}

type Entry = (...values: number[]) => number;

/** Eight sizes to each doubling, so that a freed block fits the next request of about its size. */
function blockSize(bytes: number): number {
  const step = 1 << Math.max(6, 28 - Math.clz32(bytes));
  return (bytes + step - 1) & -step;
}

/**
 * The working memory of one run of tiles. It is reused from tile to tile, because touching fresh pages costs more
 * than most kernels do, and under the SIMD back end it is WebAssembly memory, so routines use its arrays in place.
 */
export class Scratch {
  /** Set by every routine call. The engine clears it before each tile. */
  usedSimd = false;

  #memory: WebAssembly.Memory | undefined;
  #buffer = new ArrayBuffer(0);
  #entries = new WeakMap<Routine, Entry>();
  #top = 0;
  #serial = 0;
  #allocations: Allocation[] = [];
  #freeBySize = new Map<number, number[]>();

  constructor(readonly simd: boolean) {}

  get capacity(): number {
    return this.#buffer.byteLength;
  }

  /** Samples with whatever the memory last held. They live until released or until the next tile. */
  allocate<T extends DataType>(type: T, length: number): SampleArray<T> {
    const bytes = length * bytesPerSample(type) + SLACK_BYTES;
    if (bytes > MAX_CAPACITY / 2) throw new RangeError(`a working buffer of ${bytes} bytes is over the limit of 1 GiB`);
    const size = blockSize(bytes);
    let offset = this.#freeBySize.get(size)?.pop();
    if (offset === undefined) {
      if (this.#top + size > this.capacity) this.#replaceMemory(size);
      offset = this.#top;
      this.#top += size;
    }
    this.#allocations.push({ serial: this.#serial++, offset, size });
    return viewSamples(type, this.#buffer, offset, length);
  }

  holds(array: ArrayBufferView): boolean {
    return array.buffer === this.#buffer;
  }

  /** The array itself if it lies in this memory, otherwise a copy that does. Saves a copy on each later call. */
  resident<A extends SampleArray>(array: A): A {
    if (this.holds(array)) return array;
    const copy = this.allocate(dataTypeOf(array) as DataType, array.length);
    copySamples(array, copy);
    return copy as A;
  }

  mark(): number {
    return this.#serial;
  }

  /** Frees what was allocated since the mark, except blocks that a kept array lies in. */
  release(mark: number, keep: readonly ArrayBufferView[] = []): void {
    const allocations = this.#allocations;
    let first = allocations.length;
    while (first > 0 && allocations[first - 1].serial >= mark) first--;
    for (const allocation of allocations.splice(first)) {
      const { offset, size } = allocation;
      const holds = (array: ArrayBufferView): boolean =>
        array.byteOffset >= offset && array.byteOffset < offset + size && array.buffer === this.#buffer;
      if (keep.some(holds)) allocations.push(allocation);
      else if (!this.#freeBySize.get(size)?.push(offset)) this.#freeBySize.set(size, [offset]);
    }
  }

  /** Frees everything. */
  reset(): void {
    this.#top = 0;
    this.#allocations.length = 0;
    this.#freeBySize.clear();
  }

  /**
   * Runs a routine. Arrays from elsewhere are copied in, and `out` arrays back. An `out` array that is only part of
   * an allocation has no slack after it.
   */
  call(routine: Routine, ...values: readonly (number | SampleArray)[]): number {
    const addresses: number[] = [];
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (typeof value === "number") addresses.push(value);
      else if (value.buffer === this.#buffer) addresses.push(value.byteOffset);
      else return this.#callWithCopies(routine, values);
    }
    this.usedSimd = true;
    return this.#entry(routine)(...addresses);
  }

  #callWithCopies(routine: Routine, values: readonly (number | SampleArray)[]): number {
    const mark = this.mark();
    let staged = values;
    // Making room can replace the memory, which leaves the earlier arguments behind.
    while (staged.some((value) => typeof value !== "number" && !this.holds(value))) {
      staged = staged.map((value) => (typeof value === "number" ? value : this.resident(value)));
    }
    const result = this.call(routine, ...staged);
    routine.parameterKinds.forEach((kind, index) => {
      if (kind !== "out" || staged[index] === values[index]) return;
      bytesOf(values[index] as SampleArray).set(bytesOf(staged[index] as SampleArray));
    });
    this.release(mark);
    return result;
  }

  #entry(routine: Routine): Entry {
    let entry = this.#entries.get(routine);
    if (!entry) {
      entry = routine.instantiate(this.#memory as WebAssembly.Memory).exports.run as Entry;
      this.#entries.set(routine, entry);
    }
    return entry;
  }

  /** Growing in place would detach the arrays in use. With a new memory they stay valid on the old one. */
  #replaceMemory(needed: number): void {
    const wanted = Math.max(FIRST_CAPACITY, 2 * (this.capacity + needed));
    if (this.capacity === MAX_CAPACITY) throw new RangeError("one tile needs more than 2 GiB of working memory");
    const pages = Math.ceil(Math.min(wanted, MAX_CAPACITY) / PAGE_BYTES);
    this.#memory = this.simd ? new WebAssembly.Memory({ initial: pages, maximum: pages }) : undefined;
    this.#buffer = this.#memory?.buffer ?? new ArrayBuffer(pages * PAGE_BYTES);
    this.#entries = new WeakMap();
    this.reset();
  }
}
