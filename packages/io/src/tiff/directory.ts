// TIFF and BigTIFF directories. Every count is checked against the file's size before anything is allocated for it.
import { type OpenedFile, viewOf } from "../bytes/opened-file.js";
import { refuseDamage, refuseSize } from "../raster/refusals.js";
import { TAGS, type Tag } from "./tags.js";

const MOST_DIRECTORIES = 1024;
const MOST_ENTRIES = 4096;
const MOST_VALUES = 2 ** 25;
const TAG_NAMES = new Map(Object.entries(TAGS).map(([name, code]) => [code as number, name as Tag]));

type FieldType = readonly [bytes: number, read: (view: DataView, at: number, littleEndian: boolean) => number];

const BYTE: FieldType = [1, (view, at) => view.getUint8(at)];
const SHORT: FieldType = [2, (view, at, little) => view.getUint16(at, little)];
const LONG: FieldType = [4, (view, at, little) => view.getUint32(at, little)];
const LONG8: FieldType = [
  8,
  (view, at, little) =>
    view.getUint32(at + (little ? 4 : 0), little) * 2 ** 32 + view.getUint32(at + (little ? 0 : 4), little),
];

const FIELD_TYPES: Readonly<Record<number, FieldType | undefined>> = {
  1: BYTE,
  2: BYTE,
  3: SHORT,
  4: LONG,
  5: [8, (view, at, little) => view.getUint32(at, little) / view.getUint32(at + 4, little)],
  6: [1, (view, at) => view.getInt8(at)],
  7: BYTE,
  8: [2, (view, at, little) => view.getInt16(at, little)],
  9: [4, (view, at, little) => view.getInt32(at, little)],
  11: [4, (view, at, little) => view.getFloat32(at, little)],
  12: [8, (view, at, little) => view.getFloat64(at, little)],
  16: LONG8,
  17: LONG8,
};

interface Field {
  readonly type: FieldType;
  readonly count: number;
  readonly offset: number;
  /** There at once if the values fit in the entry, and otherwise after `load`. */
  bytes: Uint8Array | undefined;
}

/** One image of a TIFF, as its tags. */
export class Directory {
  constructor(
    readonly file: OpenedFile,
    readonly littleEndian: boolean,
    private readonly fields: ReadonlyMap<Tag, Field>,
  ) {}

  /** Reads the values that lie outside the directory, which is only worth it for an image that is opened. */
  async load(isWanted: (tag: Tag) => boolean = () => true): Promise<this> {
    const inFileOrder = [...this.fields].sort(([, a], [, b]) => a.offset - b.offset);
    for (const [tag, field] of inFileOrder.filter(([tag, { bytes }]) => !bytes && isWanted(tag))) {
      const length = field.count * field.type[0];
      if (field.count > MOST_VALUES && length < this.file.size) refuseSize(this.file.name, `has ${field.count} ${tag}`);
      field.bytes = await this.file.read(field.offset, length);
    }
    return this;
  }

  bytes(tag: Tag): Uint8Array | undefined {
    return this.fields.get(tag)?.bytes;
  }

  numbers(tag: Tag): Float64Array | undefined {
    const field = this.fields.get(tag);
    if (!field?.bytes) return undefined;
    const [size, read] = field.type;
    const view = viewOf(field.bytes);
    return new Float64Array(field.count).map((_, index) => read(view, index * size, this.littleEndian));
  }

  number(tag: Tag): number | undefined {
    return this.numbers(tag)?.[0];
  }

  text(tag: Tag): string | undefined {
    const bytes = this.bytes(tag);
    return bytes && new TextDecoder().decode(new Uint8Array(bytes)).replaceAll("\0", "").trim();
  }
}

export function looksLikeTiff([a, b, c, d]: Uint8Array): boolean {
  const version = a === 0x49 && d === 0 ? c : a === 0x4d && c === 0 ? d : 0;
  return a === b && (version === 42 || version === 43);
}

/** The two kinds of file differ only in the width of their counts and offsets. */
interface Dialect {
  readonly littleEndian: boolean;
  readonly entryCount: FieldType;
  readonly word: FieldType;
}

async function readDirectory(file: OpenedFile, offset: number, dialect: Dialect): Promise<[Directory, next: number]> {
  const { littleEndian } = dialect;
  const [countBytes, readCount] = dialect.entryCount;
  const [wordBytes, readWord] = dialect.word;
  const entryBytes = 4 + 2 * wordBytes;
  const entries = readCount(viewOf(await file.read(offset, countBytes)), 0, littleEndian);
  if (entries > MOST_ENTRIES) refuseDamage(file.name, `the directory at byte ${offset} claims ${entries} tags`);
  const bytes = await file.read(offset + countBytes, entries * entryBytes + wordBytes);
  const view = viewOf(bytes);
  const fields = new Map<Tag, Field>();
  for (let at = 0; at < entries * entryBytes; at += entryBytes) {
    const tag = TAG_NAMES.get(view.getUint16(at, littleEndian));
    if (!tag || fields.has(tag)) continue;
    const type =
      FIELD_TYPES[view.getUint16(at + 2, littleEndian)] ?? refuseDamage(file.name, `its ${tag} has no known type`);
    const count = readWord(view, at + 4, littleEndian);
    const valueAt = at + 4 + wordBytes;
    const inline = count * type[0] <= wordBytes ? bytes.subarray(valueAt, valueAt + count * type[0]) : undefined;
    if (count > 0) fields.set(tag, { type, count, offset: readWord(view, valueAt, littleEndian), bytes: inline });
  }
  return [new Directory(file, littleEndian, fields), readWord(view, entries * entryBytes, littleEndian)];
}

export async function readDirectories(file: OpenedFile): Promise<Directory[]> {
  const start = await file.read(0, 4);
  if (!looksLikeTiff(start)) refuseDamage(file.name, "it does not begin as a TIFF does");
  const littleEndian = start[0] === 0x49;
  const isBig = start.includes(43);
  const dialect = { littleEndian, entryCount: isBig ? LONG8 : SHORT, word: isBig ? LONG8 : LONG };
  const [wordBytes, readWord] = dialect.word;
  const directories = new Map<number, Directory>();
  let offset = readWord(viewOf(await file.read(wordBytes, wordBytes)), 0, littleEndian);
  while (offset !== 0 && directories.size < MOST_DIRECTORIES) {
    if (directories.has(offset)) refuseDamage(file.name, "its directories form a loop");
    const [directory, next] = await readDirectory(file, offset, dialect);
    directories.set(offset, directory);
    offset = next;
  }
  return directories.size > 0 ? [...directories.values()] : refuseDamage(file.name, "it holds no image");
}
