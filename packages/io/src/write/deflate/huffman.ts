import { LONGEST_CODE, nextCode } from "../../tiff/codecs/inflate-tables.js";

const SYMBOL_BITS = 9;
const MOST_SYMBOLS = 2 ** SYMBOL_BITS;

/** A count shares a word with its symbol while they are sorted. */
export const MOST_COUNT = 2 ** (32 - SYMBOL_BITS) - 1;

const leaves = new Uint32Array(MOST_SYMBOLS);
// Of the leaves in order, and then of the nodes as they are made.
const weights = new Int32Array(2 * MOST_SYMBOLS);
const parents = new Int32Array(2 * MOST_SYMBOLS);
const depths = new Int32Array(2 * MOST_SYMBOLS);

/** Huffman's method with two queues: nodes are made in order of weight, so the lightest is at the front of one. */
function findDepths(leafCount: number, leastWeight: number): void {
  for (let leaf = 0; leaf < leafCount; leaf++) weights[leaf] = Math.max(leastWeight, leaves[leaf] >>> SYMBOL_BITS);
  const root = 2 * leafCount - 2;
  for (let made = leafCount, leaf = 0, node = leafCount; made <= root; made++) {
    weights[made] = 0;
    for (let side = 0; side < 2; side++) {
      const child = leaf < leafCount && (node === made || weights[leaf] <= weights[node]) ? leaf++ : node++;
      weights[made] += weights[child];
      parents[child] = made;
    }
  }
  depths[root] = 0;
  for (let node = root - 1; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
}

/** Fills `lengths` with those of a complete code for the symbols that occur, none longer than `longest`. */
export function findCodeLengths(counts: Int32Array, longest: number, lengths: Uint8Array): void {
  let leafCount = 0;
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (counts[symbol] > 0) leaves[leafCount++] = (counts[symbol] << SYMBOL_BITS) | symbol;
  }
  // A complete code has two symbols at least, and some decoders take no other.
  for (let symbol = 0; leafCount < 2; symbol++) if (counts[symbol] === 0) leaves[leafCount++] = symbol;
  leaves.subarray(0, leafCount).sort();
  // The first leaf is the deepest. Making the rarest symbols less rare flattens the tree, at next to no cost in bits.
  findDepths(leafCount, 1);
  for (let leastWeight = 2; depths[0] > longest; leastWeight *= 2) findDepths(leafCount, leastWeight);
  lengths.fill(0);
  for (let leaf = 0; leaf < leafCount; leaf++) lengths[leaves[leaf] % MOST_SYMBOLS] = depths[leaf];
}

const nextCodes = new Int32Array(LONGEST_CODE + 1);

/** The canonical codes (RFC 1951, 3.2.2), each as its bits << 8 | their number, with the first bit lowest. */
export function assignCodes(lengths: Uint8Array, codes: Int32Array): void {
  nextCodes.fill(0);
  for (let symbol = 0; symbol < lengths.length; symbol++) nextCodes[lengths[symbol]]++;
  for (let length = 1, code = 0; length <= LONGEST_CODE; length++) {
    const count = nextCodes[length];
    nextCodes[length] = code;
    for (let i = 0; i < count; i++) code = nextCode(code, length);
  }
  for (let symbol = 0; symbol < codes.length; symbol++) {
    const length = lengths[symbol];
    codes[symbol] = (nextCodes[length] << 8) | length;
    nextCodes[length] = nextCode(nextCodes[length], length);
  }
}
