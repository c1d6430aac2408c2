import { type Cell, cellText, isEmptyCell, printable, type Table, toJsonLine } from "@rastergraph/core";

function csvCell(cell: Cell): string {
  if (isEmptyCell(cell)) return "";
  if (typeof cell === "number") return String(cell);
  const text = cellText(cell)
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
