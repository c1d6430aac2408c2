import { type Allocator, HEAP } from "@rastergraph/core";
import { Growable, type Scratch } from "@rastergraph/kernel";
import type { Path } from "./paths.js";

/** The key of an end that nothing continues. */
export const NO_KEY = -1;
const CLOSED = -2;
const NO_NODE = -1;

/** As much of a line or ring as one window holds. Another window's strand with the same key continues an end. */
export interface Strand {
  /** What it bounds: a level or a label. */
  readonly tag: number;
  readonly startKey: number;
  readonly endKey: number;
  readonly path: Path;
}

export function isClosed({ startKey }: Strand): boolean {
  return startKey === CLOSED;
}

const FIRST_NODES = 4096;
/** Scratch memory is limited and never shrinks, and dense levels on rough ground can make any number of nodes. */
const MOST_NODES_IN_SCRATCH = 2 ** 17;

/** The nodes of one window, which are linked in any order and then read as strands. It lasts for one tile. */
export class StrandLinker {
  count = 0;
  /** x and y. */
  #points: Float64Array;
  /** Tag, next node, previous node, and position among the keys. */
  #links: Int32Array;
  readonly #keys = [NO_KEY];

  constructor(private readonly scratch: Scratch) {
    this.#points = scratch.allocate("float64", 2 * FIRST_NODES);
    this.#links = scratch.allocate("int32", 4 * FIRST_NODES);
  }

  /** Nodes are numbered from 0 in the order of adding. With NaN for `x` a node can carry a key, but is no vertex. */
  add(x: number, y: number, tag: number): number {
    const node = this.count++;
    if (2 * node === this.#points.length) this.#grow();
    const links = this.#links;
    this.#points[2 * node] = x;
    this.#points[2 * node + 1] = y;
    links[4 * node] = tag;
    links[4 * node + 1] = NO_NODE;
    links[4 * node + 2] = NO_NODE;
    links[4 * node + 3] = 0;
    return node;
  }

  setKey(node: number, key: number): void {
    this.#links[4 * node + 3] = this.#keys.push(key) - 1;
  }

  pointOf(node: number): Path {
    return this.#points.subarray(2 * node, 2 * node + 2);
  }

  link(from: number, to: number): void {
    this.#links[4 * from + 1] = to;
    this.#links[4 * to + 2] = from;
  }

  /** Visits the open strands and then the closed ones, once. A node without links is in none. */
  drain(visit: (strand: Strand) => void): void {
    const links = this.#links;
    const coordinates = this.#allocator().allocate("float64", 2 * this.count);
    let used = 0;
    for (let round = 0; round < 2; round++) {
      for (let node = 0; node < this.count; node++) {
        if (links[4 * node + 1] === NO_NODE || (round === 0 && links[4 * node + 2] !== NO_NODE)) continue;
        const strand = this.#follow(node, coordinates, used);
        used += strand.path.length;
        visit(strand);
      }
    }
  }

  /** Unlinks the nodes on its way, so that each is followed once. */
  #follow(first: number, coordinates: Float64Array, start: number): Strand {
    const points = this.#points;
    const links = this.#links;
    let end = start;
    let last = first;
    let next = first;
    do {
      last = next;
      if (!Number.isNaN(points[2 * last])) {
        coordinates[end++] = points[2 * last];
        coordinates[end++] = points[2 * last + 1];
      }
      next = links[4 * last + 1];
      links[4 * last + 1] = NO_NODE;
    } while (next !== first && next !== NO_NODE);
    const startKey = next === first ? CLOSED : this.#keys[links[4 * first + 3]];
    const endKey = next === first ? CLOSED : this.#keys[links[4 * last + 3]];
    return { tag: links[4 * first], startKey, endKey, path: coordinates.subarray(start, end) };
  }

  #allocator(): Allocator {
    return this.count < MOST_NODES_IN_SCRATCH ? this.scratch : HEAP;
  }

  #grow(): void {
    const [points, links] = [this.#points, this.#links];
    this.#points = this.#allocator().allocate("float64", 2 * points.length);
    this.#links = this.#allocator().allocate("int32", 2 * links.length);
    this.#points.set(points);
    this.#links.set(links);
  }
}

const HEADER = 4;

/** Puts strands in one array, to cross threads. */
export class StrandPacker {
  readonly #numbers = new Growable("float64");

  /** In numbers. */
  get length(): number {
    return this.#numbers.length;
  }

  add({ startKey, endKey, path }: Omit<Strand, "tag">, tag: number): void {
    const start = this.#numbers.length;
    const items = this.#numbers.reserve(start + HEADER + path.length);
    items[start] = tag;
    items[start + 1] = startKey;
    items[start + 2] = endKey;
    items[start + 3] = path.length;
    items.set(path, start + HEADER);
    this.#numbers.length += HEADER + path.length;
  }

  take(): Float64Array {
    return this.#numbers.take();
  }
}

export function forEachStrand(packed: Float64Array, visit: (strand: Strand) => void): void {
  for (let at = 0; at < packed.length; at += HEADER + packed[at + 3]) {
    const path = packed.subarray(at + HEADER, at + HEADER + packed[at + 3]);
    visit({ tag: packed[at], startKey: packed[at + 1], endKey: packed[at + 2], path });
  }
}
