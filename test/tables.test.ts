import { expect, test } from "vitest";
import { browserHost, provideHost, readTable } from "../packages/io/src/index.js";
import { errorOf } from "./support/helpers.js";

provideHost(browserHost);

async function read(content) {
  const table = await readTable(typeof content === "string" ? Buffer.from(content) : content);
  const values = table.rows.map(({ cells, line }) => cells.map((cell) => table.number(cell, line) ?? cell));
  return { header: table.header?.cells, values, lines: table.rows.map(({ line }) => line) };
}

const PLAIN = "min,max,value\n-inf,0.5,1\n0.5,1250.25,2\n";
const WANTED = {
  header: ["min", "max", "value"],
  values: [
    [Number.NEGATIVE_INFINITY, 0.5, 1],
    [0.5, 1250.25, 2],
  ],
};
const EUROPEAN = PLAIN.replaceAll(",", ";").replaceAll(".", ",");

test.each(
  Object.entries({
    plain: PLAIN,
    "a byte-order mark": `\ufeff${PLAIN}`,
    "UTF-16": Buffer.from(`\ufeff${PLAIN}`, "utf16le"),
    "big-endian UTF-16": Buffer.from(`\ufeff${PLAIN}`, "utf16le").swap16(),
    CRLF: PLAIN.replaceAll("\n", "\r\n"),
    CR: PLAIN.replaceAll("\n", "\r"),
    "no last line break": PLAIN.trim(),
    tabs: PLAIN.replaceAll(",", "\t"),
    "aligned with spaces": PLAIN.replaceAll(",", "   "),
    "spaces after commas": PLAIN.replaceAll(",", ", "),
    "semicolons and decimal commas": EUROPEAN,
    "Excel's sep line": `sep=;\n${EUROPEAN}`,
    "thousands separators": EUROPEAN.replace("1250", "1.250"),
    "quoted decimal commas": EUROPEAN.replace(/[^;\n]+/g, '"$&"').replaceAll(";", ","),
    "a title": `Classes of 2024\n\n${PLAIN}`,
    "a title with commas": `Slope classes, revised, 2024\n${EUROPEAN}`,
    "a padded title and empty rows": `Classes,,\n,,\n${PLAIN.replace("1\n", "1\n,,\n\n")},,\n`,
    comments: `# made by hand\n${PLAIN}# 1,2,3\n`,
    "empty columns": PLAIN.replace(/^.+$/gm, ",$&,,"),
  }),
)("a table reads the same with %s", async (_, content) => {
  expect(await read(content)).toMatchObject(WANTED);
});

test("rows keep their line numbers, past titles and quoted line breaks", async () => {
  expect(await read('Title\n\n1,"a ""b""\nc"\n\n2,d')).toEqual({
    header: undefined,
    values: [
      [1, 'a "b"\nc'],
      [2, "d"],
    ],
    lines: [3, 6],
  });
});

test("a mistyped first row stays a row", async () => {
  expect((await read("min,max,value\n1O,20,1\n20,30,2")).values[0]).toEqual(["1O", 20, 1]);
  expect((await read("1O,20,1\n20,30,2")).values[0]).toEqual(["1O", 20, 1]);
});

test.each(["#N/A", "#DIV/0!", "#NAME?", "#NV"])("a row that starts with %s is no comment", async (error) => {
  expect((await read(`min,max,value\n${error},20,1\n20,30,2`)).values[0]).toEqual([error, 20, 1]);
});

test("another number settles what 1,250 means", async () => {
  expect((await read("0,5;1,250;1")).values).toEqual([[0.5, 1.25, 1]]);
  expect((await read("0.5;1,250;1")).values).toEqual([[0.5, 1250, 1]]);
  expect((await read("0,1.250,1")).values).toEqual([[0, 1.25, 1]]);
});

test.each([
  ["0;1;1\n1;1.250;2", /line 2: "1.250" could be 1.25 or 1250, and no other number shows/],
  ["0.5;1,5;1\n2;1,250;2", /has both "0.5" on line 1 and "1,5" on line 1/],
  ['0,1,1\n1,2,"two\n', /line 2: a quotation mark is never closed/],
  ["PK\u0003\u0004", /workbook.*Save it as CSV/],
])("%j is refused with its cause", async (content, message) => {
  expect((await errorOf(() => read(content))).message).toMatch(message);
});
