// A zlib stream (RFC 1950 and 1951). Each segment of the input is linked, parsed, and then joins a block or starts one.
import type { Scratch } from "@rastergraph/kernel";
import { adler32 } from "../../tiff/codecs/inflate.js";
import { BitWriter } from "./bit-writer.js";
import { MOST_COUNT } from "./huffman.js";
import { linkSegment, startLinks } from "./links.js";
import { type Effort, parseSegment } from "./matches.js";
import { estimateBlockBits, guessPrices, sampleLiteralBits, updatePrices } from "./prices.js";
import { SYMBOL_COUNT, SYMBOL_OF_LENGTH } from "./symbols.js";
import {
  allocateWorkspace,
  MOST_STEPS,
  MOST_STEPS_IN_SEGMENT,
  Progress,
  SEGMENT_BYTES,
  STEP_BYTES,
  type Workspace,
} from "./workspace.js";
import { type Block, STORED_HEADER_BYTES, writeBlock } from "./write-block.js";

/** For levels 1 to 9. */
const EFFORTS: readonly Effort[] = [
  { keyBits: 24, tries: 1, patience: 0 },
  { keyBits: 23, tries: 2, patience: 2 },
  { keyBits: 22, tries: 4, patience: 2 },
  { keyBits: 22, tries: 6, patience: 3 },
  { keyBits: 22, tries: 10, patience: 3 },
  { keyBits: 21, tries: 16, patience: 3 },
  { keyBits: 21, tries: 48, patience: 3 },
  { keyBits: 21, tries: 128, patience: 3 },
  { keyBits: 21, tries: 512, patience: 3 },
];

/** Deflate with a window of 32 KiB, and then for each class of effort the flags that make a multiple of 31. */
const METHOD = 0x78;
const flagsOf = (level: number): number => (level < 2 ? 0x01 : level < 6 ? 0x5e : level === 6 ? 0x9c : 0xda);

/** More than the header of a block's codes, which is written before it is known to pay. */
const TRIAL_BYTES = 640;

/** No block is larger than if it were stored, which takes no more headers than it has segments. */
export function mostDeflateBytes(length: number): number {
  return 2 + length + STORED_HEADER_BYTES * Math.max(1, Math.ceil(length / SEGMENT_BYTES)) + 4;
}

const blockCounts = new Int32Array(SYMBOL_COUNT);
const joinedCounts = new Int32Array(SYMBOL_COUNT);

function writeBlocks(work: Workspace, writer: BitWriter, effort: Effort): void {
  const { input, progress, counts, steps } = work;
  const block: Block = { start: 0, end: 0, stepCount: 0, counts: blockCounts.fill(0) };
  let blockBits = 0;
  for (let start = 0; start < input.length; start += SEGMENT_BYTES) {
    const stop = Math.min(input.length, start + SEGMENT_BYTES);
    linkSegment(work, start, stop);
    parseSegment(work, effort, start, stop);
    for (let symbol = 0; symbol < SYMBOL_COUNT; symbol++) joinedCounts[symbol] = block.counts[symbol] + counts[symbol];
    const [aloneBits, joinedBits] = [estimateBlockBits(counts), estimateBlockBits(joinedCounts)];
    const isFull =
      progress[Progress.StepCount] + MOST_STEPS_IN_SEGMENT > MOST_STEPS ||
      progress[Progress.Parsed] - block.start > MOST_COUNT;
    const startsBlock = start > 0 && (isFull || blockBits + aloneBits < joinedBits);
    if (startsBlock) {
      writeBlock(work, writer, block, false);
      steps.copyWithin(0, (block.stepCount * STEP_BYTES) / 4, (progress[Progress.StepCount] * STEP_BYTES) / 4);
      progress[Progress.StepCount] -= block.stepCount;
      block.start = block.end;
    }
    block.counts.set(startsBlock ? counts : joinedCounts);
    blockBits = startsBlock ? aloneBits : joinedBits;
    block.end = progress[Progress.Parsed];
    block.stepCount = progress[Progress.StepCount];
    updatePrices(work.prices, block.counts);
  }
  writeBlock(work, writer, block, true);
}

/** Needs the SIMD back end, and at most `LONGEST_STREAM` bytes. Gives a buffer of its own. */
export function encodeDeflate(bytes: Uint8Array, level: number, scratch: Scratch): Uint8Array {
  const mark = scratch.mark();
  const work = allocateWorkspace(scratch, bytes, mostDeflateBytes(bytes.length) + TRIAL_BYTES);
  const effort = EFFORTS[level - 1];
  const literalBits = sampleLiteralBits(bytes);
  work.progress.fill(0);
  work.symbolOfLength.set(SYMBOL_OF_LENGTH);
  guessPrices(work.prices, literalBits);
  startLinks(work, literalBits, effort.keyBits);

  const writer = new BitWriter(work.output);
  writer.write(METHOD | (flagsOf(level) << 8), 16);
  writeBlocks(work, writer, effort);
  writer.alignToByte();
  const checksum = adler32(work.input, scratch);
  for (let shift = 24; shift >= 0; shift -= 8) writer.write((checksum >>> shift) & 0xff, 8);
  const stream = work.output.slice(0, writer.position >> 3);
  scratch.release(mark);
  return stream;
}
