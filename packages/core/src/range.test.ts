import { expect, test } from "vitest";
import { Range } from "./range.js";

const { NaN: NAN, POSITIVE_INFINITY: INFINITY } = Number;

test("an end that is null, NaN or infinite is open, and never included", () => {
  for (const end of [null, NAN, -INFINITY]) {
    const range = Range.create(end, true, 5, true);
    expect([
      range.getMin(),
      range.isMinOpen(),
      range.isMinClosed(),
      range.isMinIncluded(),
      range.isMinNegInf(),
    ]).toEqual([null, true, false, false, true]);
    expect([range.getMax(), range.isMaxOpen(), range.isMaxClosed(), range.isMaxIncluded(), range.isMaxInf()]).toEqual([
      5,
      false,
      true,
      true,
      false,
    ]);
    expect([-INFINITY, 5, 5.000000000000001, NAN].map((value) => range.contains(value))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  }
});

test("equal ends make a point, however it was written", () => {
  expect(Range.create(3).isPoint()).toBe(true);
  expect(Range.create(3, true, 3, true).equals(Range.create(3))).toBe(true);
  expect(Range.create(3, true, 3, true).hashCode()).toBe(Range.create(3).hashCode());
  expect(Range.create(3, true, 4, true).hashCode()).not.toBe(Range.create(3).hashCode());
});

test("points at NaN and at infinity hold just that, and survive a copy", () => {
  const points = [Range.create(NAN), Range.create(null, Range.INF), Range.create(-INFINITY)].map(
    (range) => new Range(range),
  );
  const held = points.map((range) => [NAN, INFINITY, -INFINITY, 0].filter((value) => range.contains(value)));
  expect(held).toEqual([[NAN], [INFINITY], [-INFINITY]]);
  expect(points.map(String)).toEqual(["[NaN]", "[Inf]", "[-Inf]"]);
  expect([points[1].isMinInf(), points[1].getMin(), points[2].isMaxNegInf()]).toEqual([true, null, true]);
  expect(points.map((range) => range.intersects(points[0]))).toEqual([true, false, false]);
});

test("it prints in interval notation", () => {
  expect([Range.create(0, true, 10, false), Range.create(null, false, -1.5, true)].join(" ")).toBe(
    "[0, 10) (-Inf, -1.5]",
  );
});

test.each([
  [[2, true, 1, true], /minimum is above its maximum/],
  [[1, true, 1, false], /\[1, 1\) holds nothing/],
  [[0, 10], /takes \(min, minIncluded, max, maxIncluded\)/],
  [[0, 1], /takes \(min, minIncluded, max, maxIncluded\)/],
  [[null], /takes/],
  [["1"], /takes/],
])("%j is refused", (values, message) => {
  expect(() => Range.create(...values)).toThrow(message);
});
