/** Gives out names that differ from each other, also without regard to case, and are easy to type as a flag. */
export class NameMaker {
  readonly #counts = new Map<string, number>();

  /** Keeps a name as it is from being given out. */
  reserve(name: string): void {
    this.#counts.set(name.toLowerCase(), 1);
  }

  make(wish: string): string {
    const base = wish.replace(/[^\p{L}\p{N}_-]+/gu, "_").replace(/^(?=\d|$)/, "_");
    let count = this.#counts.get(base.toLowerCase()) ?? 0;
    let name = base;
    while (this.#counts.has(name.toLowerCase())) name = `${base}${++count}`;
    this.reserve(name);
    this.#counts.set(base.toLowerCase(), Math.max(count, 1));
    return name;
  }
}
