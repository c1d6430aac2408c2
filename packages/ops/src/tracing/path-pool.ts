// A traced vertex lies on a line of the grid, near the vertex before it, so one of its numbers is whole, or both are.
// It is stored as a byte with a code for x and one for y, followed by the doubles that the codes cannot stand for.
import { Growable } from "@rastergraph/kernel";
import type { Path } from "./paths.js";

const LONGEST_STEP = 7;
const SPELLED_OUT = 15;
const MOST_VERTEX_BYTES = 17;

const BLOCK_BYTES = 256;
const BLOCKS_PER_PAGE = 1024;
const NO_BLOCK = -1;

/** A path as a list of blocks, of which any may be partly filled. */
export interface PooledPath {
  readonly first: number;
  last: number;
  /** In numbers. */
  length: number;
}

function codeOf(value: number, previous: number): number {
  const code = (value - Math.floor(previous) + LONGEST_STEP) & 15;
  return Object.is(numberOf(code, previous), value) ? code : SPELLED_OUT;
}

function numberOf(code: number, previous: number): number {
  return Math.floor(previous) + (code - LONGEST_STEP);
}

function startOf(block: number): number {
  return (block % BLOCKS_PER_PAGE) * BLOCK_BYTES;
}

/**
 * Holds growing paths, without loss, in blocks that are used again. Arrays would live long enough to be freed only by
 * a full collection, and so take several times the memory of the paths that are still open.
 */
export class PathPool {
  readonly #pages: DataView[] = [];
  /** For each block: the next of its path or of the free ones, and where in its page its bytes end. */
  readonly #next = new Growable("int32");
  readonly #ends = new Growable("int32");
  #free = NO_BLOCK;

  start(): PooledPath {
    const block = this.#allocate();
    return { first: block, last: block, length: 0 };
  }

  append(path: PooledPath, numbers: Path): void {
    for (let i = 0; i < numbers.length; i += 2) {
      if (this.#ends.items[path.last] + MOST_VERTEX_BYTES > startOf(path.last) + BLOCK_BYTES)
        this.join(path, this.start());
      const page = this.#pageOf(path.last);
      const start = this.#ends.items[path.last];
      let end = start + 1;
      let codes = 0;
      for (let axis = 0; axis < 2; axis++) {
        const code = i === 0 ? SPELLED_OUT : codeOf(numbers[i + axis], numbers[i + axis - 2]);
        codes |= code << (4 * axis);
        if (code !== SPELLED_OUT) continue;
        page.setFloat64(end, numbers[i + axis], true);
        end += 8;
      }
      page.setUint8(start, codes);
      this.#ends.items[path.last] = end;
    }
    path.length += numbers.length;
  }

  /** The tail becomes part of the path. No vertex moves. */
  join(path: PooledPath, tail: PooledPath): void {
    this.#next.items[path.last] = tail.first;
    path.last = tail.last;
    path.length += tail.length;
  }

  /** Copies a path out, and frees its blocks. */
  moveTo(target: Path, path: PooledPath): Path {
    for (let block = path.first, to = 0; to < path.length; block = this.#next.items[block]) {
      const page = this.#pageOf(block);
      for (let at = startOf(block); at < this.#ends.items[block]; ) {
        const codes = page.getUint8(at++);
        for (let axis = 0; axis < 2; axis++, to++) {
          const code = (codes >> (4 * axis)) & 15;
          target[to] = code === SPELLED_OUT ? page.getFloat64(at, true) : numberOf(code, target[to - 2]);
          if (code === SPELLED_OUT) at += 8;
        }
      }
    }
    this.#next.items[path.last] = this.#free;
    this.#free = path.first;
    return target;
  }

  #pageOf(block: number): DataView {
    return this.#pages[Math.floor(block / BLOCKS_PER_PAGE)];
  }

  #allocate(): number {
    if (this.#free === NO_BLOCK) {
      this.#free = this.#next.length;
      if (startOf(this.#free) === 0) this.#pages.push(new DataView(new ArrayBuffer(BLOCKS_PER_PAGE * BLOCK_BYTES)));
      this.#next.push(NO_BLOCK);
      this.#ends.push(0);
    }
    const block = this.#free;
    this.#free = this.#next.items[block];
    this.#ends.items[block] = startOf(block);
    return block;
  }
}
