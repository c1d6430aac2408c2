// Finds out which columns of a table hold the ranges, and which the results.
import { describeValue } from "@rastergraph/core";
import type { Table, TableRow } from "@rastergraph/io";
import { CellReader } from "./cells.js";

export interface Columns {
  /** The lower ends, or whole ranges if there is no `max`. */
  readonly min: number;
  readonly max?: number;
  readonly minIncluded?: number;
  readonly maxIncluded?: number;
  readonly result: number;
}

const LOWER = /\b(min|minimum|from|low|lower|lo|start|begin)\b/;
const UPPER = /\b(max|maximum|to|high|upper|hi|end|stop)\b/;
const INCLUSION = /\b(inc|incl|included|inclusive|closed)\b/;
const SOURCE = /\b(old|range|interval|source|src|in|input|original|from)\b/;
/** The surer names first. */
const RESULT = [
  /\b(new|becomes|out|output|result|dest|destination|target|to)\b/,
  /\b(class|code|category|value|val)\b/,
];

const EXPECTED = 'Expected "min,max,value" or "old,new", with any other columns under a header';

/** "minElev_m" becomes "min elev m". */
function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[_\d]/g, " ")
    .toLowerCase();
}

/** The columns in which most of what is written is about values. The others hold labels. */
function columnsOfValues(table: Table, rows: readonly TableRow[]): number[] {
  const balance: number[] = [];
  for (const { line, cells } of rows) {
    const reader = new CellReader(table, line);
    for (const [column, cell] of cells.entries()) {
      if (cell !== "") balance[column] = (balance[column] ?? 0.5) + (reader.isMeaningful(cell) ? 1 : -1);
    }
  }
  return balance.flatMap((count, column) => (count > 0 ? column : []));
}

export function findColumns(table: Table, rows: readonly TableRow[]): Columns {
  const names = table.header?.cells.map(wordsOf) ?? [];
  const ofValues = columnsOfValues(table, rows);
  const named = (pattern: RegExp, isInclusion = false): number | undefined => {
    const matches = [...names.keys()].filter((i) => pattern.test(names[i]) && INCLUSION.test(names[i]) === isInclusion);
    return matches.find((column) => ofValues.includes(column)) ?? matches[0];
  };
  const refuse = (problem: string): never => table.refuse((table.header ?? rows[0]).line, `${problem}. ${EXPECTED}`);
  const resultAmong = (candidates: readonly number[]): number => {
    const byName = RESULT.map((pattern) => candidates.filter((column) => pattern.test(names[column] ?? "")));
    const [result, rival] = byName.find((matches) => matches.length > 0) ?? candidates;
    if (result === undefined) refuse("there is no column of results, which must be numbers");
    if (rival === undefined) return result;
    const rivals = [result, rival].map((column) => describeValue(table.header?.cells[column] ?? column + 1));
    return refuse(`both column ${rivals.join(" and ")} could hold the results. Name one of them "new"`);
  };

  const [min, max] = [named(LOWER), named(UPPER)];
  const isFromTo = ofValues.length === 2 && /\bfrom\b/.test(names[min ?? -1]) && ofValues.includes(max ?? -1);
  if (min !== undefined && max !== undefined && min !== max && !isFromTo) {
    const [minIncluded, maxIncluded] = [named(LOWER, true), named(UPPER, true)];
    const taken = [min, max, minIncluded, maxIncluded];
    return { min, max, minIncluded, maxIncluded, result: resultAmong(ofValues.filter((i) => !taken.includes(i))) };
  }
  const source = ofValues.find((column) => SOURCE.test(names[column] ?? ""));
  const isPairs =
    ofValues.length === 2 || (source !== undefined && !/\bfrom\b/.test(names[source]) && !isParted(rows, source));
  if (isPairs) {
    const first = source ?? ofValues[0];
    return { min: first, result: resultAmong(ofValues.filter((column) => column !== first)) };
  }
  if (ofValues.length === 3) return { min: ofValues[0], max: ofValues[1], result: ofValues[2] };
  return refuse(`the table has ${ofValues.length} column(s) of numbers`);
}

/** Whether commas have parted intervals such as `[0, 10)`, which then fill two columns under one name. */
function isParted(rows: readonly TableRow[], column: number): boolean {
  return rows.some(({ cells }) => /^[[(\]][^[)\]]*$/.test(cells[column] ?? ""));
}
