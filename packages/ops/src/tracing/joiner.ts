import type { PathPool, PooledPath } from "./path-pool.js";
import type { Path } from "./paths.js";
import { isClosed, NO_KEY, type Strand } from "./strands.js";

interface Chain {
  readonly startKey: number;
  endKey: number;
  readonly path: PooledPath;
}

/** Joins the strands of many windows by their keys. A join moves no vertex, so the time is linear in the result. */
export class Joiner {
  readonly #chains = new Set<Chain>();
  readonly #byStart = new Map<number, Chain>();
  readonly #byEnd = new Map<number, Chain>();

  /** `allocate` gives the memory for a joined path. */
  constructor(
    private readonly pool: PathPool,
    private readonly allocate: (length: number) => Path,
  ) {}

  get isEmpty(): boolean {
    return this.#chains.size === 0;
  }

  /** Gives the ring that the strand closes, if it closes one. It keeps no hold on the strand. */
  add(strand: Strand): Path | undefined {
    const { startKey, endKey } = strand;
    if (isClosed(strand)) return strand.path;
    const before = this.#byEnd.get(startKey);
    const after = this.#byStart.get(endKey);
    if (before) this.#remove(before);
    if (after) this.#remove(after);
    const chain: Chain = before ?? { startKey, endKey, path: this.pool.start() };
    this.pool.append(chain.path, strand.path);
    if (after === chain) return this.#pathOf(chain);
    if (after) this.pool.join(chain.path, after.path);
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
      yield this.#pathOf(chain);
    }
  }

  #pathOf({ path }: Chain): Path {
    return this.pool.moveTo(this.allocate(path.length), path);
  }

  #remove(chain: Chain): void {
    this.#chains.delete(chain);
    this.#byStart.delete(chain.startKey);
    this.#byEnd.delete(chain.endKey);
  }
}
