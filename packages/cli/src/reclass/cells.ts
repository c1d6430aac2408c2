// What people write in the cells of a table of classes.
import type { Table } from "@rastergraph/io";

/** Infinite where the range is open. */
export interface End {
  readonly at: number;
  /** Undefined where the cell does not say. */
  readonly isIncluded?: boolean;
}

export const NO_DATA_WORD = /^(no[ _-]?data|null|none|nan|na|n\/a)$/i;
export const DEFAULT_WORD = /^(default|else|other|others|otherwise|rest)$/i;
const OPEN_WORD = /^(|\*|-|min|max|minimum|maximum)$/i;

/** Longer cells are prose, on which the patterns would be slow. */
const LONGEST_RANGE = 200;
const INTERVAL = /^([[(\]].*?)\s*(?:;|, |\.\.|,(?!.*(?:;|, |\.\.)))\s*(.*[[)\]])$/;
const FROM_TO = /^(.*?[\d.]|.*?inf)\s*(?:\.\.|\bto\b|\bthru\b|(?<!e)[-\u2013\u2014])\s*(.+)$/i;
const COMPARISON = /^(<=|>=|\u2264|\u2265|<|>)\s*(.+)$/;

/** Each method gives undefined for a cell that is not of its kind. */
export class CellReader {
  constructor(
    private readonly table: Table,
    private readonly line: number,
  ) {}

  /** NaN for no-data. */
  result(cell: string): number | undefined {
    return NO_DATA_WORD.test(cell) ? Number.NaN : this.table.number(cell, this.line);
  }

  /** A number, perhaps with its bracket, as where a comma has parted `[0, 10)` into two cells. */
  lowerEnd(cell: string): End | undefined {
    const [, mark, text] = /^([[(\]]|>=?|\u2265|)\s*(.*)$/s.exec(cell) as string[];
    return this.#end(text, mark === "" ? undefined : ["[", ">=", "\u2265"].includes(mark), Number.NEGATIVE_INFINITY);
  }

  upperEnd(cell: string): End | undefined {
    const [, before, text, after] = /^(<=?|\u2264|)\s*(.*?)([[)\]]?)$/s.exec(cell) as string[];
    const mark = before || after;
    return this.#end(text, mark === "" ? undefined : ["]", "<=", "\u2264"].includes(mark), Number.POSITIVE_INFINITY);
  }

  /** A whole range in one cell: `5`, `[0, 10)`, `0-10`, `0 to 10` or `>= 10`. */
  range(cell: string): [End, End] | undefined {
    if (cell.length > LONGEST_RANGE) return undefined;
    const at = this.table.number(cell, this.line);
    if (at !== undefined) return Number.isNaN(at) ? undefined : [{ at }, { at }];
    const comparison = COMPARISON.exec(cell);
    const [, from, to] = comparison
      ? ["", ...(/[<\u2264]/.test(comparison[1]) ? ["", cell] : [cell, ""])]
      : (INTERVAL.exec(cell) ?? FROM_TO.exec(cell) ?? []);
    if (from === undefined) return undefined;
    const [lower, upper] = [this.lowerEnd(from), this.upperEnd(to)];
    return lower && upper && [lower, upper];
  }

  /** Whether it says anything about values, as a label does not. */
  isMeaningful(cell: string): boolean {
    if (cell !== "*" && OPEN_WORD.test(cell)) return false;
    const meaning = this.result(cell) ?? this.range(cell) ?? this.lowerEnd(cell) ?? this.upperEnd(cell);
    return meaning !== undefined || DEFAULT_WORD.test(cell);
  }

  #end(text: string, isIncluded: boolean | undefined, open: number): End | undefined {
    if (OPEN_WORD.test(text.trim()) || NO_DATA_WORD.test(text.trim())) return { at: open };
    const at = this.table.number(text, this.line);
    return at === undefined ? undefined : { at, isIncluded };
  }
}
