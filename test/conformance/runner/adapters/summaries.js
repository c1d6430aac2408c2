import assert from "node:assert/strict";
import { CLASSIFIED_STATS_PROPERTY, create } from "rastergraph";
import { adapter, assertClose, assertResults } from "../compare.js";
import { toArguments, toRange } from "../decode.js";

const nodeOf = (testCase) => create(testCase.op, toArguments(testCase));

/** For operators whose expectations are properties with a number for each band. */
function perBand(...names) {
  return adapter(names, nodeOf, async (node, { expect, tolerance }) => {
    for (const [name, wanted] of Object.entries(expect)) {
      const values = await node.getProperty(name);
      assert.equal(values.length, wanted.length, "the number of bands differs");
      for (const [band, want] of wanted.entries())
        assertClose(values[band], want, tolerance, `${name} of band ${band}`);
    }
  });
}

export default {
  Extrema: perBand("minimum", "maximum"),
  Mean: perBand("mean"),
  Histogram: adapter(
    ["bins"],
    (testCase) => nodeOf(testCase).getProperty("histogram"),
    (histogram, { expect }) => assert.deepEqual(histogram.getBins(), expect.bins),
  ),
  ClassifiedStats: adapter(
    ["results"],
    (testCase) => nodeOf(testCase).getProperty(CLASSIFIED_STATS_PROPERTY),
    (stats, testCase) => {
      const results = stats
        .results()
        .flatMap((byKey, pivot) => [...byKey].flatMap(([key, list]) => list.map((each) => ({ ...each, pivot, key }))));
      const rangesOf = ({ ranges }) => (testCase.params.rangeLocalStats ? ranges.map(toRange) : "");
      assertResults(
        results,
        testCase,
        (r) => `pivot ${r.pivot} key ${r.key} band ${r.band} ${r.statistic} ${rangesOf(r)}`,
      );
    },
  ),
};
