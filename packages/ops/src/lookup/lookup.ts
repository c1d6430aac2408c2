import { definePointOperator, describeValue, param, RasterGraphError } from "@rastergraph/core";
import { type DataType, dataTypeOf, newSamples, px, type SampleArray, toSample } from "@rastergraph/kernel";
import { forBand } from "../parameters.js";
import { ONE_SOURCE, refuseFloats } from "../point/common.js";
import { markingOfClasses, typeForClasses } from "./classes.js";

type Entries = ArrayLike<number> | readonly ArrayLike<number>[];

export interface LookupTableData {
  /** The entries, or a list of them for each band. */
  readonly data: Entries;
  /** The sample that takes the first entry: one for each band, or one for all. 0 by default. */
  readonly offset?: number | readonly number[];
  /** By default that of the typed arrays, or the smallest that holds the entries. */
  readonly dataType?: DataType;
}

export interface CapturedTable extends LookupTableData {
  readonly data: readonly SampleArray[];
  readonly offset: readonly number[];
  readonly dataType: DataType;
}

const BANDS = param.list(param.list(param.number(""))).definition;
const OFFSETS = param.list(param.integer("")).default([0]);
const DATA_TYPE = param.dataType("").optional();

function captureTable(input: unknown): CapturedTable | undefined {
  const given = (Array.isArray(input) || dataTypeOf(input) ? { data: input } : Object(input)) as LookupTableData;
  const lists = typeof given.data?.[0] === "object" ? (given.data as ArrayLike<number>[]) : [given.data];
  const bands = BANDS.capture(lists);
  if (!bands) return undefined;
  const dataType =
    DATA_TYPE.read("The table", "dataType", given.dataType) ?? dataTypeOf(lists[0]) ?? typeForClasses(bands.flat());
  // Plain numbers hold NaN, for no-data, whatever the type.
  const storedAs = bands.some((entries) => entries.some(Number.isNaN)) ? "float64" : dataType;
  const data = bands.map((entries) => {
    const samples = newSamples(storedAs, entries.length);
    samples.set(entries.map((entry) => (Number.isNaN(entry) ? entry : toSample(dataType, entry))));
    return samples;
  });
  return { data, offset: OFFSETS.read("The table", "offset", given.offset), dataType };
}

export const LookupDescriptor = definePointOperator({
  name: "Lookup",
  description: "Replaces each integer sample with its entry in a table. A table of several bands expands one band.",
  sources: ONE_SOURCE,
  parameters: {
    table: param.custom<LookupTableData | Entries, CapturedTable>({
      help: "The entries, NaN for no-data, or { data, offset, dataType }",
      kind: "lookupTable",
      expects: "a list of numbers, a list of those for each band, or { data, offset?, dataType? }",
      capture: captureTable,
    }),
  },
  validate: ({ layouts }) => refuseFloats(layouts)?.concat(", or use RangeLookup"),
  layout: ({ layouts, parameters: { table }, hints }) => {
    const dataType = hints.dataType ?? table.dataType;
    const classes = table.data.flatMap((entries) => Array.from(entries));
    const numBands = layouts[0].numBands === 1 ? table.data.length : layouts[0].numBands;
    return { dataType, numBands, ...markingOfClasses(classes, dataType, layouts) };
  },
  handlesNoData: true,
  sample: ({ sources: { source0 }, parameters: { table }, band, layout }) => {
    const entries = table.data[table.data.length === layout.numBands ? band : 0];
    const first = forBand(table.offset, band, layout);
    const last = first + entries.length - 1;
    const value = source0.band(source0.layout.numBands === 1 ? 0 : band);
    const isBeyond = px.not(px.or(px.within(value, first, last), px.isNoData(value)));
    const entry = px.lookup(entries, px.sub(value, px.constant(first)), layout.dataType);
    return px.guard(entry, isBeyond, [value], ([found], x, y) => {
      const problem = `the table has entries for ${first} to ${last}; found ${describeValue(found)} at pixel (${x}, ${y})`;
      return new RasterGraphError("UNMATCHED_VALUE", `Lookup: ${problem}. Extend the table, or Clamp the source`);
    });
  },
});
