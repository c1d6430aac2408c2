import type { ByteRange } from "../host.js";

/** Enough to bridge the few bytes, or the mask, that lie between the tiles of a cloud-optimised file. */
const WIDEST_GAP = 2 ** 12;
const LONGEST_REQUEST = 2 ** 24;
const MOST_REQUESTS_AT_ONCE = 6;

interface MergedRange {
  readonly offset: number;
  length: number;
  /** Positions in the list that was asked for. */
  readonly members: number[];
}

function merge(ranges: readonly ByteRange[]): MergedRange[] {
  const merged: MergedRange[] = [];
  const inFileOrder = [...ranges.keys()].sort((a, b) => ranges[a].offset - ranges[b].offset);
  for (const position of inFileOrder) {
    const { offset, length } = ranges[position];
    const last = merged.at(-1);
    if (last && offset <= last.offset + last.length + WIDEST_GAP && offset + length <= last.offset + LONGEST_REQUEST) {
      last.length = Math.max(last.length, offset + length - last.offset);
      last.members.push(position);
    } else merged.push({ offset, length, members: [position] });
  }
  return merged;
}

/** Reads ranges from somewhere that charges by the request: neighbours as one, and a few at a time. */
export async function readMerged(
  ranges: readonly ByteRange[],
  read: (range: ByteRange) => Promise<Uint8Array>,
): Promise<Uint8Array[]> {
  const results = new Array<Uint8Array>(ranges.length);
  const waiting = merge(ranges).reverse();
  const serve = async (): Promise<void> => {
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const bytes = next.length > 0 ? await read(next) : new Uint8Array();
      for (const position of next.members) {
        const start = ranges[position].offset - next.offset;
        results[position] = bytes.subarray(start, start + ranges[position].length);
      }
    }
  };
  await Promise.all(Array.from({ length: MOST_REQUESTS_AT_ONCE }, serve)).finally(() => waiting.splice(0));
  return results;
}
