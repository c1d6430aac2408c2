import { DATA_TYPES, newSamples, Scratch, toSample } from "@rastergraph/kernel";
import { expect, test } from "vitest";
import { accessTile } from "../access/access.js";
import { convertTile, HEAP } from "../image/tile.js";
import { extendTile, extensionDemand } from "./extension.js";

const rowTile = (dataType, values, masks = [undefined]) => {
  const samples = newSamples(dataType, values.length);
  samples.set(values.map((value) => toSample(dataType, value)));
  return { x: 10, y: 0, width: values.length, height: 1, dataType, bands: [samples], masks };
};

test("SIMD converts between all types as the scalar code does", () => {
  const edges = [0, 0.5, 1.5, 127.5, 255.5, 32767.5, 65536, 2 ** 31, 2 ** 32, 1e39, Number.POSITIVE_INFINITY];
  const values = [...edges, ...edges.map((value) => -value), Number.NaN];
  for (const from of DATA_TYPES) {
    for (const to of DATA_TYPES) {
      const tile = rowTile(from, values);
      expect(accessTile(new Scratch(true), tile, to), `${from} to ${to}`).toEqual(convertTile(HEAP, tile, to));
    }
  }
});

test.each([
  ["ZERO", "0 0 0 0 1 N 3 0 0 0 0"],
  ["COPY", "1 1 1 1 1 N 3 3 3 3 3"],
  ["REFLECT", "3 3 N 1 1 N 3 3 N 1 1"],
  ["WRAP", "3 1 N 3 1 N 3 1 N 3 1"],
  [{ constants: [300] }, "255 255 255 255 1 N 3 255 255 255 255"],
  [{ constants: [Number.NaN] }, "N N N N 1 N 3 N N N N"],
])("%j extends samples and validity", (extender, want) => {
  const tile = rowTile("uint8", [1, 2, 3], [Uint8Array.of(1, 0, 1)]);
  const rect = { x: 6, y: 0, width: 11, height: 1 };
  const { bands, masks } = extendTile(HEAP, tile, rect, tile, { dataType: "uint8", numBands: 1 }, extender);
  expect(Array.from(bands[0], (sample, i) => (masks[0][i] ? sample : "N")).join(" ")).toBe(want);
});

test("a rectangle beyond the edge needs only what it repeats", () => {
  const [bounds, rect] = [
    { x: 0, y: 0, width: 100, height: 100 },
    { x: -5, y: 10, width: 3, height: 2 },
  ];
  expect(extensionDemand(rect, bounds, "ZERO")).toBeUndefined();
  expect(extensionDemand(rect, bounds, "COPY")).toEqual({ ...rect, x: 0, width: 1 });
  expect(extensionDemand(rect, bounds, "REFLECT")).toEqual({ ...rect, x: 2 });
  expect(extensionDemand(rect, bounds, "WRAP")).toEqual({ ...rect, x: 95 });
});
