/** Union–find with path halving. The root of a set is its least member. */
export class DisjointSets {
  #parents: Int32Array;
  size = 0;

  /** Starts in the memory given, whatever it holds. */
  constructor(memory: Int32Array = new Int32Array(64)) {
    this.#parents = memory;
  }

  /** Adds members, each a set of its own, and gives the first. */
  add(count: number): number {
    const first = this.size;
    this.size += count;
    if (this.size > this.#parents.length) {
      const larger = new Int32Array(Math.max(this.size, 2 * this.#parents.length));
      larger.set(this.#parents);
      this.#parents = larger;
    }
    for (let member = first; member < this.size; member++) this.#parents[member] = member;
    return first;
  }

  rootOf(member: number): number {
    const parents = this.#parents;
    let at = member;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  }

  unite(a: number, b: number): void {
    const first = this.rootOf(a);
    const second = this.rootOf(b);
    this.#parents[Math.max(first, second)] = Math.min(first, second);
  }
}
