import { create, fromArray, ROI, ROIShape } from "rastergraph";
import { describe, expect, test } from "vitest";
import { errorOf, everyEngine, grid, textOf } from "./support/helpers.js";

const engines = everyEngine();

const typed = (dataType, text, options = {}) =>
  grid(text, { dataType, ...(text.includes("N") && dataType[0] !== "f" && { noData: 99 }), ...options });
const bytes = (text, options?) => typed("uint8", text, options);
const shorts = (text, options?) => typed("int16", text, options);
const bands = (...sources) => create("BandMerge", { sources });

/** The bands, parted by bars. */
async function resultOf(node) {
  const texts = await Promise.all(Array.from({ length: node.numBands }, (_, band) => textOf(node, band)));
  return `${node.dataType}: ${texts.join(" | ")}`;
}

const pair = bands(bytes("10 20"), bytes("30 40"));
const middle = new ROIShape({ x: 1, y: 0, width: 2, height: 1 });
const layers = { source1: bytes("200 200 200"), source1Alpha: bytes("0 51 255") };

// biome-ignore format: a table reads best with one line for each case
const CASES = [
  ["Add", bytes("1 200 N"), { source1: bytes("2 100 3") }, "uint8: 3 255 N"],
  ["Add", typed("uint32", "4294967295"), { source1: typed("int8", "1") }, "float64: 4294967296"],
  ["Add", pair, { source1: bytes("1 2") }, "uint8: 11 22"],
  ["Subtract", bytes("1 5"), { source1: typed("int8", "2 -3") }, "int16: -1 8"],
  ["Multiply", shorts("-300 0 2"), { source1: shorts("300 N 3") }, "int16: -32768 N 6"],
  ["Divide", shorts("0 5 -5 5 N"), { source1: shorts("0 0 0 2 0") }, "int16: 0 32767 -32768 3 N"],
  ["Divide", grid("0 5"), { source1: grid("0 0") }, "float32: N Infinity"],
  ["Min", grid("1 5 N"), { source1: grid("2 3 4") }, "float32: 1 3 N"],
  ["Max", grid("1 5 4"), { source1: grid("2 3 N") }, "float32: 2 5 N"],
  ["AddConst", pair, { constants: [0.5, -35] }, "uint8: 11 21 | 0 5"],
  ["AddConst", pair, {}, "uint8: 10 20 | 30 40"],
  ["SubtractConst", pair, { constants: [15] }, "uint8: 0 5 | 15 25"],
  ["SubtractFromConst", shorts("1 N"), { constants: [10] }, "int16: 9 N"],
  ["MultiplyConst", grid("9 N"), { constants: [0.1] }, `float32: ${Math.fround(9 * 0.1)} N`],
  ["MultiplyConst", grid("9"), { constants: [0.5] }, "float32: 4.5"],
  ["DivideByConst", shorts("7 -7"), { constants: [2] }, "int16: 4 -3"],
  ["DivideIntoConst", bytes("4 0"), { constants: [12] }, "uint8: 3 255"],
  ["Absolute", shorts("-32768 -2 3 N"), {}, "int16: 32767 2 3 N"],
  ["Invert", bytes("0 55 N"), {}, "uint8: 255 200 N"],
  ["Invert", shorts("-3 0"), {}, "int16: 3 0"],
  ["Invert", typed("bit", "0 1"), {}, "bit: 1 0"],
  ["Exp", bytes("0 2 9 N"), {}, "uint8: 1 7 255 N"],
  ["Log", shorts("-4 0 1 100 N"), {}, "int16: -1 0 0 5 N"],
  ["Log", typed("float64", "-4 0 2"), {}, `float64: N -Infinity ${Math.LN2}`],
  ["And", bytes("12 N"), { source1: bytes("10 0") }, "uint8: 8 N"],
  ["Or", shorts("-16 1"), { source1: bytes("3 2") }, "int16: -13 3"],
  ["Xor", typed("uint32", "4294967295"), { source1: bytes("1") }, "uint32: 4294967294"],
  ["AndConst", typed("int32", "-2 5"), {}, "int32: -2 5"],
  ["AndConst", bytes("255 5"), { constants: [-2] }, "uint8: 254 4"],
  ["OrConst", shorts("1 N"), { constants: [0x8000] }, "int16: -32767 N"],
  ["XorConst", pair, { constants: [1, 8] }, "uint8: 11 21 | 22 32"],
  ["Not", shorts("0 5 N"), {}, "int16: -1 -6 N"],
  ["Not", typed("uint32", "1"), {}, "uint32: 4294967294"],
  ["Rescale", pair, { constants: [2, 3], offsets: [1] }, "uint8: 21 41 | 91 121"],
  ["Clamp", grid("-1 7 300 N"), {}, "float32: 0 7 255 N"],
  ["Clamp", pair, { low: [15, 0], high: [Infinity, 35] }, "uint8: 15 20 | 30 35"],
  ["Threshold", bytes("1 2 3 4 N"), { low: [2], high: [3], constants: [7] }, "uint8: 1 7 7 4 N"],
  ["Threshold", bytes("1 2"), { low: [2], high: [2], constants: [NaN] }, "uint8: 1 N"],
  ["Binarize", grid("0.1 0.09 N"), { threshold: 0.1 }, "bit: 1 0 N"],
  ["Binarize", grid("0.7"), { threshold: 0.7 }, "bit: 0"],
  ["Binarize", bytes("N 1 5", { noData: 0 }), { threshold: 2 }, "bit: N 0 1"],
  ["Format", grid("-1 1.9 300 N"), {}, "uint8: 0 1 255 N"],
  ["Format", grid("-1.9 N"), { dataType: "int16" }, "int16: -1 N"],
  ["Null", shorts("1 N"), {}, "int16: 1 N"],
  ["BandSelect", pair, { bandIndices: [1, 1, 0] }, "uint8: 30 40 | 30 40 | 10 20"],
  ["BandMerge", bytes("1 N"), { sources: [grid("N 0.5"), pair] }, "float32: 1 N | N 0.5 | 10 20 | 30 40"],
  ["BandCombine", bands(bytes("1 N"), bytes("3 4")), { matrix: [[2, 1, 10]] }, "uint8: 15 N"],
  ["Crop", bytes("1 2 3 / 4 5 N"), { x: 1, y: 1, width: 2, height: 1 }, "uint8: 5 N"],
  ["Crop", bytes("1 2 3 / 4 5 6"), { x: 0.5, width: 1, height: 1 }, "uint8: 1 2"],
  ["Mask", bytes("0 255 0 4"), { roi: middle }, "uint8: N 255 0 N"],
  ["Mask", grid("1 2 3 4"), { roi: middle, invert: true }, "float32: 1 N N 4"],
  ["Mask", grid("1 2 3 4"), { roi: middle, noData: [3] }, "float32: N 2 N N"],
  ["Mask", grid("1 -9999.9"), { noData: [-9999.9] }, "float32: 1 N"],
  ["Mask", pair, { roi: new ROI(bytes("0 200")) }, "uint8: N 20 | N 40"],
  ["Overlay", bytes("1 N 3 N"), { source1: bytes("7 N", { minX: 1 }) }, "uint8: 1 7 3 N"],
  ["Composite", bytes("100 100 100"), layers, "uint8: 200 180 100"],
  ["Composite", bytes("100 100 100"), { ...layers, source2Alpha: bytes("0 0 0"), destAlpha: "DESTINATION_ALPHA_LAST" }, "uint8: 0 100 100 | 0 51 255"],
  ["Composite", bytes("0 20 100"), { ...layers, alphaPremultiplied: true, destAlpha: "DESTINATION_ALPHA_FIRST" }, "uint8: 255 255 255 | 200 180 100"],
  ["Lookup", bytes("0 1 2 N"), { table: [5, NaN, -7] }, "int16: 5 N -7 N"],
  ["Lookup", shorts("-1 0"), { table: { data: [Uint8Array.of(1, 2), Uint8Array.of(3, 4)], offset: -1 } }, "uint8: 1 2 | 3 4"],
  ["Piecewise", grid("-Infinity 0 5 10 15 Infinity N"), { breakPoints: [[[0, 10, 10, 20], [0, 1, 50, 60]]] }, "float32: 0 0 0.5 50 55 60 N"],
  ["MatchCDF", bytes("0 0 1 1").apply("Histogram", { numBins: [4], highValue: [4] }), {}, "uint8: 1 1 3 3"],
  ["MatchCDF", bytes("0 0 1 1").apply("Histogram", { numBins: [4], highValue: [4] }), { CDF: [[0, 0, 0.5, 1]] }, "uint8: 2 2 3 3"],
];

describe.each(engines)("on $name", ({ engine }) => {
  test.each(CASES)("%s, case %#", async (name, source, args, expected) => {
    expect(await resultOf(source.apply(name, args, { engine }))).toBe(expected);
  });
});

// biome-ignore format: a table reads best with one line for each case
test.each([
  ["Add", bytes("1"), { source1: bytes("1", { minX: 5 }) }, /Add: the sources share no pixel/],
  ["AddConst", bytes("1"), { constants: [NaN] }, /"constants" must be .* finite/],
  ["SubtractConst", bytes("1"), {}, /"constants" is missing/],
  ["And", grid("1"), { source1: bytes("1") }, /integer samples; found float32.*Format/],
  ["Or", typed("uint32", "1"), { source1: shorts("1") }, /no integer type holds both/],
  ["Clamp", pair, { low: [0, 300] }, /found 300 and 255 for band 1/],
  ["Binarize", pair, { threshold: 1 }, /one band; found 2.*BandSelect/],
  ["BandSelect", pair, { bandIndices: [2] }, /2 band\(s\), counted from 0; found band 2/],
  ["BandCombine", pair, { matrix: [[1, 1]] }, /rows of 3 numbers.*found a row of 2/],
  ["Crop", pair, { x: 1, width: 2, height: 1 }, /not within the source/],
  ["Mask", pair, {}, /needs "roi", "noData" or both/],
  ["Mask", pair, { roi: middle, destinationNoData: -1 }, /must be a uint8 sample; found -1/],
  ["Overlay", pair, { source1: bytes("1") }, /same number of bands/],
  ["Lookup", grid("1"), { table: [1] }, /RangeLookup/],
  ["Lookup", bytes("0 1 / 1 2"), { table: [5, 6] }, /entries for 0 to 1; found 2 at pixel \(1, 1\)/],
  ["Piecewise", pair, { breakPoints: [[[2, 1], [0, 0]]] }, /must ascend; found 2 before 1/],
  ["MatchCDF", pair, {}, /Apply Histogram/],
  ["MatchCDF", pair.apply("Histogram", {}), { CDF: [[0.5, 1]] }, /each of the 256 bins/],
])("%s refuses bad input, case %#", async (name, source, args, message) => {
  expect((await errorOf(() => source.apply(name, args).getData())).message).toMatch(message);
});

test("the dataType hint widens the arithmetic, and not just its result", async () => {
  const ratio = create("Divide", { source0: bytes("1 0"), source1: bytes("4 0") }, { dataType: "float32" });
  expect(await resultOf(ratio)).toBe("float32: 0.25 N");
});

test("a valid result that equals the no-data value stays valid further on", async () => {
  const source = bytes("5 N", { noData: 0 });
  const there = source.apply("SubtractConst", { constants: [5] });
  expect(await textOf(there.apply("AddConst", { constants: [1] }))).toBe("1 N");
});

test("Mask writes its own no-data value, and does not compute what lies beyond the ROI's bounds", async () => {
  const failsAtTheEnd = bytes("0 1 1 0 9 9", { tileWidth: 2 }).apply("Lookup", { table: [5, 6] });
  const masked = failsAtTheEnd.apply("Mask", { roi: middle, destinationNoData: 77 });
  expect([...(await masked.getData()).bands[0]]).toEqual([77, 6, 6, 77, 77, 77]);
});

test("Crop keeps the place on the map", () => {
  const place = { geoTransform: [100, 10, 0, 50, 0, -10], crs: "EPSG:32632" };
  const cropped = fromArray(new Uint8Array(9), { width: 3, height: 3, ...place }).apply("Crop", {
    x: 1,
    y: 2,
    width: 2,
    height: 1,
  });
  expect(cropped.layout).toMatchObject({ minX: 1, minY: 2, width: 2, height: 1, ...place });
});

test("a palette is kept by operators that move samples, and expanded on request", async () => {
  const colorMap = {
    data: [
      [0, 255],
      [0, 255],
      [0, 0],
    ].map((band) => [...band, 7]),
    dataType: "uint8",
  };
  const rgb = bands(bytes("0 255"), bytes("0 255"), bytes("0 0"));
  const indexed = rgb.apply("ErrorDiffusion", { colorMap });
  expect(indexed.apply("Crop", { width: 1, height: 1 }).layout.palette).toEqual(indexed.layout.palette);
  expect(indexed.apply("AddConst", {}).layout.palette).toBeUndefined();
  expect(await resultOf(indexed.apply("Format", {}))).toBe("uint8: 0 1");
  expect(await resultOf(indexed.apply("Format", {}, { replaceIndexColorModel: true }))).toBe(await resultOf(rgb));
});
