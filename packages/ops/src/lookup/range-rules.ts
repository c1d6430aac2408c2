// The tables that RangeLookup takes, as plain data.
import { describeValue, param, type RangeLike, RasterGraphError, rangeToData, readOptions } from "@rastergraph/core";
import { rangeOfSpan } from "./intervals.js";
import { RangeLookupTable } from "./range-lookup-table.js";
import type { SearchStructure } from "./search-structure.js";
import { TwoColumnRangeStructure } from "./two-column-range-structure.js";

export interface RangeRule {
  /** One for each column. */
  readonly ranges: readonly RangeLike[];
  readonly value: number;
}

export interface RangeRules {
  readonly entries: readonly RangeRule[];
  readonly defaultValue?: number;
}

type EntryInput = { readonly value: number } & (
  | { readonly range: RangeLike | number }
  | { readonly ranges: readonly (RangeLike | number)[] }
);

export type RangeRulesInput =
  | RangeLookupTable
  | TwoColumnRangeStructure<number, number>
  | { readonly entries: readonly EntryInput[]; readonly defaultValue?: number | null };

const ENTRY = {
  range: param.range("").optional(),
  ranges: param.list(param.range("")).optional(),
  value: param.number(""),
};
const DEFAULT_VALUE = param.number("").optional();

function refuse(problem: string): never {
  throw new RasterGraphError("INVALID_PARAMETER", problem);
}

function rulesOfStructure(structure: SearchStructure<unknown>, ranges: readonly RangeLike[]): RangeRule[] {
  if (!(structure instanceof TwoColumnRangeStructure)) {
    return [...structure.get()].map((value) =>
      typeof value === "number"
        ? { ranges, value }
        : refuse(`Its results must be numbers; found ${describeValue(value)}`),
    );
  }
  return [...structure.getMap()].flatMap(([{ lowerBound, upperBound, lowerInclusive, upperInclusive }, nested]) => {
    const wrong = [lowerBound, upperBound].find((key) => key !== null && typeof key !== "number");
    if (wrong !== undefined) refuse(`Its keys must be numbers; found ${describeValue(wrong)}`);
    const from = { key: lowerBound, isAfter: !lowerInclusive };
    const range = rangeOfSpan({ from, to: { key: upperBound, isAfter: upperInclusive } });
    return range ? rulesOfStructure(nested, [...ranges, rangeToData(range)]) : [];
  });
}

function rulesOfTable({ entries }: RangeLookupTable): RangeRule[] {
  return entries.map(({ range, value }) => ({ ranges: [rangeToData(range)], value }));
}

/** Entries with a `range` are added as to a RangeLookupTable, and those with `ranges` as to a structure. */
function rulesOfEntries(given: readonly unknown[]): RangeRule[] {
  const entries = given.map((entry, index) => readOptions(`Entry ${index}`, ENTRY, entry, "member"));
  if (entries.every(({ range, ranges }) => range && !ranges)) {
    const table = new RangeLookupTable();
    for (const { range, value } of entries) table.add(range as RangeLike, value);
    return rulesOfTable(table);
  }
  const columns = entries[0].ranges?.length;
  return entries.map(({ range, ranges, value }, index) => {
    if (range || !ranges || ranges.length !== columns) {
      refuse(`Every entry needs one "range", or every entry as many "ranges"; entry ${index} differs`);
    }
    if (columns > 1 && ranges.some(({ min }) => Number.isNaN(min)))
      refuse("NaN is a range only in a table of one column");
    return { ranges, value };
  });
}

export const rangeRulesParameter = param.custom<RangeRulesInput, RangeRules>({
  help: "The ranges and their results. With nested ranges, each column looks up one band, through all the sources",
  kind: "rangeTable",
  expects: "a RangeLookupTable, a TwoColumnRangeStructure or { entries: [{ range, value }], defaultValue? }",
  capture: (input) => {
    if (input instanceof TwoColumnRangeStructure) return { entries: rulesOfStructure(input, []) };
    const { entries, defaultValue: given } = Object(input);
    const defaultValue = DEFAULT_VALUE.read("The table", "defaultValue", given);
    if (input instanceof RangeLookupTable) return { entries: rulesOfTable(input), defaultValue };
    return Array.isArray(entries) ? { entries: rulesOfEntries(entries), defaultValue } : undefined;
  },
});
