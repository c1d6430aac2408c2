import { Growable } from "@rastergraph/kernel";

/** One bit for each pixel of a window, lowest bit leftmost, and at least one spare bit at the end of each row. */
export class BitRows {
  words: Int32Array = new Int32Array(0);
  wordsPerRow = 0;
  readonly #store = new Growable("int32");

  clear(width: number, height: number): this {
    this.wordsPerRow = (width >> 5) + 1;
    this.words = this.#store.reserve(this.wordsPerRow * height).fill(0, 0, this.wordsPerRow * height);
    return this;
  }

  set(row: number, column: number): void {
    this.words[row * this.wordsPerRow + (column >> 5)] |= 1 << column;
  }
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & ~(word - 1));
}
