import { Damage } from "./vector-file.js";

/** Reads numbers in order, and never past the end. */
export class ByteReader {
  position = 0;
  isLittleEndian = true;
  readonly #view: DataView;

  /** `subject` starts the messages, as in "record 3". */
  constructor(
    readonly data: Uint8Array,
    readonly subject: string,
  ) {
    this.#view = new DataView(data.buffer, data.byteOffset, data.length);
  }

  get remaining(): number {
    return this.data.length - this.position;
  }

  refuse(problem: string): never {
    throw new Damage(`${this.subject} ${problem}`);
  }

  seek(position: number): this {
    this.position = position;
    return this;
  }

  /** Fails unless so many bytes follow. */
  require(length: number): void {
    if (this.position >= 0 && length >= 0 && length <= this.remaining) return;
    this.refuse(`refers to bytes ${this.position} to ${this.position + length}, but has only ${this.data.length}`);
  }

  /** Gives the position before. */
  skip(length: number): number {
    this.require(length);
    this.position += length;
    return this.position - length;
  }

  /** Allocates only once it is sure that the items, of at least `itemBytes` each, can be there. */
  list<T>(count: number, itemBytes: number, readItem: (index: number) => T): T[] {
    this.require(count * itemBytes);
    const items: T[] = [];
    for (let index = 0; index < count; index++) items.push(readItem(index));
    return items;
  }

  bytes(length: number): Uint8Array {
    return this.data.subarray(this.skip(length), this.position);
  }

  uint8(): number {
    return this.#view.getUint8(this.skip(1));
  }

  uint16(): number {
    return this.#view.getUint16(this.skip(2), this.isLittleEndian);
  }

  uint32(isLittleEndian = this.isLittleEndian): number {
    return this.#view.getUint32(this.skip(4), isLittleEndian);
  }

  uint64(): bigint {
    return this.#view.getBigUint64(this.skip(8), this.isLittleEndian);
  }

  float32(): number {
    return this.#view.getFloat32(this.skip(4), this.isLittleEndian);
  }

  float64(): number {
    return this.#view.getFloat64(this.skip(8), this.isLittleEndian);
  }
}
