import { printable, toJsonLine } from "./text.js";

/** Null, undefined and NaN are "no value". */
export type Cell = unknown;

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

const isEmpty = (cell: Cell): boolean => cell === null || cell === undefined || Number.isNaN(cell);
const asText = (cell: Cell): string => (typeof cell === "object" ? JSON.stringify(cell) : String(cell));

function forReading(cell: Cell): string {
  if (isEmpty(cell)) return "-";
  if (typeof cell !== "number" || Number.isInteger(cell)) return printable(asText(cell));
  return String(Math.abs(cell) < 1e5 ? Number(cell.toPrecision(7)) : Number(cell.toFixed(2)));
}

/** Aligned for a terminal, with numbers rounded and set to the right. */
export function* alignedLines({ columns, rows }: Table): Generator<string> {
  const lines = [columns, ...rows].map((row) => row.map(forReading));
  const widths = columns.map((_, column) => lines.reduce((most, line) => Math.max(most, line[column].length), 0));
  const isNumeric = columns.map((_, column) =>
    rows.every((row) => isEmpty(row[column]) || typeof row[column] === "number"),
  );
  for (const line of lines) {
    const cells = line.map((text, column) =>
      isNumeric[column] ? text.padStart(widths[column]) : text.padEnd(widths[column]),
    );
    yield `${cells.join("  ").trimEnd()}\n`;
  }
}

function csvCell(cell: Cell): string {
  if (isEmpty(cell)) return "";
  if (typeof cell === "number") return String(cell);
  const text = asText(cell)
    .split(/([\t\r\n])/)
    .map((part, index) => (index % 2 === 0 ? printable(part) : part))
    .join("");
  // A spreadsheet would run text that starts like a formula. The apostrophe marks it as text.
  const isFormula = /^(\s*[=+\-@]|[\t\r\n])/.test(text) && !/^-\d+(\.\d+)?$/.test(text);
  const inert = isFormula ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function* csvLines({ columns, rows }: Table): Generator<string> {
  for (const row of [columns, ...rows]) yield `${row.map(csvCell).join(",")}\n`;
}

/** A JSON array with an item on each line. */
export function* jsonArrayLines(items: Iterable<unknown>): Generator<string> {
  let separator = "\n";
  yield "[";
  for (const item of items) {
    yield separator + toJsonLine(item);
    separator = ",\n";
  }
  yield "\n]";
}
