import { refuseDamage } from "../raster/refusals.js";
import { KEY, USER_DEFINED } from "../write/tiff/geo-keys.js";
import type { Directory } from "./directory.js";
import { TAGS } from "./tags.js";

/** With those that only other writers use. */
const KEYS = { ...KEY, citation: 1026, geographicCitation: 2049, centreEasting: 3090, centreNorthing: 3091 };
const ENTRY_LENGTH = 4;

export type GeoKey = keyof typeof KEYS;

/** The keys of a GeoTIFF, which say what its coordinates mean. */
export class GeoKeyDirectory {
  readonly #values = new Map<number, Float64Array | string>();

  constructor(directory: Directory) {
    const entries = directory.numbers("GeoKeyDirectory") ?? new Float64Array();
    const doubles = directory.numbers("GeoDoubleParams") ?? new Float64Array();
    const text = directory.bytes("GeoAsciiParams") ?? new Uint8Array();
    const texts = new TextDecoder("latin1").decode(new Uint8Array(text));
    // The first entry is a header, which ends with the number of the others.
    const end = Math.min(entries.length, ENTRY_LENGTH * (1 + entries[3]));
    for (let at = ENTRY_LENGTH; at + ENTRY_LENGTH <= end; at += ENTRY_LENGTH) {
      const [key, tag, count, start] = entries.subarray(at, at + ENTRY_LENGTH);
      const numbers = tag === TAGS.GeoDoubleParams ? doubles : entries;
      if (tag === 0) this.#values.set(key, Float64Array.of(start));
      else if (tag === TAGS.GeoAsciiParams) this.#values.set(key, texts.slice(start, start + count));
      else if (start + count <= numbers.length) this.#values.set(key, numbers.subarray(start, start + count));
      else refuseDamage(directory.file.name, `the value of its GeoKey ${key} is missing`);
    }
  }

  numbers(key: GeoKey): Float64Array | undefined {
    const value = this.#values.get(KEYS[key]);
    return typeof value === "string" ? undefined : value;
  }

  /** Of the first of these keys that is there. */
  number(...keys: readonly GeoKey[]): number | undefined {
    return keys.map((key) => this.numbers(key)?.[0]).find((value) => value !== undefined);
  }

  /** Undefined also where the file spells the thing out. */
  code(key: GeoKey): number | undefined {
    const value = this.number(key);
    return value && Number.isInteger(value) && value > 0 && value < USER_DEFINED ? value : undefined;
  }

  text(key: GeoKey): string {
    const value = this.#values.get(KEYS[key]);
    return typeof value === "string" ? value.replace(/[|\0]+$/, "") : "";
  }
}
