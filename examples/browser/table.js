/** The same decimals down a column, so that its digits line up. */
function formatFor(column) {
  const numbers = column.filter(Number.isFinite);
  const digits = numbers.every(Number.isInteger) ? 0 : numbers.some((value) => Math.abs(value) >= 10) ? 1 : 4;
  return new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }).format;
}

/** Names come from the user's file, so they are only ever set as text. */
export function fillTable(body, rows, onPoint) {
  const formats = rows[0]?.values.map((_, column) => formatFor(rows.map(({ values }) => values[column])));
  body.replaceChildren();
  for (const [index, { name, values }] of rows.entries()) {
    const row = body.appendChild(document.createElement("tr"));
    row.insertCell().textContent = name;
    for (const [column, value] of values.entries()) {
      Object.assign(row.insertCell(), {
        textContent: Number.isNaN(value) ? "–" : formats[column](value),
        title: value,
      });
    }
    row.onpointerenter = () => onPoint(index);
    row.onpointerleave = () => onPoint(undefined);
  }
}
