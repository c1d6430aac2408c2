import {
  declaresNoData,
  definePointOperator,
  describeValue,
  type Layout,
  type ParameterValues,
  type PointSource,
  param,
  RasterGraphError,
} from "@rastergraph/core";
import { bytesPerSample, type DataType, type Expression, isFloat, limitsOf, px, toSample } from "@rastergraph/kernel";
import { markingOfClasses, typeForClasses } from "./classes.js";
import { type RangeRule, type RangeRules, rangeRulesParameter } from "./range-rules.js";
import { RangeSearch } from "./range-search.js";

const PARAMETERS = {
  table: rangeRulesParameter,
  default: param.number("The result where no range matches, NaN for no-data, in place of the table's own").optional(),
  ambiguous: param
    .choice("What a pixel gives when overlapping ranges have several results", ["ERROR", "FIRST", "MIN", "MAX"])
    .default("ERROR"),
};

type Parameters = ParameterValues<typeof PARAMETERS>;

const columnsOf = ({ entries }: RangeRules): number => entries[0]?.ranges.length ?? 1;

const defaultOf = (parameters: Parameters): number | undefined => parameters.default ?? parameters.table.defaultValue;

function classesOf(parameters: Parameters): number[] {
  return [...parameters.table.entries.map(({ value }) => value), defaultOf(parameters) ?? []].flat();
}

/** What a missing key gives. As in JAITools a NaN takes the default, unless its source declares no-data. */
function resultForMissing(parameters: Parameters, sources: readonly Layout[]): number {
  const own = parameters.table.entries.find(({ ranges }) => Number.isNaN(ranges[0].min));
  return own?.value ?? (sources.some(declaresNoData) ? undefined : defaultOf(parameters)) ?? Number.NaN;
}

/** The results that the rules of a slot allow. Anything but one is an error. */
function resultsOf(rules: readonly RangeRule[], parameters: Parameters): number[] {
  const values = [...new Set(rules.map(({ value }) => value))];
  if (values.length === 0) return [defaultOf(parameters) ?? []].flat();
  if (parameters.ambiguous === "ERROR") return values;
  if (parameters.ambiguous === "FIRST") return [values[0]];
  return [values.reduce((a, b) => (parameters.ambiguous === "MIN" ? Math.min(a, b) : Math.max(a, b)))];
}

function failureOf(results: readonly number[], keys: readonly number[], x: number, y: number): RasterGraphError {
  const found = `${keys.join(" and ")}, at pixel (${x}, ${y})`;
  if (results.length === 0) {
    const remedy = "Add a range that does, or give a default value";
    return new RasterGraphError("UNMATCHED_VALUE", `RangeLookup: no range holds ${found}. ${remedy}`);
  }
  const remedy = 'Part the ranges, or set "ambiguous" to FIRST, MIN or MAX';
  const problem = `overlapping ranges give ${describeValue(results)} for ${found}`;
  return new RasterGraphError("AMBIGUOUS_VALUE", `RangeLookup: ${problem}. ${remedy}`);
}

/** A table is sorted once, however many bands and kernels use it. */
const searches = new WeakMap<RangeRules, RangeSearch>();

function searchOf(table: RangeRules): RangeSearch {
  const search = searches.get(table) ?? new RangeSearch(table.entries, columnsOf(table));
  searches.set(table, search);
  return search;
}

/** Where a pixel's results stand in a list. One-byte samples have a place each, and need no search. */
function placeOf(keys: readonly Expression[], keyType: DataType, parameters: Parameters): [Expression, number[][]] {
  const search = searchOf(parameters.table);
  const results = search.slots.map((rules) => resultsOf(rules, parameters));
  if (keys.length > 1 || bytesPerSample(keyType) > 1) return [search.slotOf(keys), results];
  const [min, max] = limitsOf(keyType);
  return [px.sub(keys[0], min), search.slotsOfWholeNumbers(min, max).map((slot) => results[slot])];
}

function lookUp(keys: readonly Expression[], keyType: DataType, parameters: Parameters, type: DataType): Expression {
  const [place, results] = placeOf(keys, keyType, parameters);
  const entries = results.map((each) => (each.length === 1 ? each[0] : Number.NaN));
  const value = px.lookup(entries, place, type);
  const isFailure = results.map((each) => Number(each.length !== 1));
  if (!isFailure.includes(1)) return value;
  // Unless some range gives no-data, a result that is missing tells of the failure by itself.
  const fails = classesOf(parameters).some(Number.isNaN)
    ? px.eq(px.lookup(isFailure, place, "bit"), 1)
    : px.and(px.isNoData(value), px.not(px.isNoData(place)));
  return px.guard(value, fails, [place, ...keys], ([at, ...found], x, y) => failureOf(results[at], found, x, y));
}

export const RangeLookupDescriptor = definePointOperator({
  name: "RangeLookup",
  description:
    "Gives each sample the result of the range that it lies in, or each pixel that of a range for each band.",
  sources: {
    source0: { help: "The image to classify", optional: true },
    sources: { help: "Images whose bands are further columns of a nested table", many: "list", optional: true },
  },
  parameters: PARAMETERS,
  cost: 2,
  validate: ({ layouts, parameters, hints: { dataType } }) => {
    const columns = columnsOf(parameters.table);
    const bands = layouts.reduce((sum, { numBands }) => sum + numBands, 0);
    if (bands !== columns && (columns > 1 || layouts.length > 1)) {
      return `the table has ${columns} column(s) of ranges, and the sources need as many bands; found ${bands}`;
    }
    if (!dataType || isFloat(dataType)) return undefined;
    const unfit = classesOf(parameters).find((value) => !Number.isNaN(value) && toSample(dataType, value) !== value);
    return unfit === undefined ? unfit : `the result ${unfit} is no ${dataType} sample. Choose a type that holds it`;
  },
  layout: ({ layouts, parameters, hints }) => {
    const classes = classesOf(parameters);
    const dataType = hints.dataType ?? typeForClasses(classes);
    const mayMissKeys = layouts.some((source) => declaresNoData(source) || isFloat(source.dataType));
    if (mayMissKeys) classes.push(resultForMissing(parameters, layouts));
    const numBands = columnsOf(parameters.table) > 1 ? 1 : layouts[0].numBands;
    return { dataType, numBands, ...markingOfClasses(classes, dataType, classes.some(Number.isNaN) ? layouts : []) };
  },
  handlesNoData: true,
  sample: ({ sources: { source0, sources }, parameters, band, layout: { dataType } }) => {
    const all: readonly PointSource[] = source0 ? [source0, ...sources] : sources;
    const layouts = all.map((source) => source.layout);
    const bandsOf = (source: PointSource): Expression[] =>
      Array.from({ length: source.layout.numBands }, (_, each) => source.band(each));
    const keys = columnsOf(parameters.table) > 1 ? all.flatMap(bandsOf) : [all[0].band(band)];
    const value = lookUp(keys, layouts[0].dataType, parameters, dataType);
    const forMissing = resultForMissing(parameters, layouts);
    if (Number.isNaN(forMissing)) return value;
    return px.select(keys.map(px.isNoData).reduce(px.or), px.sample(forMissing, dataType), value);
  },
});
