import { decodable } from "../../bytes/text.js";
import { ByteReader } from "../byte-reader.js";

/** The buffer of some tables. Their lists may not overlap, or a few bytes could stand for any number of points. */
interface Message {
  readonly reader: ByteReader;
  unclaimed: number;
}

const UTF8 = new TextDecoder();

export const decodeUtf8 = (bytes: Uint8Array): string => UTF8.decode(decodable(bytes));

/** A table of FlatBuffers, with every offset checked. Its fields are numbered as their schema lists them. */
export class FlatTable {
  private constructor(
    private readonly message: Message,
    private readonly start: number,
  ) {}

  /** Reads a length, and the table in so many bytes after it. */
  static next(file: ByteReader, subject: string): FlatTable {
    const reader = new ByteReader(file.bytes(file.uint32()), subject);
    return new FlatTable({ reader, unclaimed: reader.remaining }, reader.uint32());
  }

  /** A reader that stands at a field, unless that is absent. */
  field(index: number): ByteReader | undefined {
    const { reader } = this.message;
    const layout = this.start - (reader.seek(this.start).uint32() | 0);
    const entry = 4 + 2 * index;
    const offset = entry < reader.seek(layout).uint16() ? reader.seek(layout + entry).uint16() : 0;
    return offset === 0 ? undefined : reader.seek(this.start + offset);
  }

  table(index: number): FlatTable | undefined {
    const reader = this.field(index);
    return reader && this.#tableAt(reader);
  }

  tables(index: number): FlatTable[] {
    return this.list(index, 4, (reader) => this.#tableAt(reader));
  }

  list<T>(index: number, itemBytes: number, readItem: (reader: ByteReader) => T): T[] {
    const { reader } = this.message;
    return reader.list(this.#enterList(index, itemBytes), itemBytes, () => readItem(reader));
  }

  bytes(index: number): Uint8Array {
    return this.message.reader.bytes(this.#enterList(index, 1));
  }

  text(index: number): string {
    return decodeUtf8(this.bytes(index));
  }

  #tableAt(reader: ByteReader): FlatTable {
    return new FlatTable(this.message, reader.position + reader.uint32());
  }

  /** Gives the number of items, and leaves the reader at the first. */
  #enterList(index: number, itemBytes: number): number {
    const reader = this.field(index);
    if (!reader) return 0;
    const count = reader.seek(reader.position + reader.uint32()).uint32();
    reader.require(count * itemBytes);
    this.message.unclaimed -= count * itemBytes;
    return this.message.unclaimed >= 0 ? count : reader.refuse("has lists that overlap");
  }
}
