import { bytesOf, CAN_SHARE_MEMORY } from "@rastergraph/kernel";
import { isRecord } from "../records.js";

const MULTIPLIERS = Int32Array.of(0x239b961b, 0xab0e9789, 0x38b34ae5, 0xa1e38b93);
const DOUBLE = new Float64Array(1);
const DOUBLE_WORDS = new Int32Array(DOUBLE.buffer);

enum Tag {
  Absent,
  Primitive,
  Number,
  Text,
  List,
  Samples,
  Record,
  Identity,
}

/** Keeps tokens from different processes apart. */
const PROCESS_TOKEN = Math.random().toString(36).slice(2);
const identities = new WeakMap<object, string>();
let identityCount = 0;

/** A token that no other object has. It stands in for content that is too large to hash, or is not data. */
export function identityOf(object: object): string {
  let identity = identities.get(object);
  if (identity === undefined) {
    identity = `${PROCESS_TOKEN}:${identityCount++}`;
    identities.set(object, identity);
  }
  return identity;
}

const hashedByIdentity = new WeakMap<object, { readonly isCheapToSend: boolean }>();

/**
 * Marks a large object that never changes to be hashed by its identity and not by its content. By default it is
 * taken to lie in shared memory, and so stays on the calling thread where there is none.
 */
export function hashByIdentity<T extends object>(object: T, isCheapToSend = CAN_SHARE_MEMORY): T {
  hashedByIdentity.set(object, { isCheapToSend });
  return object;
}

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** What a lane becomes when it takes in a word. */
function mixInto(lane: number, value: number, nextValue: number, word: number): number {
  const mixed = Math.imul(rotate(Math.imul(word, MULTIPLIERS[lane]), 15 + lane), MULTIPLIERS[(lane + 1) & 3]);
  return (Math.imul(rotate(value ^ mixed, 19 - 2 * lane) + nextValue, 5) + 0x561ccd1b) | 0;
}

/** V8 optimises a function that is called often better than one that stays in a single long loop. */
const WORDS_AT_ONCE = 2 ** 10;

/** Takes in four words at a time, with the lanes in registers. */
function mixRounds(lanes: Int32Array, words: Int32Array | Uint8Array, start: number, end: number): void {
  let a = lanes[0];
  let b = lanes[1];
  let c = lanes[2];
  let d = lanes[3];
  for (let i = start; i < end; i += 4) {
    a = mixInto(0, a, b, words[i]);
    b = mixInto(1, b, c, words[i + 1]);
    c = mixInto(2, c, d, words[i + 2]);
    d = mixInto(3, d, a, words[i + 3]);
  }
  lanes[0] = a;
  lanes[1] = b;
  lanes[2] = c;
  lanes[3] = d;
}

function avalanche(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/**
 * 128 bits in the manner of MurmurHash3. `create` is synchronous, and the platform's digests are not in browsers.
 * It guards against accidents, not against an adversary.
 */
class Hasher {
  holdsOnlyData = true;
  readonly #lanes = new Int32Array(MULTIPLIERS);
  #count = 0;

  word(word: number): void {
    const lanes = this.#lanes;
    const lane = this.#count++ & 3;
    lanes[lane] = mixInto(lane, lanes[lane], lanes[(lane + 1) & 3], word);
  }

  text(tag: Tag, text: string): void {
    this.word(tag);
    this.word(text.length);
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
  }

  value(value: unknown): void {
    if (typeof value === "number") {
      DOUBLE[0] = Number.isNaN(value) ? Number.NaN : value;
      for (const word of [Tag.Number, DOUBLE_WORDS[0], DOUBLE_WORDS[1]]) this.word(word);
    } else if (typeof value === "string") this.text(Tag.Text, value);
    else if (value === undefined || value === null) this.word(Tag.Absent);
    else if (typeof value === "object" || typeof value === "function") this.#object(value);
    else this.text(Tag.Primitive, String(value));
  }

  #object(object: object): void {
    const marked = hashedByIdentity.get(object);
    if (marked) {
      this.holdsOnlyData &&= marked.isCheapToSend;
      this.text(Tag.Identity, identityOf(object));
    } else if (ArrayBuffer.isView(object)) this.#samples(object);
    else if (Array.isArray(object)) {
      this.word(Tag.List);
      this.word(object.length);
      for (const item of object) this.value(item);
    } else if (isRecord(object)) {
      this.word(Tag.Record);
      this.value(Object.entries(object).filter(([, member]) => member !== undefined));
    } else {
      this.holdsOnlyData = false;
      this.text(Tag.Identity, identityOf(object));
    }
  }

  #samples(samples: ArrayBufferView): void {
    this.text(Tag.Samples, `${samples.constructor.name}${samples.byteLength}`);
    const isInWords = samples.byteOffset % 4 === 0 && samples.byteLength % 4 === 0;
    const words = isInWords
      ? new Int32Array(samples.buffer, samples.byteOffset, samples.byteLength / 4)
      : bytesOf(samples);
    const start = Math.min(words.length, -this.#count & 3);
    const end = words.length - ((words.length - start) % 4);
    for (let i = 0; i < start; i++) this.word(words[i]);
    // Whole rounds leave the turn with the first lane, so they need not be counted.
    for (let i = start; i < end; i += WORDS_AT_ONCE) mixRounds(this.#lanes, words, i, Math.min(end, i + WORDS_AT_ONCE));
    for (let i = end; i < words.length; i++) this.word(words[i]);
  }

  digest(): string {
    const lanes = this.#lanes;
    for (let round = 0; round < 8; round++) lanes[round & 3] = avalanche(lanes[round & 3] + lanes[(round + 3) & 3]);
    return Array.from(lanes, (word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
  }
}

export interface Digest {
  readonly hash: string;
  /** False if the value holds a function or a class instance, which cannot be sent to a worker. */
  readonly holdsOnlyData: boolean;
}

export function digestOf(value: unknown): Digest {
  const hasher = new Hasher();
  hasher.value(value);
  return { hash: hasher.digest(), holdsOnlyData: hasher.holdsOnlyData };
}
