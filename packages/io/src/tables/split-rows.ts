export interface TableRow {
  /** Where the row starts in the file, counted from 1. */
  readonly line: number;
  /** Trimmed, and without the empty cells at the end. */
  readonly cells: readonly string[];
}

export interface SplitText {
  readonly rows: TableRow[];
  /** The line of a quotation mark that is never closed. The rows stop before it. */
  readonly unclosedAt?: number;
}

/** Such as #N/A, #NV, #REF! and #DIV/0!. To take one for a comment would lose its row. */
const SPREADSHEET_ERROR = /^#(N\/?[A-Z]|[\p{Lu}/0\u00a1\u00bf]{3,}[!?])(?=[,;|\t])/u;

/** The position after the quotation mark that closes the one at `start`, or -1. */
function endOfQuote(text: string, start: number): number {
  let at = text.indexOf('"', start + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at < 0 ? -1 : at + 1;
}

/** Splits as RFC 4180 does, leaving out empty rows and comments. Lines end in \n. A space stands for any blanks. */
export function splitRows(text: string, delimiter: string): SplitText {
  const separators = delimiter === " " ? " \t\n" : `${delimiter}\n`;
  const rows: TableRow[] = [];
  let [at, line] = [0, 1];
  const skipBlanks = (): void => {
    while (text[at] === " " || (text[at] === "\t" && delimiter !== "\t")) at++;
  };
  const readUpTo = (stops: string): string => {
    const start = at;
    while (at < text.length && !stops.includes(text[at])) at++;
    return text.slice(start, at);
  };
  while (at < text.length) {
    const row = { line, cells: [] as string[] };
    skipBlanks();
    if (text[at] === "#" && !SPREADSHEET_ERROR.test(text.slice(at, at + 16))) readUpTo("\n");
    do {
      skipBlanks();
      let quoted = "";
      if (text[at] === '"') {
        const end = endOfQuote(text, at);
        if (end < 0) return { rows, unclosedAt: line };
        quoted = text.slice(at + 1, end - 1).replaceAll('""', '"');
        line += quoted.split("\n").length - 1;
        at = end;
      }
      row.cells.push((quoted + readUpTo(separators)).trim());
    } while (at < text.length && text[at++] !== "\n");
    line++;
    while (row.cells.at(-1) === "") row.cells.pop();
    if (row.cells.length > 0) rows.push(row);
  }
  return { rows };
}
