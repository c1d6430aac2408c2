export const ADLER_MODULUS = 65521;
/** The most bytes after which both sums still fit a signed 32-bit integer. */
const ADLER_BLOCK = 3800;

/** Goes on from the checksum of the bytes before these, which is 1 for none. */
export function adler32(bytes: Uint8Array, before: number): number {
  let [low, high] = [before & 0xffff, before >>> 16];
  for (let at = 0; at < bytes.length; low %= ADLER_MODULUS, high %= ADLER_MODULUS) {
    for (const end = Math.min(bytes.length, at + ADLER_BLOCK); at < end; at++) {
      low += bytes[at];
      high += low;
    }
  }
  return (high << 16) | low;
}
