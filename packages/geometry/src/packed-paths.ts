import { discard } from "@rastergraph/kernel";

/** The positions in `numbers`, from `start` up to `end`, as GeoJSON has them. */
export function toPositions(numbers: Float64Array, start: number, end: number, dimensions: number): number[][] {
  const positions = new Array<number[]>((end - start) / dimensions);
  for (let i = start, index = 0; i < end; i += dimensions) {
    if (dimensions === 2) positions[index++] = [numbers[i], numbers[i + 1]];
    else if (dimensions === 3) positions[index++] = [numbers[i], numbers[i + 1], numbers[i + 2]];
    else positions[index++] = Array.from(numbers.subarray(i, i + dimensions));
  }
  return positions;
}

/** Stands in for a list of finite positions, in a quarter of its memory. `shapesOf` and `JSON.stringify` take it. */
export class PackedPath {
  constructor(
    readonly numbers: Float64Array,
    readonly start: number,
    readonly length: number,
    readonly dimensions: number,
  ) {}

  toJSON(): number[][] {
    return toPositions(this.numbers, this.start, this.start + this.length * this.dimensions, this.dimensions);
  }
}

/** Holds packed paths in a few large blocks, which never move and can be given back at once. */
export class PathStore {
  #blocks = [new Float64Array(2 ** 10)];
  #used = 0;

  /** Copies the first `count` numbers. */
  add(numbers: Float64Array, count: number, dimensions: number): PackedPath {
    let block = this.#blocks[this.#blocks.length - 1];
    if (this.#used + count > block.length) {
      block = new Float64Array(Math.max(count, 2 * block.length));
      this.#blocks.push(block);
      this.#used = 0;
    }
    block.set(numbers.subarray(0, count), this.#used);
    this.#used += count;
    return new PackedPath(block, this.#used - count, count / dimensions, dimensions);
  }

  /** None of the paths may be used afterwards. */
  discard(): void {
    for (const block of this.#blocks) discard(block);
  }
}
