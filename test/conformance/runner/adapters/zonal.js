import assert from "node:assert/strict";
import { create, ZONAL_STATS_PROPERTY } from "rastergraph";
import { adapter, assertResults } from "../compare.js";
import { toArguments, toNumber, toRange } from "../decode.js";

const RANGE_ANSWERS = {
  isPoint: (range) => range.isPoint(),
  contains: (range, { values }) => values.map((value) => range.contains(toNumber(value))),
  intersects: (range, { others }) => others.map((other) => range.intersects(toRange(other))),
};

export default {
  ZonalStats: adapter(
    ["results"],
    (testCase) => create("ZonalStats", toArguments(testCase)).getProperty(ZONAL_STATS_PROPERTY),
    (stats, testCase) => {
      const rangesOf = ({ ranges }) => (testCase.params.rangeLocalStats ? ranges.map(toRange) : "");
      assertResults(stats.results(), testCase, (r) => `band ${r.band} zone ${r.zone} ${r.statistic} ${rangesOf(r)}`);
    },
  ),
  Range: adapter(
    Object.keys(RANGE_ANSWERS),
    ({ params }) => toRange(params.range),
    (range, { params, expect }) => {
      for (const [name, want] of Object.entries(expect))
        assert.deepEqual(RANGE_ANSWERS[name](range, params), want, name);
    },
  ),
};
