import { Growable } from "@rastergraph/kernel";
import type { Path } from "./paths.js";

const BLOCK_LENGTH = 32;
const BLOCKS_PER_PAGE = 512;
const NO_BLOCK = -1;

/** A path as a list of blocks, of which any may be partly filled. */
export interface PooledPath {
  readonly first: number;
  last: number;
  length: number;
}

/**
 * Holds growing paths in blocks that are used again. Arrays would live long enough to be freed only by a full
 * collection, and so take several times the memory of the paths that are still open.
 */
export class PathPool {
  readonly #pages: Float64Array[] = [];
  /** For each block: the next of its path or of the free ones, and how many numbers it holds. */
  readonly #next = new Growable("int32");
  readonly #filled = new Growable("int32");
  #free = NO_BLOCK;

  start(): PooledPath {
    const block = this.#allocate();
    return { first: block, last: block, length: 0 };
  }

  append(path: PooledPath, numbers: Path): void {
    for (let from = 0; from < numbers.length; ) {
      if (this.#filled.items[path.last] === BLOCK_LENGTH) this.join(path, this.start());
      const filled = this.#filled.items[path.last];
      const count = Math.min(BLOCK_LENGTH - filled, numbers.length - from);
      const page = this.#pageOf(path.last);
      const start = startOf(path.last) + filled;
      for (let i = 0; i < count; i++) page[start + i] = numbers[from++];
      this.#filled.items[path.last] += count;
    }
    path.length += numbers.length;
  }

  /** The tail becomes part of the path. No number moves. */
  join(path: PooledPath, tail: PooledPath): void {
    this.#next.items[path.last] = tail.first;
    path.last = tail.last;
    path.length += tail.length;
  }

  /** Copies a path out, and frees its blocks. */
  moveTo(target: Path, path: PooledPath): Path {
    for (let block = path.first, to = 0; to < path.length; block = this.#next.items[block]) {
      const page = this.#pageOf(block);
      const end = startOf(block) + this.#filled.items[block];
      for (let i = startOf(block); i < end; i++) target[to++] = page[i];
    }
    this.#next.items[path.last] = this.#free;
    this.#free = path.first;
    return target;
  }

  #pageOf(block: number): Float64Array {
    return this.#pages[Math.floor(block / BLOCKS_PER_PAGE)];
  }

  #allocate(): number {
    if (this.#free === NO_BLOCK) {
      this.#free = this.#next.length;
      if (this.#free % BLOCKS_PER_PAGE === 0) this.#pages.push(new Float64Array(BLOCKS_PER_PAGE * BLOCK_LENGTH));
      this.#next.push(NO_BLOCK);
      this.#filled.push(0);
    }
    const block = this.#free;
    this.#free = this.#next.items[block];
    this.#filled.items[block] = 0;
    return block;
  }
}

function startOf(block: number): number {
  return (block % BLOCKS_PER_PAGE) * BLOCK_LENGTH;
}
