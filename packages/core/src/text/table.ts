import { printable } from "./printable.js";

/** Null, undefined and NaN are "no value". */
export type Cell = unknown;

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export const isEmptyCell = (cell: Cell): boolean => cell === null || cell === undefined || Number.isNaN(cell);
export const cellText = (cell: Cell): string => (typeof cell === "object" ? JSON.stringify(cell) : String(cell));

function forReading(cell: Cell): string {
  if (isEmptyCell(cell)) return "-";
  if (typeof cell !== "number" || Number.isInteger(cell)) return printable(cellText(cell));
  return String(Math.abs(cell) < 1e5 ? Number(cell.toPrecision(7)) : Number(cell.toFixed(2)));
}

/** Aligned for a terminal, with numbers rounded and set to the right. */
export function* alignedLines({ columns, rows }: Table): Generator<string> {
  const lines = [columns, ...rows].map((row) => row.map(forReading));
  const widths = columns.map((_, column) => lines.reduce((most, line) => Math.max(most, line[column].length), 0));
  const isNumeric = columns.map((_, column) =>
    rows.every((row) => isEmptyCell(row[column]) || typeof row[column] === "number"),
  );
  for (const line of lines) {
    const cells = line.map((text, column) =>
      isNumeric[column] ? text.padStart(widths[column]) : text.padEnd(widths[column]),
    );
    yield `${cells.join("  ").trimEnd()}\n`;
  }
}

/** The method by which Node's console and REPL show a value. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
