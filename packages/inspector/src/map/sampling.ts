// A zoomed-out tile needs few pixels, but each costs a whole block of the file. So the blocks are visited coarse to
// fine, as the pixels of an interlaced picture are, and one that is still to come borrows from a neighbour.
import {
  allocateTile,
  areaOf,
  HEAP,
  type NodeState,
  pasteTile,
  type Rectangle,
  type Request,
  rectangleBetween,
  runJob,
  scheduleList,
  type Tile,
  type TileGrid,
  tilesUnder,
  workGridOf,
} from "@rastergraph/core";
import type { Effort } from "../messages.js";
import { gather, type Lattice, samplePixels } from "./sample-task.js";

/** Smaller tiles of a node are taken several at a time. */
const LEAST_BLOCK_PIXELS = 2 ** 16;
/** From uncompressed strips, a narrow window is read without the rest of its rows. */
const WIDEST_WINDOW = 4096;
const FIRST_BATCH = 64;
/** How long one request works on a tile. Work goes on only while the page keeps asking. */
const SLICE_MILLISECONDS = 250;

/** Consecutive columns or rows of the lattice, which lie in one column or row of blocks. */
interface Span {
  readonly first: number;
  readonly last: number;
}

function spansOf(coordinates: readonly number[], origin: number, blockSide: number): Span[] {
  const blocks = coordinates.map((each) => Math.floor((each - origin) / blockSide));
  const firsts = blocks.flatMap((block, index) => (block === blocks[index - 1] ? [] : index));
  return firsts.map((first, index) => ({ first, last: (firsts[index + 1] ?? blocks.length) - 1 }));
}

/** The blocks of a grid, numbered row by row: first its corner, then ever finer lattices. */
function coarseToFine(across: number, down: number): number[] {
  const order = [0];
  for (let stride = 2 ** Math.ceil(Math.log2(Math.max(across, down))) / 2; stride >= 1; stride /= 2) {
    for (let y = 0; y < down; y += stride) {
      for (let x = 0; x < across; x += stride) if ((x | y) & stride) order.push(y * across + x);
    }
  }
  return order;
}

/** The samples of one map tile, which are computed a little at a time. */
export class Sampling {
  readonly #samples: Tile;
  readonly #columns: Span[];
  readonly #rows: Span[];
  readonly #blocks: TileGrid;
  readonly #order: number[];
  readonly #isDone: Uint8Array;
  #numDone = 0;
  #millisecondsSpent = 0;
  #batchSize = FIRST_BATCH;
  #lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly state: NodeState,
    private readonly lattice: Lattice,
  ) {
    const { columns, rows, bands } = lattice;
    const grid = workGridOf(state.layout);
    const tilesOnASide = Math.ceil(Math.sqrt(LEAST_BLOCK_PIXELS / (grid.tileWidth * grid.tileHeight)));
    this.#blocks = { ...grid, tileWidth: grid.tileWidth * tilesOnASide, tileHeight: grid.tileHeight * tilesOnASide };
    this.#columns = spansOf(columns, grid.minX, this.#blocks.tileWidth);
    this.#rows = spansOf(rows, grid.minY, this.#blocks.tileHeight);
    this.#order = coarseToFine(this.#columns.length, this.#rows.length);
    this.#isDone = new Uint8Array(this.#order.length);
    const format = { dataType: state.layout.dataType, numBands: bands.length };
    this.#samples = allocateTile(HEAP, rectangleBetween(0, 0, columns.length, rows.length), format);
  }

  get progress(): number {
    return this.#numDone / this.#order.length;
  }

  /** Callers take turns. What an abort interrupts is redone. */
  advance(effort: Effort, request: Request): Promise<void> {
    const turn = this.#lastTurn.then(async () => {
      const goal = SLICE_MILLISECONDS + (effort === "more" ? this.#millisecondsSpent : 0);
      while (this.progress < 1 && this.#millisecondsSpent < goal) {
        const start = performance.now();
        await this.#computeBatch(request);
        const milliseconds = performance.now() - start;
        this.#millisecondsSpent += milliseconds;
        // A third of a slice, so that the last batch does not overrun it by much.
        this.#batchSize = Math.ceil(this.#batchSize * Math.min(4, SLICE_MILLISECONDS / 3 / milliseconds));
      }
    });
    this.#lastTurn = turn.catch(() => undefined);
    return turn;
  }

  /** The samples, with stand-ins for those that are still to come. */
  draft(): Tile {
    const samples = this.#samples;
    if (this.progress === 1) return samples;
    const positions = new Int32Array(areaOf(samples));
    const clamp = (index: number, { first, last }: Span): number => Math.max(first, Math.min(last, index));
    for (const block of this.#order) {
      const [columns, rows] = this.#spansOf(block);
      const [lentColumns, lentRows] = this.#spansOf(this.#lenderTo(block));
      for (let y = rows.first; y <= rows.last; y++) {
        const rowStart = clamp(y, lentRows) * samples.width;
        for (let x = columns.first; x <= columns.last; x++)
          positions[y * samples.width + x] = rowStart + clamp(x, lentColumns);
      }
    }
    const { x, y, width, height } = samples;
    return gather(samples, [...samples.bands.keys()], positions, { x, y, width, height });
  }

  #spansOf(block: number): [columns: Span, rows: Span] {
    const across = this.#columns.length;
    return [this.#columns[block % across], this.#rows[Math.floor(block / across)]];
  }

  /** The block itself, or the one that stands for it on the finest lattice that has been computed. */
  #lenderTo(block: number): number {
    const across = this.#columns.length;
    const [x, y] = [block % across, Math.floor(block / across)];
    let lender = block;
    for (let stride = 2; lender > 0 && !this.#isDone[lender]; stride *= 2)
      lender = (y - (y % stride)) * across + (x - (x % stride));
    return lender;
  }

  /** What to compute for the samples of a block. */
  #rectanglesOf(block: number): Rectangle[] {
    const [across, down] = this.#spansOf(block);
    const columns = this.lattice.columns.slice(across.first, across.last + 1);
    const [top, bottom] = [this.lattice.rows[down.first], this.lattice.rows[down.last] + 1];
    const around = ({ first, last }: Span): Rectangle =>
      rectangleBetween(columns[first], top, columns[last] + 1, bottom);
    const needed = around({ first: 0, last: columns.length - 1 });
    // A block that is read whole is neither cut nor kept for its other parts, which saves two copies.
    const [whole] = tilesUnder(this.#blocks, needed);
    if (2 * needed.width > whole.width && 2 * needed.height > whole.height) return [whole];
    return spansOf(columns, columns[0], WIDEST_WINDOW).map(around);
  }

  async #computeBatch(request: Request): Promise<void> {
    // From the top down, which is the only cheap way through a file that is one compressed stream.
    const batch = this.#order.slice(this.#numDone, this.#numDone + this.#batchSize).sort((a, b) => a - b);
    const rects = batch.flatMap((block) => this.#rectanglesOf(block));
    await runJob(request, {
      task: samplePixels,
      setup: this.lattice,
      inputs: [this.state],
      schedule: { ...scheduleList(rects), pixels: batch.length * this.#blocks.tileWidth * this.#blocks.tileHeight },
      keepsIntermediates: true,
      merge: (patches) => {
        for (const patch of patches) pasteTile(HEAP, patch, this.#samples);
      },
    });
    for (const block of batch) this.#isDone[block] = 1;
    this.#numDone += batch.length;
  }
}
