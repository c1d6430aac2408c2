// The .dbf file.

import { decodable } from "../../bytes/text.js";
import { ByteReader } from "../byte-reader.js";
import { fromBigInt } from "../vector-file.js";
import { type Decoder, decoderFor, pageOfDriver, WESTERN } from "./code-pages.js";

interface Field {
  readonly name: Uint8Array;
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

export interface Attributes {
  /** Undefined for a row that is marked as deleted. */
  readonly rows: (Record<string, unknown> | undefined)[];
  /** The first text whose code page had to be guessed. */
  readonly guessed?: string;
}

const DRIVER_AT = 29;
const BLOCK_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = "*".charCodeAt(0);
const SPACE = " ".charCodeAt(0);

/** Text ends at a zero, and is padded with spaces. */
function unpadded(bytes: Uint8Array): Uint8Array {
  let end = bytes.includes(0) ? bytes.indexOf(0) : bytes.length;
  while (end > 0 && bytes[end - 1] === SPACE) end--;
  return bytes.subarray(0, end);
}

function readFields(header: ByteReader, rowBytes: number): Field[] {
  const fields: Field[] = [];
  while (header.remaining >= BLOCK_BYTES && header.data[header.position] !== END_OF_FIELDS) {
    const block = header.bytes(BLOCK_BYTES);
    const start = fields.at(-1)?.end ?? 1;
    const [type, end] = [String.fromCharCode(block[11]), start + block[16]];
    if (end === start) header.refuse("has a field without a width");
    fields.push({ name: unpadded(block.subarray(0, 11)), type, start, end });
  }
  if ((fields.at(-1)?.end ?? 1) > rowBytes) header.refuse(`has fields that do not fit its rows of ${rowBytes} bytes`);
  return fields;
}

function parseValue(type: string, text: string): unknown {
  if (text === "") return null;
  if (type === "L") return /[ty]/i.test(text) || (/[fn]/i.test(text) ? false : null);
  if (type === "D") return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (type !== "N" && type !== "F") return text;
  if (/^-?\d{16,}$/.test(text)) return fromBigInt(BigInt(text));
  // Stars stand for no value, and some writers follow their locale.
  const value = Number(text.replace(",", "."));
  return Number.isNaN(value) ? null : value;
}

function isUtf8(texts: readonly Uint8Array[]): boolean {
  // Streaming lets pass a last character that the field's width has cut, but a lone accent at the end proves nothing.
  const decode = (text: Uint8Array): string => new TextDecoder("utf-8", { fatal: true }).decode(text, { stream: true });
  try {
    return texts.map(decode).some((text) => /\P{ASCII}/u.test(text));
  } catch {
    return false;
  }
}

/** `unusual` are the texts that are not ASCII. Many writers put UTF-8 under a header that says Western. */
function findDecoder(
  codePage: string | undefined,
  driver: number,
  unusual: readonly Uint8Array[],
): Decoder | undefined {
  const declared = codePage ? decoderFor(codePage) : undefined;
  if (declared) return declared;
  const page = pageOfDriver(driver);
  if ((page === undefined || page === "1252") && isUtf8(unusual)) return decoderFor("utf-8");
  return page === undefined || codePage ? undefined : decoderFor(page);
}

/** Ten letters are all that a name has, so two long ones may have become the same. */
function distinct(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name, index) => {
    const free = taken.has(name) ? `${name}_${index + 1}` : name;
    taken.add(free);
    return free;
  });
}

export function readAttributes(dbf: Uint8Array, codePage: string | undefined): Attributes {
  const file = new ByteReader(decodable(dbf), "the .dbf").seek(4);
  const [count, headerBytes, rowBytes] = [file.uint32(), file.uint16(), file.uint16()];
  const header = new ByteReader(file.seek(0).bytes(headerBytes), "the .dbf");
  const driver = header.seek(DRIVER_AT).uint8();
  const fields = readFields(header.seek(BLOCK_BYTES), rowBytes);
  const records = file.list(count, rowBytes, () => file.bytes(rowBytes));
  const cellsOf = (record: Uint8Array): Uint8Array[] =>
    fields.map(({ start, end }) => unpadded(record.subarray(start, end)));

  const isUnusual = (text: Uint8Array): boolean => text.some((byte) => byte > 127);
  const texts = [...fields.map(({ name }) => name), ...records.filter(isUnusual).flatMap(cellsOf)];
  const unusual = texts.filter(isUnusual);
  const known = findDecoder(codePage, driver, unusual);
  const decode = known ?? WESTERN;
  const names = distinct(fields.map(({ name }) => decode(name)));
  const rowOf = (record: Uint8Array): Record<string, unknown> =>
    Object.fromEntries(cellsOf(record).map((cell, i) => [names[i], parseValue(fields[i].type, decode(cell).trim())]));
  return {
    rows: records.map((record) => (record[0] === DELETED ? undefined : rowOf(record))),
    guessed: known || unusual.length === 0 ? undefined : decode(unusual[0]),
  };
}
