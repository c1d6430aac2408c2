// A draw is a hash of where and when it is made, so it does not depend on tiles, threads or the order of positions.

/** The two chains that give the high and low bits of a draw start from these. */
export const CHAIN_STARTS = [0x243f6a88, 0x13198a2e] as const;
/** Of a 32-bit mixer with low bias. */
export const MULTIPLIERS = [0x7feb352d, 0x846ca68b] as const;

const KEY = new Float64Array(4);
const KEY_WORDS = new Int32Array(KEY.buffer);

const [FIRST_MULTIPLIER, SECOND_MULTIPLIER] = MULTIPLIERS.map((multiplier) => multiplier | 0);

function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), FIRST_MULTIPLIER);
  const twice = Math.imul(once ^ (once >>> 15), SECOND_MULTIPLIER);
  return twice ^ (twice >>> 16);
}

/** 53 bits in [0, 1). A site runs at most once between two passes of loops, so no two draws share all five. */
export function draw(seed: number, x: number, y: number, passes: number, site: number): number {
  KEY[0] = seed + 0;
  KEY[1] = x + 0;
  KEY[2] = y + 0;
  KEY[3] = passes;
  const salt = Math.imul(site, MULTIPLIERS[0]);
  let high = CHAIN_STARTS[0] ^ salt;
  let low = CHAIN_STARTS[1] ^ salt;
  for (let i = 0; i < KEY_WORDS.length; i++) {
    high = mix(high ^ KEY_WORDS[i]);
    low = mix(low ^ KEY_WORDS[i]);
  }
  return ((high >>> 5) * 2 ** 26 + (low >>> 6)) / 2 ** 53;
}
