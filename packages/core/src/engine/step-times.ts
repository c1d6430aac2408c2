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
  readonly #byHash = new Map<string, StepTime>();

  add(hash: string, { milliseconds, pixels, fused }: StepTime): void {
    const before = this.#byHash.get(hash);
    this.#byHash.delete(hash);
    this.#byHash.set(hash, {
      milliseconds: milliseconds + (before?.milliseconds ?? 0),
      pixels: pixels + (before?.pixels ?? 0),
      fused,
    });
    if (this.#byHash.size > MOST_STEPS) this.#byHash.delete(this.#byHash.keys().next().value as string);
  }

  /** The step that ran last comes last. */
  list(): [hash: string, time: StepTime][] {
    return [...this.#byHash];
  }

  clear(): void {
    this.#byHash.clear();
  }
}
