import { LRUCache } from "lru-cache";

/** What computing one step has cost. */
export interface StepTime {
  readonly milliseconds: number;
  readonly pixels: number;
  /** The hashes of the nodes that were last fused into it. Their time is in its own. */
  readonly fused: readonly string[];
}

/** Edits make new hashes without end, so those that were idle longest are forgotten. */
const MOST_STEPS = 1024;

/** Time by the hash of a step, added up over tiles and threads. */
export class StepTimes {
  // With `max` it would set aside room for all, which a worker would wipe after every run.
  readonly #byHash = new LRUCache<string, StepTime>({ maxSize: MOST_STEPS, sizeCalculation: () => 1 });

  add(hash: string, { milliseconds, pixels, fused }: StepTime): void {
    const before = this.#byHash.get(hash);
    this.#byHash.set(hash, {
      milliseconds: milliseconds + (before?.milliseconds ?? 0),
      pixels: pixels + (before?.pixels ?? 0),
      fused,
    });
  }

  /** The step that ran last comes last. */
  list(): [hash: string, time: StepTime][] {
    return [...this.#byHash].reverse();
  }

  clear(): void {
    this.#byHash.clear();
  }
}
