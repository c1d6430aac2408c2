import { isShared, type SampleArray } from "./data-type.js";

interface NodeBuffer {
  fill(bytes: Uint8Array, start: number, end: number): void;
}

const NodeBuffer = (globalThis as { Buffer?: { from(...view: unknown[]): NodeBuffer } }).Buffer;

const LEAST_BYTES_COPIED_BY_NODE = 512;
/** Up to this many samples a loop beats making a view. */
const MOST_COPIED_BY_LOOP = 12;

/** Arrays from outside pass through the scratch memory this many samples at a time, and so stay in the processor's cache. */
export const STAGED_SAMPLES = 2 ** 15;

export type Copier = (from: number, to: number, count: number) => void;

/** Copies stretches of about `length` samples from one array to another, in the fastest way for that length. */
export function copierOf(source: SampleArray, target: SampleArray, length: number): Copier {
  if (length <= MOST_COPIED_BY_LOOP) {
    return (from, to, count) => {
      for (let i = 0; i < count; i++) target[to + i] = source[from + i];
    };
  }
  const size = source.BYTES_PER_ELEMENT;
  // In shared memory `set` moves a word at a time, or a byte if the two are not aligned alike. Node's `fill` need not.
  const isSetSlow = source.constructor === target.constructor && (isShared(source) || isShared(target));
  if (!NodeBuffer || !isSetSlow || length * size < LEAST_BYTES_COPIED_BY_NODE) {
    return (from, to, count) => target.set(source.subarray(from, from + count), to);
  }
  const { buffer, byteOffset } = source;
  const bytes = NodeBuffer.from(target.buffer, target.byteOffset, target.byteLength);
  return (from, to, count) =>
    bytes.fill(new Uint8Array(buffer, byteOffset + from * size, count * size), to * size, (to + count) * size);
}

/** `target.set(source)`, but faster in shared memory. */
export function copySamples(source: SampleArray, target: SampleArray): void {
  copierOf(source, target, source.length)(0, 0, source.length);
}
