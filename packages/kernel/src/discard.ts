import type { SampleArray } from "./data-type.js";

/** Below this, discarding costs more than it saves. */
const LEAST_DISCARDED_BYTES = 2 ** 16;

/**
 * Gives back the memory of an array that nobody will use again, and may leave the array empty. An array that has lived
 * for a while is otherwise freed only by a full collection, which V8 puts off until 64 MB of them have piled up.
 * A transfer moves the memory to a new object, which the next minor collection takes.
 */
export function discard({ buffer, byteLength }: SampleArray): void {
  const isSoleOwner = buffer instanceof ArrayBuffer && buffer.byteLength === byteLength;
  if (isSoleOwner && byteLength >= LEAST_DISCARDED_BYTES) structuredClone(buffer, { transfer: [buffer] });
}
