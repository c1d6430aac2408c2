import { RasterGraphError } from "rastergraph";
import { expect } from "vitest";
import { seededRandom } from "./helpers.js";

const EXTREMES = [0, 1, 0x7f, 0x80, 0xff];
/** What the engine says when our code, and not the file, is at fault. */
const SLIPS =
  /Cannot read prop|is not a function|is not iterable|out of bounds|Invalid (typed )?array|Offset is outside|allocation failed|working (buffer|memory)|call stack|undefined/i;

/** Damaged copies of a file, the same on every run. Half the damage falls near its ends, where headers lie. */
export function* mutantsOf(original: Uint8Array, seed: number, count: number) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const nearEnd = () => below(Math.min(400, original.length));
  const place = () => [nearEnd(), nearEnd(), original.length - 1 - nearEnd()][below(6)] ?? below(original.length);
  const damages = [
    (bytes, at) => bytes.fill(bytes[at] ^ (1 << below(8)), at, at + 1),
    (bytes, at) => bytes.fill(below(256), at, at + 1),
    (bytes, at) => bytes.fill(EXTREMES[below(EXTREMES.length)], at, at + 1 + below(4)),
    (bytes, at, from = place()) => bytes.copyWithin(at, from, from + 1 + below(16)),
    (bytes, at) => bytes.slice(0, at),
    (bytes, at) => bytes.filter((_, index) => index !== at),
  ];
  for (let index = 0; index < count; index++) {
    let bytes = new Uint8Array(original);
    // The first four keep the length, and so reach deeper.
    for (let round = below(3); round >= 0; round--)
      bytes = damages[below(random() < 0.7 ? 4 : damages.length)](bytes, place());
    yield bytes;
  }
}

/**
 * That `read` either succeeds on each mutant or fails with one of our errors, whose message matches `names`.
 * Gives how many it refused, for a test to see that the damage was felt.
 */
export async function countRefusals(mutants: Iterable<Uint8Array>, read, names = /the file in memory/) {
  let refused = 0;
  for (const [index, bytes] of [...mutants].entries()) {
    try {
      await read(bytes);
    } catch (error) {
      refused++;
      const what = `mutant ${index}: ${error.cause?.cause?.stack ?? error.stack}`;
      expect(error, what).toBeInstanceOf(RasterGraphError);
      expect(error.message, what).toMatch(names);
      expect(error.message, what).not.toMatch(SLIPS);
    }
  }
  return refused;
}
