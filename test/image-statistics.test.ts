import fc from "fast-check";
import { CLASSIFIED_STATS_PROPERTY, create, fromArray, ParameterBlock, Range, ROI, ROIShape } from "rastergraph";
import { describe, expect, test } from "vitest";
import { everyEngine, grid, textOf } from "./support/helpers.js";

const engines = everyEngine();
const integers = (text, options?) => grid(text, { dataType: "int32", ...options });
const rectangle = (x, y, width, height) => new ROIShape({ x, y, width, height });

/** A small image of few values, in any tiling, at any origin and on any engine. 9 is no-data. */
const scene = fc
  .record({
    width: fc.integer({ min: 1, max: 12 }),
    height: fc.integer({ min: 1, max: 8 }),
    minX: fc.integer({ min: -9, max: 9 }),
    minY: fc.integer({ min: -9, max: 9 }),
    tileWidth: fc.integer({ min: 1, max: 12 }),
    tileHeight: fc.integer({ min: 1, max: 8 }),
    engine: fc.integer({ min: 0, max: engines.length - 1 }),
    planes: fc.array(fc.array(fc.constantFrom(-1, -1, 0, 2, 2, 9), { minLength: 96, maxLength: 96 }), {
      minLength: 5,
      maxLength: 5,
    }),
  })
  .map(({ engine, planes, ...layout }) => {
    const { width, height, minX, minY } = layout;
    const options = { ...layout, dataType: "int8", noData: 9, engine: engines[engine].engine };
    const pixels = Array.from({ length: width * height }, (_, i) => ({
      x: minX + (i % width),
      y: minY + Math.floor(i / width),
      values: planes.map((plane) => plane[i]),
    }));
    return { ...layout, pixels, images: planes.map((plane) => fromArray(plane.slice(0, width * height), options)) };
  });

describe("Extrema, Mean and Histogram", () => {
  const image = grid("1 2 N 4 / 9 9 NaN 1 / 5 9 9 9");

  test.each([
    [{}, 1, 9, 5.8],
    [{ roi: rectangle(1, 0, 3, 1) }, 2, 4, 3],
    [{ xPeriod: 3 }, 1, 9, 29 / 6],
    [{ yPeriod: 3 }, 1, 4, 7 / 3],
    [{ roi: rectangle(2, 0, 1, 2) }, Number.NaN, Number.NaN, Number.NaN],
  ])("sample the valid pixels of %j", async (args, minimum, maximum, mean) => {
    const node = image.apply("Extrema", args).apply("Mean", args);
    expect(await node.getProperty("extrema")).toEqual([[minimum], [maximum]]);
    expect(await node.getProperty("mean")).toEqual([mean]);
  });

  test("the pixels pass through, and one pass serves all of Extrema's properties", async () => {
    const { engine } = engines[0];
    const node = create("Extrema", { source0: grid("3 1 2") }, { engine });
    const before = engine.stats().tilesComputed;
    const all = await Promise.all(["minimum", "maximum", "extrema"].map((name) => node.getProperty(name)));
    expect([all, engine.stats().tilesComputed - before]).toEqual([[[1], [3], [[1], [3]]], 1]);
    expect(await textOf(node)).toBe("3 1 2");
  });

  test("locations are runs in reading order, and need asking for", async () => {
    const locations = (args, name = "maxLocations") => image.apply("Extrema", args).getProperty(name);
    expect(await locations({})).toBe(null);
    expect(await locations({ saveLocations: true })).toEqual([[[0, 1, 2]]]);
    expect(String(await locations({ saveLocations: true, maxRuns: 5 }))).toBe("0,1,2,1,2,3");
    expect(String(await locations({ saveLocations: true, maxRuns: 5 }, "minLocations"))).toBe("0,0,1,3,1,1");
  });

  test("any tiling, period and ROI agree with a plain loop", async () => {
    const period = fc.integer({ min: 1, max: 3 });
    const check = async ({ images, pixels, minX, minY }, xPeriod, yPeriod, maxRuns) => {
      const args = { roi: new ROI(images[1], -0.5), xPeriod, yPeriod };
      const sampled = pixels.filter(
        ({ x, y, values: [value, roi] }) =>
          value !== 9 && roi !== 9 && roi >= 0 && (x - minX) % xPeriod === 0 && (y - minY) % yPeriod === 0,
      );
      const values = sampled.map((pixel) => pixel.values[0]);
      const maximum = values.length > 0 ? Math.max(...values) : Number.NaN;
      const runs = [];
      for (const { x, y } of sampled.filter((pixel) => pixel.values[0] === maximum)) {
        const last = runs.at(-1);
        if (last?.[1] === y && last[0] + last[2] * xPeriod === x) last[2]++;
        else runs.push([x, y, 1]);
      }
      const node = images[0]
        .apply("Extrema", { ...args, saveLocations: true, maxRuns })
        .apply("Histogram", { ...args, numBins: 3, lowValue: -1, highValue: 2 });
      expect(await node.getProperty("maximum")).toEqual([maximum]);
      expect(await node.getProperty("maxLocations")).toEqual([runs.slice(0, maxRuns)]);
      const counts = [-1, 0, 1].map((bin) => values.filter((value) => value === bin).length);
      expect((await node.getProperty("histogram")).getBins(0)).toEqual(counts);
    };
    await fc.assert(fc.asyncProperty(scene, period, period, fc.integer({ min: 1, max: 6 }), check), {
      seed: 4,
      numRuns: 120,
    });
  });

  test("each band has its own bins, which leave out highValue", async () => {
    const twoBands = fromArray([Uint8Array.of(0, 1, 2, 4), Uint8Array.of(9, 10, 19, 20)], { width: 4, height: 1 });
    const args = { numBins: [2, 5], lowValue: [0, 10], highValue: [4, 20] };
    const histogram = await twoBands.apply("Histogram", args).getProperty("histogram");
    expect(histogram.toJSON()).toEqual({ ...args, bins: [Array.of(2, 1), Array.of(1, 0, 0, 0, 1)] });
    expect([histogram.getNumBands(), histogram.getNumBins(1), histogram.getTotals()]).toEqual([2, 5, [3, 2]]);
    expect([histogram.getBinSize(0, 1), histogram.getBinLowValue(1, 4), histogram.getSubTotal(1, 1, 4)]).toEqual([
      1, 18, 1,
    ]);
    expect(() => histogram.getBinSize(0, 2)).toThrow("has 2 bin(s)");
    expect(() => histogram.getBins(2)).toThrow("has 2 band(s)");
    expect((await twoBands.apply("Histogram").getProperty("histogram")).getBinSize(1, 19)).toBe(1);
  });

  test("a whole number on the edge of a bin is in that bin", async () => {
    // 9 / (18 / 14) comes out just under 7.
    const histogram = await grid("9").apply("Histogram", { numBins: 14, highValue: 18 }).getProperty("histogram");
    expect(histogram.getBins(0).indexOf(1)).toBe(7);
  });

  test.each([
    [{ lowValue: 300 }, "found 300 and 256 for band 0"],
    [{ highValue: Number.POSITIVE_INFINITY }, "finite"],
    [{ numBins: 1e9 }, "at most 4194304"],
    [{ xPeriod: 0 }, "of at least 1"],
  ])("Histogram refuses %j", (args, message) => {
    expect(() => image.apply("Histogram", args)).toThrow(message);
  });
});

describe("ClassifiedStats", () => {
  const dataImage = grid("1 2 4 8 / 16 32 64 N");
  const [rows, columns, halves] = ["0 0 0 0 / 1 1 1 1", "5 6 5 6 / 5 6 5 6", "3 3 4 4 / 3 3 4 4"].map((text) =>
    integers(text),
  );
  const statsOf = (args) =>
    create("ClassifiedStats", { dataImage, classifiers: [rows], stats: "SUM", ...args }).getProperty(
      CLASSIFIED_STATS_PROPERTY,
    );
  const show = (stats) =>
    stats
      .results()
      .map((byKey) => Array.from(byKey, ([key, results]) => `${key}:${results.map(({ value }) => value)}`).join(" "))
      .join(" | ");

  test.each([
    ["nothing", {}, "0:15 1:112"],
    ["classifiers", { classifiers: [columns, rows] }, "5,0:5 5,1:80 6,0:10 6,1:32"],
    ["pivots", { pivotClassifiers: [columns, halves] }, "5,0:5 5,1:80 6,0:10 6,1:32 | 3,0:3 3,1:48 4,0:12 4,1:64"],
    ["stats", { stats: ["MEDIAN", "COUNT"] }, "0:3,4 1:32,3"],
    ["bands", { dataImage: create("BandMerge", { sources: [dataImage, halves] }), bands: [1] }, "0:14 1:14"],
    ["roi", { roi: rectangle(0, 0, 2, 1) }, "0:3"],
    ["ranges", { ranges: Range.create(2, true, 16, true) }, "0:14 1:16"],
    ["rangesType", { ranges: Range.create(2, true, 16, true), rangesType: "EXCLUDE" }, "0:1 1:96"],
    ["rangeLocalStats", { ranges: [1, 16], rangeLocalStats: true }, "0:1,NaN 1:NaN,16"],
    ["noDataRanges", { noDataRanges: [64] }, "0:15 1:48"],
    ["noDataClassifiers", { noDataClassifiers: [1] }, "0:15"],
    [
      "noDataPivotClassifiers",
      { pivotClassifiers: [columns, halves], noDataPivotClassifiers: [5, 4] },
      "6,0:10 6,1:32 | 3,0:3 3,1:48",
    ],
    ["a smaller classifier with gaps", { classifiers: [integers("7 N 7", { minX: 1 })] }, "7:10"],
  ])("with %s", async (_, args, want) => {
    expect(show(await statsOf(args))).toBe(want);
  });

  test("every filter narrows the result, and keys are found by value", async () => {
    const stats = await statsOf({
      pivotClassifiers: [columns, halves],
      stats: ["MIN", "COUNT"],
      ranges: [1, 2],
      rangeLocalStats: true,
    });
    const narrowed = stats.pivot(1).key([3, 0]).statistic("MIN").ranges(Range.create(2)).band(0);
    expect(show(narrowed)).toBe("3,0:2");
    expect(narrowed.results()[0].get([3, 0])).toMatchObject([
      { pivot: 1, key: [3, 0], band: 0, numOffered: 2, numAccepted: 1 },
    ]);
    expect([stats.results()[0].has([5, 1]), stats.results()[0].has([1, 5])]).toEqual([true, false]);
    for (const none of [stats.band(1), stats.key([3]), stats.pivot(2), stats.statistic("MAX")])
      expect(none.toJSON()).toEqual([]);
    expect(show((await statsOf({})).key(1))).toBe("1:112");
  });

  test("classifiers are parameters, as in JAITools", async () => {
    const block = new ParameterBlock("ClassifiedStats").setSource("dataImage", dataImage);
    const node = create("ClassifiedStats", block.setParameter("classifiers", [rows]).setParameter("stats", ["SUM"]));
    expect(show(await node.getProperty(CLASSIFIED_STATS_PROPERTY))).toBe("0:15 1:112");
    node.setParameter("classifiers", [halves]);
    expect(show(await node.getProperty(CLASSIFIED_STATS_PROPERTY))).toBe("3:51 4:76");
  });

  test("the widest classes stay apart", async () => {
    const wide = grid("4294967295 4294967295 0 0", { dataType: "uint32" });
    const signed = integers("-2147483648 2147483647 -1 -1");
    expect(show(await statsOf({ classifiers: [wide, signed] }))).toBe(
      "0,-1:12 4294967295,-2147483648:1 4294967295,2147483647:2",
    );
  });

  test("any tiling and engine agree with a plain loop", async () => {
    const check = async ({ images, pixels }) => {
      const args = {
        dataImage: images[0],
        classifiers: images.slice(1, 3),
        pivotClassifiers: images.slice(3),
        stats: "COUNT",
      };
      const maps = (await statsOf(args)).results();
      for (const pivot of [0, 1]) {
        const want = {};
        for (const { values } of pixels) {
          const key = [values[3 + pivot], values[1], values[2]];
          if (!key.includes(9)) want[String(key)] = (want[String(key)] ?? 0) + (values[0] === 9 ? 0 : 1);
        }
        expect(Object.fromEntries(Array.from(maps[pivot], ([key, [{ value }]]) => [key, value]))).toEqual(want);
      }
    };
    await fc.assert(fc.asyncProperty(scene, check), { seed: 4, numRuns: 80 });
  });

  test.each([
    [{ classifiers: [] }, "a list of 1 or more"],
    [{ pivotClassifiers: [dataImage] }, '"pivotClassifiers[0]" must hold integers'],
    [{ noDataClassifiers: [1, 2] }, "for each of the 1"],
    [{ bands: [1] }, "names band 1"],
    [
      { dataImage: grid("1", { crs: "EPSG:4326" }), classifiers: [integers("1", { crs: "EPSG:3857" })] },
      "different grids",
    ],
  ])("refuses bad arguments: %#", (args, message) => {
    expect(() => statsOf(args)).toThrow(message);
  });
});
