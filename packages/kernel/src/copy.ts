import { bytesOf, isShared, type SampleArray } from "./data-type.js";

type Fill = (this: Uint8Array, pattern: Uint8Array) => void;

/** Node's `Buffer.fill`, which takes any bytes as its receiver. With a pattern of the same length it is one `memcpy`. */
const nodeFill = (globalThis as { Buffer?: { prototype: { fill: Fill } } }).Buffer?.prototype.fill;

const LEAST_BYTES_COPIED_BY_NODE = 512;
/** Up to this many samples a loop beats making a view. */
const MOST_COPIED_BY_LOOP = 12;

/** Arrays from outside pass through the scratch memory this many samples at a time, and so stay in the processor's cache. */
export const STAGED_SAMPLES = 2 ** 16;

export type Copier = (from: number, to: number, count: number) => void;

/** Copies stretches of about `length` samples from one array to another, in the fastest way for that length. */
export function copierOf(source: SampleArray, target: SampleArray, length: number): Copier {
  if (length <= MOST_COPIED_BY_LOOP) {
    return (from, to, count) => {
      for (let i = 0; i < count; i++) target[to + i] = source[from + i];
    };
  }
  const size = source.BYTES_PER_ELEMENT;
  // In shared memory `set` moves a word at a time, or a byte if the two are not aligned alike.
  const isSetSlow = source.constructor === target.constructor && (isShared(source) || isShared(target));
  if (!nodeFill || !isSetSlow || length * size < LEAST_BYTES_COPIED_BY_NODE) {
    return (from, to, count) => target.set(source.subarray(from, from + count), to);
  }
  const [sourceBytes, targetBytes] = [bytesOf(source), bytesOf(target)];
  return (from, to, count) =>
    nodeFill.call(
      targetBytes.subarray(to * size, (to + count) * size),
      sourceBytes.subarray(from * size, (from + count) * size),
    );
}

/** `target.set(source)`, but faster in shared memory. */
export function copySamples(source: SampleArray, target: SampleArray): void {
  copierOf(source, target, source.length)(0, 0, source.length);
}
