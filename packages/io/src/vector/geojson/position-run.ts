import { type PathStore, toPositions } from "@rastergraph/geometry";
import { Growable } from "@rastergraph/kernel";
import { readDecimal } from "./decimal.js";
import { Char, END_MARK, skipBlanks, UNFINISHED } from "./tokens.js";

const MOST_DIMENSIONS = 4;

/** Collects the positions that follow each other in a list, as bare numbers. */
export class PositionRun {
  readonly #numbers = new Growable("float64");
  #dimensions = 0;

  constructor(private readonly store: PathStore | undefined) {}

  get isEmpty(): boolean {
    return this.#numbers.length === 0;
  }

  /**
   * Reads positions from the bracket at `start`, up to `most` of them, while they have equally many finite numbers.
   * It gives the end of the last one, which is `start` if the bracket opens something else.
   */
  read(text: string, start: number, most: number): number {
    const numbers = this.#numbers;
    let end = start;
    for (let at = start, count = 0; count < most && text.charCodeAt(at) === Char.OpenList; count++) {
      const items = numbers.reserve(numbers.length + MOST_DIMENSIONS);
      let dimensions = 0;
      do {
        at = readDecimal(text, skipBlanks(text, at + 1), items, numbers.length + dimensions++);
        if (at >= 0) at = skipBlanks(text, at);
      } while (at >= 0 && text.charCodeAt(at) === Char.Comma && dimensions < MOST_DIMENSIONS);
      if (at < 0 || text.charCodeAt(at) !== Char.CloseList) {
        const isCut = (at < 0 ? ~at : at) === text.length - END_MARK.length;
        return isCut && count === 0 ? UNFINISHED : end;
      }
      if (dimensions < 2 || (numbers.length > 0 && dimensions !== this.#dimensions)) break;
      this.#dimensions = dimensions;
      numbers.length += dimensions;
      end = at + 1;
      at = skipBlanks(text, end);
      if (text.charCodeAt(at) !== Char.Comma) break;
      at = skipBlanks(text, at + 1);
    }
    return end;
  }

  /** Empties the run into arrays. */
  takePositions(): number[][] {
    const { items, length } = this.#numbers;
    this.#numbers.length = 0;
    return toPositions(items, 0, length, this.#dimensions);
  }

  /** Empties a run that is a whole list. It is packed, if there is a store for that. */
  takePath(): unknown {
    if (!this.store) return this.takePositions();
    const { items, length } = this.#numbers;
    this.#numbers.length = 0;
    return this.store.add(items, length, this.#dimensions);
  }
}
