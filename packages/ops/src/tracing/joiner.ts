import type { Path } from "./paths.js";
import { isClosed, NO_KEY, type Strand } from "./strands.js";

interface Piece {
  readonly path: Path;
  next: Piece | undefined;
}

interface Chain {
  readonly startKey: number;
  readonly first: Piece;
  endKey: number;
  last: Piece;
}

function pathOf(first: Piece, allocate: (length: number) => Path): Path {
  if (!first.next) return first.path;
  let length = 0;
  for (let piece: Piece | undefined = first; piece; piece = piece.next) length += piece.path.length;
  const path = allocate(length);
  let at = 0;
  for (let piece: Piece | undefined = first; piece; piece = piece.next) {
    path.set(piece.path, at);
    at += piece.path.length;
  }
  return path;
}

/** Joins the strands of many windows by their keys. A join moves no vertex, so the time is linear in the result. */
export class Joiner {
  readonly #chains = new Set<Chain>();
  readonly #byStart = new Map<number, Chain>();
  readonly #byEnd = new Map<number, Chain>();

  /** `allocate` gives the memory for a joined path. */
  constructor(private readonly allocate: (length: number) => Path) {}

  get isEmpty(): boolean {
    return this.#chains.size === 0;
  }

  /** Gives the ring that the strand closes, if it closes one. */
  add(strand: Strand): Path | undefined {
    const { startKey, endKey } = strand;
    if (isClosed(strand)) return strand.path;
    const piece: Piece = { path: strand.path, next: undefined };
    const before = this.#byEnd.get(startKey);
    const after = this.#byStart.get(endKey);
    if (before) this.#remove(before);
    if (after) this.#remove(after);
    const chain: Chain = before ?? { startKey, endKey, first: piece, last: piece };
    if (before) before.last.next = piece;
    if (after === chain) return pathOf(chain.first, this.allocate);
    piece.next = after?.first;
    chain.last = after?.last ?? piece;
    chain.endKey = after?.endKey ?? endKey;
    this.#chains.add(chain);
    if (chain.startKey !== NO_KEY) this.#byStart.set(chain.startKey, chain);
    if (chain.endKey !== NO_KEY) this.#byEnd.set(chain.endKey, chain);
    return undefined;
  }

  /** Removes the open lines whose ends both have keys below this one. */
  *takeEndingBefore(key: number): Generator<Path> {
    for (const chain of this.#chains) {
      if (chain.startKey >= key || chain.endKey >= key) continue;
      this.#remove(chain);
      yield pathOf(chain.first, this.allocate);
    }
  }

  #remove(chain: Chain): void {
    this.#chains.delete(chain);
    this.#byStart.delete(chain.startKey);
    this.#byEnd.delete(chain.endKey);
  }
}
