import { describeValue, messageOf, Range } from "@rastergraph/core";
import type { Table, TableRow } from "@rastergraph/io";
import { RangeLookupTable } from "@rastergraph/ops";
import { CellReader, DEFAULT_WORD, type End, NO_DATA_WORD } from "./cells.js";
import { type Columns, findColumns } from "./columns.js";

export interface Reading {
  /** Which of two rows gets the value at which they meet: the one whose min it is, or the one whose max. */
  readonly sharedEnd: "min" | "max";
  /** Makes an end a value of the raster's type, so that 0.1 in the table is 0.1 in a float32 raster. */
  readonly toSample: (end: number) => number;
  readonly warn: (message: string) => void;
}

const YES = /^(true|yes|y|t|1)$/i;
const NO = /^(false|no|n|f|0)$/i;

class RowReader {
  readonly #cells: CellReader;

  constructor(
    private readonly table: Table,
    private readonly row: TableRow,
    private readonly columns: Columns,
  ) {
    this.#cells = new CellReader(table, row.line);
  }

  /** Whether the row is about the values that no other has, or about no-data, and not about a range. */
  get subject(): "default" | "noData" | "range" {
    const [min, max] = [this.#cell(this.columns.min), this.#cell(this.columns.max)];
    if (DEFAULT_WORD.test(min) || (min === "*" && (this.columns.max === undefined || max === "*"))) return "default";
    const hasNoRange = max === "" || NO_DATA_WORD.test(max) || this.#cell(this.columns.result) === "";
    return NO_DATA_WORD.test(min) && hasNoRange ? "noData" : "range";
  }

  get result(): number {
    // A row such as "default,0" is shorter than the others.
    const isShort = this.subject !== "range" && this.#cell(this.columns.result) === "";
    const cell = this.#cell(isShort ? this.columns.max : this.columns.result);
    return this.#cells.result(cell) ?? this.#refuse("the result must be a number or nodata", cell);
  }

  get ends(): [End, End] {
    const { columns } = this;
    const [min, max] = [this.#cell(columns.min), this.#cell(columns.max)];
    if (columns.max === undefined) {
      return this.#cells.range(min) ?? this.#refuse("expected a number, or a range such as [0, 10) or 0 to 10", min);
    }
    const lower = this.#cells.lowerEnd(min) ?? this.#refuse("the lower end must be a number, or empty", min);
    const upper = this.#cells.upperEnd(max) ?? this.#refuse("the upper end must be a number, or empty", max);
    if (min === "" && max === "")
      this.table.refuse(this.row.line, 'it has no range. For all other values, write "default"');
    return [this.#withFlag(lower, columns.minIncluded), this.#withFlag(upper, columns.maxIncluded)];
  }

  #withFlag(end: End, column: number | undefined): End {
    const cell = this.#cell(column);
    if (cell === "") return end;
    if (!YES.test(cell) && !NO.test(cell)) this.#refuse("whether an end is included must be true or false", cell);
    return { ...end, isIncluded: YES.test(cell) };
  }

  #cell(column: number | undefined): string {
    return this.row.cells[column ?? -1] ?? "";
  }

  #refuse(expected: string, cell: string): never {
    return this.table.refuse(this.row.line, `${expected}; found ${cell === "" ? "nothing" : describeValue(cell)}`);
  }
}

/** The rows of classes, less notes and repeated headers. */
function rowsOf(table: Table, warn: Reading["warn"]): TableRow[] {
  const rows = table.rows.filter(({ line, cells }) => {
    if (cells.join() === table.header?.cells.join()) return false;
    const isClass = cells.some((cell) => new CellReader(table, line).isMeaningful(cell));
    if (!isClass) warn(`${table.name}, line ${line} holds no number, and is left out`);
    return isClass;
  });
  return rows.length > 0 ? rows : table.refuse(table.header?.line ?? 1, 'the table has no rows such as "0,100,1"');
}

/** Numbers to the right of the header are most likely decimals that a comma has parted. */
function checkWidth(table: Table, { line, cells }: TableRow, columns: Columns): void {
  const width = Math.max(table.header?.cells.length ?? 0, columns.result + 1);
  if (!table.header || !/^\d+$/.test(cells[width] ?? "")) return;
  table.refuse(line, `it has ${cells.length} cells, but the header has ${width}. Write decimals with a point`);
}

/** A row includes both its ends, unless it says otherwise or another row meets it there. Earlier rows win overlaps. */
export function toClassTable(table: Table, { sharedEnd, toSample, warn }: Reading): RangeLookupTable {
  const rows = rowsOf(table, warn);
  const columns = findColumns(table, rows);
  const classes = new RangeLookupTable({ overlapAllowed: false });
  const looseEnds: [at: number, result: number][] = [];
  const add = (range: Range, result: number, line: number): void => {
    try {
      classes.add(range, result);
    } catch {
      warn(`${table.name}, line ${line}: ${range} overlaps an earlier row, which wins`);
      classes.setOverlapAllowed(true).add(range, result).setOverlapAllowed(false);
    }
  };
  for (const row of rows) {
    checkWidth(table, row, columns);
    const reader = new RowReader(table, row, columns);
    const { subject, result } = reader;
    if (subject === "noData") add(new Range(Number.NaN), result, row.line);
    else if (subject === "default") {
      if (classes.defaultValue !== null) table.refuse(row.line, "there is already a default");
      classes.setDefaultValue(result);
    } else {
      const [lower, upper] = reader.ends.map((end) => ({ ...end, at: toSample(end.at) }));
      const yielding = sharedEnd === "min" ? upper : lower;
      const isLoose = yielding.isIncluded === undefined && lower.at < upper.at;
      if (isLoose) looseEnds.push([yielding.at, result]);
      const includes = (end: End): boolean => end.isIncluded ?? !(isLoose && end === yielding);
      add(rangeOn(table, row.line, [lower.at, includes(lower), upper.at, includes(upper)]), result, row.line);
    }
  }
  classes.setOverlapAllowed(true);
  for (const [at, result] of looseEnds) classes.add(at, result);
  return classes;
}

function rangeOn(table: Table, line: number, ends: [number, boolean, number, boolean]): Range {
  try {
    return new Range(...ends);
  } catch (error) {
    return table.refuse(line, messageOf(error));
  }
}
