import { Growable } from "@rastergraph/kernel";

/** The key of an end that nothing continues. */
export const NO_KEY = -1;
const CLOSED = -2;
const NO_NODE = -1;

/** As much of a line or ring as one window holds. Another window's strand with the same key continues an end. */
export interface Strand<Path extends ArrayLike<number> = ArrayLike<number>> {
  /** What it bounds: a level or a label. */
  readonly tag: number;
  readonly startKey: number;
  readonly endKey: number;
  /** x, y, x, y… A closed strand does not repeat its first vertex. */
  readonly path: Path;
}

export function isClosed({ startKey }: Strand): boolean {
  return startKey === CLOSED;
}

/** The nodes of one window, which are linked in any order and then read as strands. */
export class StrandLinker {
  #count = 0;
  /** x, y and key. */
  #places = new Float64Array(3 * 1024);
  /** Tag, next node and previous node. */
  #links = new Int32Array(3 * 1024);

  /** Nodes are numbered from 0 in the order of adding. With NaN for `x` a node carries its key, but is no vertex. */
  add(x: number, y: number, tag: number, key: number): number {
    const at = 3 * this.#count;
    if (at === this.#places.length) this.#grow();
    this.#places[at] = x;
    this.#places[at + 1] = y;
    this.#places[at + 2] = key;
    this.#links[at] = tag;
    this.#links[at + 1] = NO_NODE;
    this.#links[at + 2] = NO_NODE;
    return this.#count++;
  }

  link(from: number, to: number): void {
    this.#links[3 * from + 1] = to;
    this.#links[3 * to + 2] = from;
  }

  /** Visits the open strands and then the closed ones, and forgets all nodes. */
  drain(visit: (strand: Strand<number[]>) => void): void {
    const links = this.#links;
    for (let node = 0; node < this.#count; node++) {
      if (links[3 * node + 1] !== NO_NODE && links[3 * node + 2] === NO_NODE) visit(this.#follow(node));
    }
    for (let node = 0; node < this.#count; node++) if (links[3 * node + 1] !== NO_NODE) visit(this.#follow(node));
    this.#count = 0;
  }

  /** Unlinks the nodes on its way, so that each is followed once. */
  #follow(first: number): Strand<number[]> {
    const places = this.#places;
    const links = this.#links;
    const path: number[] = [];
    const tag = links[3 * first];
    for (let node = first; ; ) {
      const at = 3 * node;
      if (!Number.isNaN(places[at])) path.push(places[at], places[at + 1]);
      node = links[at + 1];
      links[at + 1] = NO_NODE;
      if (node === first) return { tag, startKey: CLOSED, endKey: CLOSED, path };
      if (node === NO_NODE) return { tag, startKey: places[3 * first + 2], endKey: places[at + 2], path };
    }
  }

  #grow(): void {
    const [places, links] = [this.#places, this.#links];
    this.#places = new Float64Array(2 * places.length);
    this.#links = new Int32Array(2 * links.length);
    this.#places.set(places);
    this.#links.set(links);
  }
}

const HEADER = 4;

/** Puts strands in one array, to cross threads. */
export class StrandPacker {
  readonly #numbers = new Growable("float64");

  add({ tag, startKey, endKey, path }: Strand<readonly number[]>): void {
    const start = this.#numbers.length;
    const items = this.#numbers.reserve(start + HEADER + path.length);
    items[start] = tag;
    items[start + 1] = startKey;
    items[start + 2] = endKey;
    items[start + 3] = path.length;
    for (let i = 0; i < path.length; i++) items[start + HEADER + i] = path[i];
    this.#numbers.length += HEADER + path.length;
  }

  take(): Float64Array {
    const packed = this.#numbers.toArray();
    this.#numbers.length = 0;
    return packed;
  }
}

export function* unpackStrands(packed: Float64Array): Generator<Strand<Float64Array>> {
  for (let at = 0; at < packed.length; at += HEADER + packed[at + 3]) {
    const path = packed.subarray(at + HEADER, at + HEADER + packed[at + 3]);
    yield { tag: packed[at], startKey: packed[at + 1], endKey: packed[at + 2], path };
  }
}
