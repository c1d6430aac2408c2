import { Kernel, nonZeroTapsOf } from "@rastergraph/core";
import { expect, test } from "vitest";
import { exchangesFor } from "./sorting-network.js";
import { SumFilter } from "./sums.js";

const square = (side, weightAt) =>
  Array.from({ length: side * side }, (_, cell) =>
    weightAt((cell % side) - (side >> 1), Math.floor(cell / side) - (side >> 1)),
  );
const gaussian = (x, y) => Math.exp(-(x * x + y * y) / 5) / 15.7;

test.each([
  ["a Gaussian", square(7, gaussian), [7, 7]],
  ["a Gaussian in single precision", square(7, gaussian).map(Math.fround), [7, 7]],
  ["a box", square(5, () => 1 / 25), [5, 5]],
  ["a derivative, whose middle column is 0", square(5, (x, y) => x * gaussian(x, y)), [4, 5]],
  ["a disc", square(5, (x, y) => Number(Math.hypot(x, y) <= 2)), [13]],
  ["a box with one cell a little off", square(5, (x, y) => (x === 1 && y === 1 ? 8e6 + 1 : 8e6)), [25]],
])("the taps in each pass of %s", (_, data, counts) => {
  const side = Math.sqrt(data.length);
  const { passes } = SumFilter.of(nonZeroTapsOf(new Kernel({ width: side, height: side, data })));
  expect(passes.map(({ taps }) => taps.length)).toEqual(counts);
});

// A network that orders every row of zeros and ones orders any values.
test.each([1, 2, 3, 5, 8, 9, 12])("a network finds each rank of %d values", (count) => {
  for (let rank = 0; rank < count; rank++) {
    const exchanges = exchangesFor(count, rank);
    const isWrong = (_, pattern) => {
      const bits = Array.from({ length: count }, (_, bit) => (pattern >> bit) & 1);
      const want = bits.toSorted()[rank];
      for (const [low, high] of exchanges) [bits[low], bits[high]] = [bits[low] & bits[high], bits[low] | bits[high]];
      return bits[rank] !== want;
    };
    expect(Array.from({ length: 2 ** count }).findIndex(isWrong)).toBe(-1);
  }
});
