// Hash chains whose keys hold a fixed amount of information, and not a fixed number of bytes. A key is the bytes up to
// a position, going back until their weights add up to `keyBits`, and a byte weighs about what it costs as a literal.
// So a key is three bytes of noise, or ten of a smooth slope: either way, about the shortest match that would pay.
// Chains stay short where few values are common, and are empty where nothing is to be gained.
import { type Code, defineRoutine, i16x8, i32, i64, repeatUpTo, select, v128, when } from "@rastergraph/kernel";
import { FARTHEST_MATCH } from "./symbols.js";
import {
  HISTORY,
  INPUT_OFFSET,
  OFFSETS,
  Progress,
  SEGMENT_BYTES,
  SLOT_BITS,
  TOTALS_LENGTH,
  tablesAt,
  type Workspace,
} from "./workspace.js";

export const WEIGHT_MASK = 31;

/** Bits that look random, and are always the same. */
const SCRAMBLED = Int32Array.from({ length: 256 }, (_, byte) => {
  let bits = byte + 1;
  for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x9e3779b1);
  return bits >>> 8;
});

/** `literalBits` is what each byte value is expected to cost. */
export function startLinks(
  { keyParts, slots, totals, progress }: Workspace,
  literalBits: Float64Array,
  keyBits: number,
): void {
  // No key is shorter than a match can be.
  const heaviest = (keyBits - 1) >> 1;
  for (let byte = 0; byte < 256; byte++) {
    const weight = Math.max(1, Math.min(heaviest, Math.ceil(literalBits[byte])));
    keyParts[byte] = (SCRAMBLED[byte] << (32 - keyBits)) | weight;
  }
  slots.fill(0);
  totals[TOTALS_LENGTH - 1] = 0;
  progress[Progress.Key] = 0;
}

/** Links the positions of the segment from `start` to `stop`, and adds up their prices. */
export function linkSegment({ scratch, memory, links }: Workspace, start: number, stop: number): void {
  if (start > 0) links.copyWithin(0, SEGMENT_BYTES);
  scratch.call(linksRoutine, memory, start, stop);
}

/** Positions in each turn of the loop. The last turn may link a few beyond the input, which nothing reads. */
const GROUP = 8;

const linksRoutine = defineRoutine({
  name: "deflate_links",
  parameters: { memory: "out", at: "i32", stop: "i32" },
  body: ({ memory, at, stop }, local) => {
    const { progress, keyParts, slots, totals, prices } = tablesAt(memory);
    const [bytes, toLinks, toTotals, byte, part, key, mark, distance, total] = Array.from({ length: 9 }, () =>
      local("i32"),
    );
    const slot = i32.shr_u(key, 32 - SLOT_BITS);
    // The bits that did not pick the slot go above the position, which puts any other key out of reach.
    const markOf = (ahead: number): Code => i32.add(i32.add(i32.shl(key, SLOT_BITS), at), ahead);
    const link = (ahead: number): Code[] => [
      byte.set(i32.load8_u(bytes, INPUT_OFFSET + ahead)),
      part.set(keyParts.get(byte)),
      total.advance(prices.get(byte)),
      i32.store16(toTotals, total, OFFSETS.totals + 2 * ahead),
      // A key fills the top of its word, so each byte's weight shifts older bytes out.
      key.set(i32.add(i32.shl(key, part), i32.and(part, ~WEIGHT_MASK))),
      mark.set(markOf(ahead)),
      distance.set(i32.sub(mark, slots.get(slot))),
      slots.set(slot, mark),
      i32.store16(toLinks, select(i32.le_u(distance, FARTHEST_MATCH), distance, 0), 2 * ahead),
    ];
    // Deep in a run of one value, the key no longer changes.
    const staysInRun = i32.and(
      i32.eq(distance, 1),
      i64.eq(i64.load(bytes, INPUT_OFFSET), i64.load(bytes, INPUT_OFFSET - 1)),
    );
    const ramp = v128.const(Int16Array.from({ length: GROUP }, (_, ahead) => ahead + 1));
    const linkRun = [
      part.set(prices.get(i32.load8_u(bytes, INPUT_OFFSET))),
      v128.store(toTotals, i16x8.add(i16x8.splat(total), i16x8.mul(i16x8.splat(part), ramp)), OFFSETS.totals),
      total.advance(i32.mul(part, GROUP)),
      slots.set(slot, markOf(GROUP - 1)),
      v128.store(toLinks, i16x8.splat(1)),
    ];
    return [
      key.set(progress.get(Progress.Key)),
      total.set(totals.get(i32.and(i32.sub(at, 1), TOTALS_LENGTH - 1))),
      toLinks.set(i32.add(memory, OFFSETS.links + 2 * HISTORY)),
      repeatUpTo(at, stop, GROUP, [
        bytes.set(i32.add(memory, at)),
        toTotals.set(i32.add(memory, i32.shl(i32.and(at, TOTALS_LENGTH - 1), 1))),
        when(staysInRun, linkRun, Array.from({ length: GROUP }, (_, ahead) => link(ahead)).flat()),
        toLinks.advance(2 * GROUP),
      ]),
      progress.set(Progress.Key, key),
    ];
  },
});
