import type { CellView, TableView } from "../messages.js";
import { button, element, fill } from "./dom.js";
import { formatCell, formatCount } from "./format.js";

const ROWS_AT_A_TIME = 200;
const collator = new Intl.Collator(undefined, { numeric: true });

type Row = readonly CellView[];

export interface RowActions {
  point(row: Row | undefined): void;
  choose(row: Row): void;
}

const asNumber = (cell: CellView): CellView => (cell === "Infinity" || cell === "-Infinity" ? Number(cell) : cell);

/** Cells without a value come last, in either direction. */
function compareCells(a: CellView, b: CellView, direction: number): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  return (
    direction * (typeof a === "number" && typeof b === "number" ? a - b || 0 : collator.compare(String(a), String(b)))
  );
}

/** A click on a heading sorts all the rows, also those that are not shown yet. */
export function sortableTable({ columns, rows: given }: TableView, actions?: RowActions): HTMLElement {
  let rows = given;
  const body = element("tbody");
  const more = button("", () => showRows(body.rows.length), "more");
  const rowElement = (row: Row): HTMLElement => {
    const cells = row.map((cell) => element("td", { title: String(cell ?? "") }, formatCell(cell)));
    const events = actions && { onpointerenter: () => actions.point(row), onclick: () => actions.choose(row) };
    return element("tr", events, ...cells);
  };
  const showRows = (from: number): void => {
    if (from === 0) fill(body);
    body.append(...rows.slice(from, from + ROWS_AT_A_TIME).map(rowElement));
    more.hidden = body.rows.length === rows.length;
    more.textContent = `Show more of ${formatCount(rows.length)} rows`;
  };
  const sortBy = (column: number): void => {
    const direction = headings[column].ariaSort === "ascending" ? -1 : 1;
    for (const heading of headings) heading.ariaSort = null;
    headings[column].ariaSort = direction > 0 ? "ascending" : "descending";
    rows = given.toSorted((a, b) => compareCells(asNumber(a[column]), asNumber(b[column]), direction));
    showRows(0);
  };
  const headings = columns.map((name, column) =>
    element(
      "th",
      { scope: "col" },
      button(name, () => sortBy(column), "sort"),
    ),
  );
  body.onpointerleave = () => actions?.point(undefined);
  showRows(0);
  const head = element("thead", {}, element("tr", {}, ...headings));
  return element("div", {}, element("table", { className: actions ? "linked" : "" }, head, body), more);
}
