import { create, fromArray, Range, ROI, ROIGeometry, ROIShape, Statistic, ZONAL_STATS_PROPERTY } from "rastergraph";
import { describe, expect, test, vi } from "vitest";
import { box, collection, errorOf, everyEngine, grid, polygon, textOf } from "../../../../test/support/helpers.js";

const statsOf = (dataImage, args) => create("ZonalStats", { dataImage, ...args }).getProperty(ZONAL_STATS_PROPERTY);
const resultsOf = async (dataImage, args) => (await statsOf(dataImage, args)).results();
const valuesOf = async (dataImage, args) => (await resultsOf(dataImage, args)).map(({ value }) => value);
const boxes = (...corners) => collection(...corners.map((each) => polygon(box(...each))));
const near = (...values) => values.map((value) => expect.closeTo(value, 12));
const integers = (text, options) => grid(text, { dataType: "int16", ...options });
const NAN = Number.NaN;

describe.each(everyEngine())("on $name", ({ engine }) => {
  test("sums do not overflow", async () => {
    const image = fromArray(new Uint16Array(90_000).fill(60_000), { width: 300, height: 300, engine });
    expect(await valuesOf(image, { stats: ["SUM", "MEAN"] })).toEqual([5_400_000_000, 60_000]);
  });

  test("an undeclared NaN is no-data", async () => {
    const results = await resultsOf(grid("1 NaN 3", { engine }), { stats: ["COUNT", "SUM", "MEAN"] });
    expect(results).toMatchObject([{ value: 2, numOffered: 3, numNaN: 1, numNoData: 1 }, { value: 4 }, { value: 2 }]);
  });

  test("nothing beyond the raster's edge is offered", async () => {
    const [result] = await resultsOf(grid("5 N 7", { engine }), { zones: boxes([0, 0, 6, 1]), stats: "SUM" });
    expect(result).toMatchObject({ value: 12, numOffered: 3, numAccepted: 2, numNaN: 0, numNoData: 1 });
  });

  test.each([
    ["CENTER", [0, NAN, NAN]],
    ["TOUCHED", [1, 8, 8]],
    ["EXACT", near(0.09, 8, 0.72)],
  ])("a zone that holds no pixel centre, under %s", async (coverage, want) => {
    const zones = boxes([0.1, 0.1, 0.4, 0.4]);
    expect(await valuesOf(grid("8", { engine }), { zones, coverage, stats: ["COUNT", "MEAN", "SUM"] })).toEqual(want);
  });

  test("holes smaller than a pixel count only under exact coverage", async () => {
    const zones = collection(polygon(box(-1, -1, 2, 2), box(0.1, 0.1, 0.2, 0.2), box(0.7, 0.7, 0.9, 0.9)));
    const sums = ["CENTER", "TOUCHED", "EXACT"].map((coverage) =>
      valuesOf(grid("3", { engine }), { zones, coverage, stats: "SUM" }),
    );
    expect((await Promise.all(sums)).flat()).toEqual(near(3, 3, 2.85));
  });

  test("every kind of ROI limits what is offered", async () => {
    const rois = [
      new ROIShape({ x: 0, y: 0, width: 2, height: 1 }),
      new ROIGeometry("POLYGON ((0 0, 2 0, 2 1, 0 1, 0 0))"),
      new ROIGeometry(polygon(box(0, 0, 2, 1))),
      new ROI(grid("9 5 4 N"), 5),
    ];
    for (const roi of rois) {
      const results = await resultsOf(grid("1 2 3 4", { engine }), { roi, stats: ["COUNT", "SUM"] });
      expect(results).toMatchObject([{ value: 2, numOffered: 2 }, { value: 3 }]);
    }
  });

  test("variance survives a large mean", async () => {
    const samples = Float64Array.from({ length: 10_001 }, (_, i) => 1e9 + (i === 0 ? 0 : i % 2 ? 1 : -1));
    const image = fromArray(samples, { width: 73, height: 137, tileWidth: 7, tileHeight: 3, engine });
    expect(await valuesOf(image, { stats: ["MEAN", "VARIANCE"] })).toEqual([1e9, expect.closeTo(1, 12)]);
  });

  test("classes are counted, and the smallest of the most frequent is the mode", async () => {
    const results = await resultsOf(integers("7 -2 7 / -2 5 N", { engine }), {
      stats: ["MODE", "VARIETY", "CLASS_COUNT", "CLASS_SHARE"],
    });
    const lines = results.map(({ statistic, classValue = "", value }) => `${statistic}${classValue}=${value}`);
    expect(lines.join(" ")).toBe(
      "MODE=-2 VARIETY=3 CLASS_COUNT-2=2 CLASS_COUNT5=1 CLASS_COUNT7=2 CLASS_SHARE-2=0.4 CLASS_SHARE5=0.2 CLASS_SHARE7=0.4",
    );
  });

  test("percentiles interpolate between ranks", async () => {
    const stats = ["P0", "p25", Statistic.percentile(62.5), "P100", "APPROX_MEDIAN"];
    expect(await valuesOf(grid("50 10 40 20 30", { engine }), { stats })).toEqual([10, 20, 35, 50, 30]);
  });

  test("weights count in every statistic, and a pixel without one in none", async () => {
    const stats = ["COUNT", "SUM", "MEAN", "MEDIAN", "MODE", "MAX", "VARIANCE"];
    const results = await resultsOf(grid("1 2 4 8 9", { engine }), { weightImage: grid("1 1 6 0 N"), stats });
    expect(results.map(({ value }) => value)).toEqual(near(8, 27, 3.375, 4, 4, 4, 9.875 / (8 - 38 / 8)));
    expect(results[0]).toMatchObject({ numOffered: 5, numAccepted: 3, numNoData: 1 });
  });

  test("a zone image's no-data pixels are in no zone", async () => {
    const stats = await statsOf(grid("1 2 4", { engine }), { zoneImage: integers("3 N -1"), stats: "SUM" });
    expect(stats.results().map(({ zone, value }) => [zone, value])).toEqual([
      [-1, 4],
      [3, 1],
    ]);
  });

  test("a coarser zone image is placed by its georeferencing", async () => {
    const data = grid("1 2 4 8 16", { engine, geoTransform: [90, 10, 0, 50, 0, -10] });
    const zoneImage = integers("1 2", { geoTransform: [100, 20, 0, 60, 0, -20] });
    expect(await valuesOf(data, { zoneImage, stats: "SUM" })).toEqual([6, 24]);
  });
});

test("the pixels pass through", async () => {
  expect(await textOf(grid("1 N").apply("ZonalStats", { stats: "SUM" }))).toBe("1 N");
});

test("results can be filtered by band, zone, statistic and range", async () => {
  const [low, high] = [Range.create(0, true, 10, false), Range.create(10, true, null, false)];
  const data = fromArray(
    [
      [1, 2, 30],
      [4, 50, 60],
    ],
    { width: 3, height: 1 },
  );
  const stats = await statsOf(data, {
    zoneImage: integers("0 5 5"),
    bands: [1, 0],
    stats: ["SUM", "COUNT"],
    ranges: [low, high],
    rangeLocalStats: true,
  });
  expect([stats.results().length, stats.getZones()]).toEqual([16, [0, 5]]);
  const [result, ...rest] = stats.band(1).zone(5).statistic(Statistic.SUM).ranges([high]).results();
  expect([result.value, String(result.ranges), rest]).toEqual([110, "[10, Inf)", []]);
  expect(
    [stats.zone(1), stats.band(2), stats.zone(0).zone(5), stats.statistic("MIN")].flatMap((view) => view.results()),
  ).toEqual([]);
});

test("a no-data value is found in float32 samples although it is no float32", async () => {
  expect(await valuesOf(grid("1 -9999.9"), { noDataRanges: [-9999.9], stats: "SUM" })).toEqual([1]);
});

test("infinities are values", async () => {
  expect(await valuesOf(grid("-Infinity 1 Infinity"), { stats: ["COUNT", "MIN", "MEDIAN", "SUM"] })).toEqual([
    3,
    -1 / 0,
    1,
    NAN,
  ]);
});

describe("polygon zones", () => {
  const powers = grid("1 2 4 / 8 16 32");

  test("overlapping, empty and distant zones each keep their row", async () => {
    const zones = collection(polygon(box(0, 0, 2, 1)), null, polygon(box(1, 0, 3, 2)), polygon(box(9, 9, 10, 10)));
    expect(await valuesOf(powers, { zones, stats: "SUM" })).toEqual([3, NAN, 54, NAN]);
  });

  test("a pixel centre on a shared border goes to exactly one zone", async () => {
    const zones = boxes([0, 0, 1.5, 0.5], [1.5, 0, 3, 0.5], [0, 0.5, 1.5, 2], [1.5, 0.5, 3, 2]);
    expect(await valuesOf(powers, { zones, stats: "SUM" })).toEqual([NAN, NAN, 27, 36]);
  });

  test("a border along pixel edges touches nothing beyond, though map coordinates are inexact", async () => {
    const image = grid("1 2 4 / 8 16 32", { geoTransform: [0.7, 0.1, 0, 0.3, 0, -0.1] });
    for (const coverage of ["TOUCHED", "EXACT"]) {
      expect(await valuesOf(image, { zones: boxes([0.8, 0.2, 0.9, 0.3]), coverage, stats: ["COUNT", "MAX"] })).toEqual([
        1, 2,
      ]);
    }
  });

  test.each(["CENTER", "TOUCHED", "EXACT"])(
    "points and lines take the pixels that they touch, under %s",
    async (coverage) => {
      const line = {
        type: "LineString",
        coordinates: [
          [0.2, 0.2],
          [1.9, 0.3],
          [1.9, 1.1],
        ],
      };
      const zones = collection({ type: "Point", coordinates: [2, 1, 99] }, line);
      expect(await valuesOf(powers, { zones, coverage, stats: "SUM" })).toEqual([32, 19]);
    },
  );

  test("a ring that crosses itself is even-odd, while parts that overlap unite", async () => {
    const bowTie = polygon([
      [0, 0],
      [2, 2],
      [2, 0],
      [0, 2],
    ]);
    const overlapping = { type: "MultiPolygon", coordinates: [[box(0, 0, 1.5, 1)], [box(1.25, 0, 1.75, 1)]] };
    expect(
      await valuesOf(powers, { zones: collection(bowTie, overlapping), coverage: "EXACT", stats: "COUNT" }),
    ).toEqual(near(2, 1.75));
  });

  test("100,000 zones each find their pixel", async () => {
    const image = fromArray(
      Float32Array.from({ length: 100_000 }, (_, i) => i),
      { width: 400, height: 250, tileWidth: 64, tileHeight: 64 },
    );
    const pixels = Array.from({ length: 100_000 }, (_, zone) => (zone * 7919) % 100_000);
    const features = pixels.map((i) => ({
      geometry: polygon(box(i % 400, Math.floor(i / 400), (i % 400) + 1, Math.floor(i / 400) + 1)),
    }));
    expect(await valuesOf(image, { zones: { type: "FeatureCollection", features }, stats: "MEDIAN" })).toEqual(pixels);
  });

  test("far-apart zones on a vast image, under a vast ROI, cost only their own tiles", async () => {
    const image = create("Constant", { width: 2 ** 31 - 1, height: 2 ** 31 - 1, bandValues: 2 });
    const roi = new ROIShape({ x: 1, y: 0, width: 1e9, height: 1e9 });
    expect(
      await valuesOf(image, { zones: boxes([0, 0, 3, 3], [1e9, 1e9 - 2, 1e9 + 5, 1e9]), roi, stats: "SUM" }),
    ).toEqual([12, 4]);
  });
});

describe("coordinate systems", () => {
  const named = (name, zones) => ({ ...zones, crs: { type: "name", properties: { name } } });
  // 9° E is the central meridian of this zone, at an easting of 500 km.
  const utm = grid("1 2", { crs: "EPSG:32632", geoTransform: [490_000, 10_000, 0, 5_550_000, 0, -20_000] });

  test("zones without a system are longitude and latitude, unless they cannot be", async () => {
    expect(await valuesOf(utm, { zones: boxes([9, 49, 10, 51]), stats: "SUM" })).toEqual([2]);
    expect(await valuesOf(utm, { zones: boxes([4e5, 5e6, 5e5, 6e6]), stats: "SUM" })).toEqual([1]);
  });

  test("a crs member is followed", async () => {
    const zones = named("urn:ogc:def:crs:EPSG::3857", boxes([1_001_876, 6.3e6, 1.1e6, 6.6e6]));
    expect(await valuesOf(utm, { zones, stats: "SUM" })).toEqual([2]);
  });

  test("zones across the globe neither fail nor land on a projected raster by accident", async () => {
    const zones = boxes([-180, -90, 180, 90], [-179, -60, -100, 60], [9, -80, 179, 80], [95, -5, 105, 5]);
    expect(await valuesOf(utm, { zones, stats: "SUM" })).toEqual([3, NAN, 2, NAN]);
  });

  test("a datum is shifted", async () => {
    // By GDAL, (-1, 52) lies at (468748.6, 233978.3) on the British grid; without the shift it is over 100 m away.
    const image = grid("1", { crs: "EPSG:27700", geoTransform: [468_738, 20, 0, 233_988, 0, -20] });
    expect(
      await valuesOf(image, { zones: collection({ type: "Point", coordinates: [-1, 52] }), stats: "SUM" }),
    ).toEqual([1]);
  });

  test("zones from −180 to 180 find a raster from 0 to 360, and the reverse", async () => {
    const globe = (west) => grid("1 2 4 8", { crs: "EPSG:4326", geoTransform: [west, 90, 0, 90, 0, -180] });
    expect(
      await valuesOf(globe(0), {
        zones: boxes([-180, -9, -90, 9], [-90, -9, 90, 9], [-180, -9, 180, 9]),
        stats: "SUM",
      }),
    ).toEqual([4, 9, 15]);
    expect(await valuesOf(globe(-180), { zones: boxes([90, -9, 270, 9]), stats: "SUM" })).toEqual([9]);
  });

  test("when no zone meets the raster, a warning shows both extents", async () => {
    const node = utm.apply("ZonalStats", { zones: boxes([20, 10, 21, 11]), stats: "COUNT" });
    const onWarning = vi.fn();
    const stats = await node.on("warning", onWarning).getProperty(ZONAL_STATS_PROPERTY);
    expect(stats.warnings).toEqual([
      expect.stringMatching(/x 20 to 21, y 10 to 11 \(EPSG:4326\).*x 490000 to 510000.*EPSG:32632/),
    ]);
    expect(onWarning.mock.calls).toEqual([stats.warnings]);
  });

  test("an unknown system is named", async () => {
    const error = await errorOf(() => statsOf(utm, { zones: named("EPSG:1", boxes([0, 0, 1, 1])), stats: "SUM" }));
    expect(error).toMatchObject({ code: "UNKNOWN_CRS", message: expect.stringContaining("EPSG:1 ") });
  });
});

test.each([
  [{ zoneImage: grid("1") }, /must hold integers; found float32/],
  [{ zoneImage: integers("1"), zones: boxes([0, 0, 1, 1]) }, /not both/],
  [{ zoneImage: integers("1", { crs: "EPSG:4326" }) }, /different grids/],
  [{ weightImage: grid("1", { geoTransform: [5, 1, 0, 0, 0, -1] }) }, /different grids/],
  [{ weightImage: grid("-1") }, /not negative; found -1/],
  [{ zoneTransform: [1, 0, 0, 1, 0, 0] }, /needs a "zoneImage"/],
  [{ coverage: "EXACT" }, /needs polygon "zones"/],
  [{ bands: [1] }, /names band 1, but the image has 1/],
  [{ ranges: [1], rangesType: "EXCLUDE", rangeLocalStats: true }, /needs the rangesType INCLUDE/],
  [
    {
      zones: collection(
        polygon([
          [0, 0],
          [1, "1"],
        ]),
      ),
    },
    /Feature 0: expected a position \[x, y\]; found \[1, "1"\]/,
  ],
  [{ zones: collection({ type: "Circle" }) }, /Feature 0: expected a GeoJSON geometry/],
  [{ stats: "P101" }, /no statistic "P101"/],
])("wrong call %# is refused", async (args, message) => {
  const image = grid("1", { crs: "EPSG:32632", geoTransform: [0, 1, 0, 0, 0, -1] });
  expect((await errorOf(() => statsOf(image, { stats: "SUM", ...args }))).message).toMatch(message);
});
