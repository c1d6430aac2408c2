import assert from "node:assert/strict";
import { create, RangeLookupTable } from "rastergraph";
import { adapter, assertImage } from "../compare.js";
import { toImage, toNumber, toRange } from "../decode.js";

async function lookUp({ sources, params }) {
  const { dataType, entries, defaultValue, overlap } = params.table;
  const table = new RangeLookupTable({ defaultValue: toNumber(defaultValue), overlapAllowed: overlap });
  for (const { range, value } of entries) table.add(toRange(range), toNumber(value));
  return {
    table,
    raster: await create("RangeLookup", { source0: toImage(sources[0]), table }, { dataType }).getData(),
  };
}

export default {
  RangeLookup: adapter(["image", "entries"], lookUp, ({ table, raster }, testCase) => {
    assertImage(raster, testCase);
    assert.deepEqual(
      table.entries.map(({ range, value }) => `${range} => ${value}`),
      testCase.expect.entries.map(({ range, value }) => `${toRange(range)} => ${toNumber(value)}`),
    );
  }),
};
