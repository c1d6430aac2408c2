import fc from "fast-check";
import {
  create,
  EmptySearchStructure,
  fromArray,
  Range,
  RangeLookupTable,
  ResultStructure,
  TwoColumnRangeStructure,
} from "rastergraph";
import { describe, expect, test } from "vitest";
import { errorOf, everyEngine, grid, textOf } from "./support/helpers.js";

const engines = everyEngine();
const closed = (min, max) => Range.create(min, true, max, true);
const { createWith } = TwoColumnRangeStructure;

const anyEnd = fc.option(fc.integer({ min: -12, max: 12 }), { freq: 8 });
const anyRange = fc.tuple(anyEnd, fc.boolean(), anyEnd, fc.boolean()).map(([a, withA, b, withB]) => {
  if (a === null || b === null || a < b) return Range.create(a, withA, b, withB);
  return a === b ? Range.create(a) : Range.create(b, withB, a, withA);
});
const KEYS = [-Infinity, ...Array.from({ length: 53 }, (_, i) => i / 2 - 13), Infinity];
const row = (values, dataType, engine) => fromArray(values, { width: values.length, height: 1, dataType, engine });

describe("RangeLookupTable", () => {
  test("splits a later range round an earlier one, and leaves no gap at a shared end", () => {
    const table = new RangeLookupTable().add(Range.create(5, false, 10, true), 1).add(closed(0, 20), 2);
    expect(`${table.add(closed(6, 15), 3)}`).toBe("[0, 5] => 2\n(5, 10] => 1\n(10, 20] => 2");
  });

  test("gives the default, or else an error that names the value", () => {
    const table = new RangeLookupTable(-1).add(3, 30);
    expect([table.getDestValue(3), table.getDestValue(4), table.getDestValue(NaN)]).toEqual([30, -1, -1]);
    expect(table.setDefaultValue(null).getDefaultValue()).toBeNull();
    expect(() => table.getDestValue(4)).toThrow(/no range holds 4/);
  });

  test("refuses an overlap on request, and is then unchanged", () => {
    const table = new RangeLookupTable(null, false).add(closed(0, 10), 1).add(Range.create(10, false, 20, true), 2);
    expect(() => table.add(closed(20, 30), 3)).toThrow("[20, 30] overlaps (10, 20]");
    expect(table.entries).toHaveLength(2);
    expect(table.setOverlapAllowed(true).add(closed(20, 30), 3).getDestValue(21)).toBe(3);
  });

  test("keeps an infinity that has a result of its own", async () => {
    const table = new RangeLookupTable().add(Infinity, 1).add(-Infinity, 2).add(closed(null, null), 3);
    expect(await textOf(grid("Infinity -Infinity 3e38").apply("RangeLookup", { table }))).toBe("1 2 3");
  });
});

describe("TwoColumnRangeStructure", () => {
  const at = (structure, key) => [...structure.get(key).get()];

  test("gives the union where ranges overlap, and nothing in a gap", () => {
    const structure = createWith(0, 100, "A").put(50, 200, "B").put(300, null, "C").put(null, -5, "D");
    const found = [-1e9, -1, 49, 50, 100, 101, 250, Infinity].map((key) => at(structure, key).join(""));
    expect(found).toEqual(["D", "", "A", "AB", "AB", "B", "", "C"]);
    expect(structure.get(250)).toBeInstanceOf(EmptySearchStructure);
    expect(structure.get(null).get(1).get().size).toBe(0);
    expect(structure.get()).toEqual(new Set("ABCD"));
  });

  test("swaps bounds together with their inclusion", () => {
    const structure = TwoColumnRangeStructure.create().put(10, 0, true, false, ResultStructure.createWith(1));
    expect([at(structure, 0), at(structure, 10)]).toEqual([[], [1]]);
    expect([...structure.getMap().keys()]).toEqual([
      { lowerBound: 0, upperBound: 10, lowerInclusive: false, upperInclusive: true },
    ]);
  });

  test("getUnique wants exactly one result", () => {
    const structure = createWith(0, 10, 1).put(5, 20, 2).put(0, 3, 1);
    expect([structure.get(2).getUnique(), structure.get(30).getUnique(null)]).toEqual([1, null]);
    expect(() => structure.get(7).getUnique(0)).toThrow("expected one result; found [1, 2]");
    expect(() => structure.get(30).getUnique()).toThrow("no result");
  });

  test("merges nested structures, and shares nothing with them or with a copy", () => {
    const inner = createWith(0, 5, "A");
    const [first, second] = [createWith(0, 10, inner), createWith(5, 15, createWith(3, 9, "B"))];
    const copy = first.copy();
    first.merge(second);
    inner.put(0, 9, "late");
    expect([at(first.get(7), 4), at(first.get(2), 4), at(first.get(12), 4)]).toEqual([["A", "B"], ["A"], ["B"]]);
    expect([at(copy.get(7), 4), at(second.get(7), 4)]).toEqual([["A"], ["B"]]);
  });

  test("takes strings and dates as keys, but one kind at a time", () => {
    expect(at(createWith("a", "m", 1), "kiwi")).toEqual([1]);
    expect(at(createWith(new Date(0), new Date(9), 1), new Date(9))).toEqual([1]);
    expect(() => createWith(0, 1, 1).put("a", "b", 2)).toThrow('must be a number; found "a"');
    expect(() => createWith(NaN, 1, 1)).toThrow("found NaN");
    expect(() => createWith(0, 1, 1).put(2, 3, createWith(0, 1, 1))).toThrow("same number of ranges");
  });
});

describe.each(engines)("RangeLookup on $name", ({ engine }) => {
  const lookUp = (source0, args, hints = {}) => create("RangeLookup", { source0, ...args }, { engine, ...hints });
  const lowAndHigh = () => new RangeLookupTable().add(closed(0, 5), 1).add(closed(6, 9), 2);

  test("gives what the first matching range gives, on short and long tables", async () => {
    const types = fc.constantFrom("int8", "int16", "float32", "float64");
    const property = fc.asyncProperty(
      fc.array(anyRange, { maxLength: 6 }),
      types,
      fc.boolean(),
      async (ranges, type, isLong) => {
        const all = [...(isLong ? KEYS.filter((_, i) => i % 3 === 0).map((key) => Range.create(key)) : []), ...ranges];
        const table = new RangeLookupTable({ defaultValue: -1 });
        for (const [index, range] of all.entries()) table.add(range, index);
        const keys = KEYS.filter((key) => type.startsWith("float") || Number.isInteger(key));
        const want = keys.map((key) => all.findIndex((range) => range.contains(key)));
        expect(keys.map((key) => table.getDestValue(key))).toEqual(want);
        expect([...(await lookUp(row(keys, type, engine), { table }).getData()).bands[0]]).toEqual(want);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test("over three sources gives what the nested structure gives", async () => {
    const rules = fc.array(fc.tuple(anyRange, anyRange, anyRange), { minLength: 1, maxLength: 8 });
    const pixels = fc.array(fc.array(fc.constantFrom(...KEYS), { minLength: 3, maxLength: 3 }), {
      minLength: 60,
      maxLength: 60,
    });
    const property = fc.asyncProperty(rules, pixels, async (all, keys) => {
      const table = new TwoColumnRangeStructure();
      const nest = (value, range) => new TwoColumnRangeStructure().put(range, value);
      for (const [index, ranges] of all.entries()) table.merge(ranges.reduceRight(nest, index));
      const want = keys.map((key) => all.findIndex((ranges) => ranges.every((range, i) => range.contains(key[i]))));
      expect(keys.map(([a, b, c]) => [...table.get(a).get(b).get(c).get(), -1][0])).toEqual(want);
      const sources = [0, 1, 2].map((i) =>
        row(
          keys.map((key) => key[i]),
          i ? "float32" : "float64",
          engine,
        ),
      );
      const node = create("RangeLookup", { sources, table, default: -1, ambiguous: "FIRST" });
      expect([...(await node.getData()).bands[0]]).toEqual(want);
    });
    await fc.assert(property, { seed: 2, numRuns: 30 });
  });

  test("names the unmatched value and its pixel", async () => {
    for (const table of [lowAndHigh(), lowAndHigh().add(100, NaN)]) {
      const error = await errorOf(() => lookUp(grid("1 N 7 / 2 5.5 8", { minX: -4, minY: 10 }), { table }).getData());
      expect(error.message).toContain("no range holds 5.5, at pixel (-3, 11)");
    }
  });

  test("keeps no-data, unless a range of NaN takes it", async () => {
    expect(await textOf(lookUp(grid("1 N 20"), { table: lowAndHigh(), default: 7 }))).toBe("1 N 7");
    expect(await textOf(lookUp(grid("1 NaN"), { table: lowAndHigh() }))).toBe("1 N");
    expect(await textOf(lookUp(grid("1 20"), { table: lowAndHigh(), default: NaN }))).toBe("1 N");
    expect(await textOf(lookUp(grid("1 N"), { table: lowAndHigh().add(NaN, 9) }))).toBe("1 9");
  });

  test("classes elevation by slope, from two sources or two bands", async () => {
    const table = createWith(0, 1000, createWith(0, 10, 4).put(5, 90, 3)).put(1001, null, createWith(null, null, 9));
    const [dem, slope] = [grid("10 10 10 2000 N"), grid("1 7 40 7 7")];
    const results = (ambiguous) => textOf(lookUp(dem, { sources: [slope], table, ambiguous }));
    expect(await Promise.all(["FIRST", "MIN", "MAX"].map(results))).toEqual(["4 4 3 9 N", "4 3 3 9 N", "4 4 3 9 N"]);
    const error = await errorOf(() => lookUp(dem.apply("BandMerge", { sources: [slope] }), { table }).getData());
    expect(error.message).toContain("give [4, 3] for 10 and 7, at pixel (1, 0)");
    expect(() => lookUp(dem, { table })).toThrow("2 column(s) of ranges, and the sources need as many bands; found 1");
  });
});

test("the result has the smallest type that fits, and a no-data value that is no class", () => {
  const layoutFor = (values, hints?) => {
    const table = { entries: values.map((value, range) => ({ range, value })) };
    return grid("1 N", { dataType: "uint8", noData: 0 }).apply("RangeLookup", { table }, hints).layout;
  };
  expect(layoutFor([1, 2])).toMatchObject({ dataType: "uint8", noData: 0 });
  expect(layoutFor([0, 1])).toMatchObject({ dataType: "uint8", noData: 255 });
  expect(layoutFor([0, 255])).toMatchObject({ dataType: "uint8", hasMask: true });
  expect([[-1], [40000], [0.5], [0.1]].map((values) => layoutFor(values).dataType)).toEqual([
    "int16",
    "uint16",
    "float32",
    "float64",
  ]);
  expect(() => layoutFor([300], { dataType: "uint8" })).toThrow("300 is no uint8 sample");
});

test("the table is captured when the node is made", async () => {
  const table = new RangeLookupTable(0).add(1, 5);
  const node = grid("1 2").apply("RangeLookup", { table });
  table.add(2, 6);
  expect(await textOf(node)).toBe("5 0");
});

test("a table of 20,000 ranges", async () => {
  const table = new RangeLookupTable();
  for (let i = 0; i < 20_000; i++) table.add(Range.create(i, true, i + 1, false), 2 * i);
  expect(await textOf(grid("0 12345.5 19999.9").apply("RangeLookup", { table }))).toBe("0 24690 39998");
});
