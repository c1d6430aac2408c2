// A draw is a hash of where and when it is made, so it does not depend on tiles, threads or the order of positions.

/** The two chains that give the high and low bits of a draw start from these. */
export const CHAIN_STARTS = [0x243f6a88, 0x13198a2e] as const;
/** Of a 32-bit mixer with low bias. */
export const MULTIPLIERS = [0x7feb352d, 0x846ca68b] as const;

const KEY = new Float64Array(4);
const KEY_WORDS = new Int32Array(KEY.buffer);

function hashKey(start: number): number {
  let hash = start;
  for (let i = 0; i < KEY_WORDS.length; i++) {
    hash ^= KEY_WORDS[i];
    hash = Math.imul(hash ^ (hash >>> 16), MULTIPLIERS[0]);
    hash = Math.imul(hash ^ (hash >>> 15), MULTIPLIERS[1]);
    hash ^= hash >>> 16;
  }
  return hash;
}

/** 53 bits in [0, 1). A site runs at most once between two passes of loops, so no two draws share all five. */
export function draw(seed: number, x: number, y: number, passes: number, site: number): number {
  KEY[0] = seed + 0;
  KEY[1] = x + 0;
  KEY[2] = y + 0;
  KEY[3] = passes;
  const salt = Math.imul(site, MULTIPLIERS[0]);
  const high = hashKey(CHAIN_STARTS[0] ^ salt) >>> 5;
  const low = hashKey(CHAIN_STARTS[1] ^ salt) >>> 6;
  return (high * 2 ** 26 + low) / 2 ** 53;
}
