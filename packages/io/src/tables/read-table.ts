import { describeValue, RasterGraphError } from "@rastergraph/core";
import { type ByteInput, readWhole } from "../bytes/location.js";
import { decodeText } from "../bytes/text.js";
import { type DecimalMark, isNumber, markShownBy, parseNumber } from "./numbers.js";
import { splitRows, type TableRow } from "./split-rows.js";

export type { TableRow };

/** A CSV file, without its titles, comments and empty rows. */
export interface Table {
  /** Of the file, for messages. */
  readonly name: string;
  /** The row without numbers just above the data, if there is one. */
  readonly header: TableRow | undefined;
  /** From the first row of data on. A row may have fewer or more cells than the others. */
  readonly rows: readonly TableRow[];
  /**
   * Reads a cell, or a part of one, with the file's decimal mark; also inf and nan. Gives undefined for what is not a
   * number, and throws for one that could be read in two ways.
   */
  number(text: string, line: number): number | undefined;
  /** Throws an error that names the file and the line. */
  refuse(line: number, problem: string): never;
}

/** Where several fit equally well, the first wins: commas may be decimal marks, and spaces may be anything. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SAMPLE_LENGTH = 2 ** 16;
const LARGEST_TABLE = 64 * 2 ** 20;

/** A number, or an interval such as "[0, 10)". */
const holdsValue = (cell: string): boolean => isNumber(cell) || /^[[(\]]\s*[-+\u2212]?(\d|inf)/i.test(cell);

const isData = ({ cells }: TableRow): boolean => cells.length > 1 && cells.some(holdsValue);

/** The delimiter under which the most rows look like data. */
function findDelimiter(text: string): string {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const counts = DELIMITERS.map((delimiter) => splitRows(sample, delimiter).rows.filter(isData).length);
  // Spaces split titles and labels too, so they count only where nothing else does about as well.
  const scores = counts.map((count, index) => (DELIMITERS[index] === " " ? count / 2 - 1 : count));
  const best = Math.max(...scores);
  if (best > 0) return DELIMITERS[scores.indexOf(best)];
  return counts.at(-1) ? " " : ",";
}

/** Spreadsheets keep the empty columns to the left of a table. */
function withoutMargin(rows: readonly TableRow[]): TableRow[] {
  const margin = rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Number.POSITIVE_INFINITY);
  return rows.map(({ line, cells }) => ({ line, cells: cells.slice(margin) }));
}

function numberReader(rows: readonly TableRow[], delimiter: string, refuse: Table["refuse"]): Table["number"] {
  const proofs = new Map<DecimalMark, string>();
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const mark = markShownBy(cell);
      if (mark && !proofs.has(mark)) proofs.set(mark, `${describeValue(cell)} on line ${line}`);
    }
  }
  return (text, line) => {
    const [withPoint, withComma] = [parseNumber(text, "."), parseNumber(text, ",")];
    if (withPoint === undefined || withComma === undefined || Object.is(withPoint, withComma)) {
      return withPoint ?? withComma;
    }
    if (proofs.size === 1) return proofs.has(".") ? withPoint : withComma;
    // Where commas part the cells, a point is the decimal mark.
    if (proofs.size === 0 && delimiter === "," && text.includes(".")) return withPoint;
    const why =
      proofs.size === 0
        ? "no other number shows the decimal mark"
        : `the file has both ${[...proofs.values()].join(" and ")}`;
    const remedy = "Leave out thousands separators, or add a 0 to the decimals";
    return refuse(line, `${describeValue(text)} could be ${withPoint} or ${withComma}, and ${why}. ${remedy}`);
  };
}

export function parseTable(name: string, given: string): Table {
  const refuse = (line: number, problem: string): never => {
    throw new RasterGraphError("INVALID_FILE", `${name}, line ${line}: ${problem}`);
  };
  // Excel's first line, "sep=;", becomes an empty one, so that the others keep their numbers.
  const declared = /^"?sep=(.)"?(?=[\r\n])/i.exec(given);
  const text = given
    .slice(declared?.[0].length)
    .replace(/\r*\n|\r/g, "\n")
    .replace(/\cZ\s*$/, "");
  const delimiter = declared?.[1] ?? findDelimiter(text);
  const { rows: all, unclosedAt } = splitRows(text, delimiter);
  if (unclosedAt !== undefined) refuse(unclosedAt, "a quotation mark is never closed");

  // A title may hold a year, so a row with more words than numbers is data only if no header follows it.
  const isHeader = (row: TableRow): boolean => row.cells.filter(Boolean).length > 1 && !row.cells.some(holdsValue);
  const isSurelyData = (row: TableRow): boolean => isData(row) && holdsValue(row.cells.find(Boolean) as string);
  const surely = all.findIndex(isSurelyData);
  const above = surely < 0 ? all.slice(0, Math.max(0, all.findIndex(isData))) : all.slice(0, surely);
  const widest = above.filter(isHeader).reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const headerAt = above.findLastIndex((row) => isHeader(row) && row.cells.length === widest);
  const first = headerAt >= 0 ? headerAt + 1 : Math.max(0, all.findIndex(isData));
  const kept = withoutMargin(all.slice(headerAt >= 0 ? headerAt : first));
  const [header, rows] = headerAt >= 0 ? [kept[0], kept.slice(1)] : [undefined, kept];
  return { name, header, rows, number: numberReader(rows, delimiter, refuse), refuse };
}

/** Reads a table whose cells are parted by commas, semicolons, tabs, bars or spaces. */
export async function readTable(input: ByteInput, options: { readonly signal?: AbortSignal } = {}): Promise<Table> {
  const { name, bytes } = await readWhole(input, options.signal);
  if (bytes.length > LARGEST_TABLE) {
    throw new RasterGraphError("LIMIT_EXCEEDED", `${name} is too large for a table: the limit is 64 MiB`);
  }
  const isWorkbook = ["80,75,3,4", "208,207,17,224"].includes(bytes.subarray(0, 4).join());
  if (isWorkbook)
    throw new RasterGraphError("UNSUPPORTED_FORMAT", `${name} is a workbook or an archive. Save it as CSV`);
  return parseTable(name, decodeText(name, bytes));
}
