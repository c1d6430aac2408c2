import { create, fromArray, readFeatures, ZONAL_STATS_PROPERTY } from "rastergraph";
import { describe, expect, test } from "vitest";
import { box, collection, polygon } from "./support/helpers.js";

// Each pixel holds a bit of its own, so a sum tells which were taken.
const dataImage = fromArray(
  Uint32Array.from({ length: 25 }, (_, i) => 2 ** i),
  { width: 5, height: 5 },
);

async function measure(geometry, coverage) {
  const zones = await readFeatures(Buffer.from(JSON.stringify(collection(null, geometry))));
  const node = create("ZonalStats", { dataImage, zones, coverage, stats: ["COUNT", "SUM"] });
  const stats = await node.on("warning", () => undefined).getProperty(ZONAL_STATS_PROPERTY);
  const [empty, count, sum] = [
    [0, "COUNT"],
    [1, "COUNT"],
    [1, "SUM"],
  ].map(([zone, statistic]) => stats.zone(zone).statistic(statistic).results()[0].value);
  expect(empty, "the feature without a geometry").toBe(0);
  const pixels = Array.from({ length: 25 }, (_, i) => ((sum >> i) & 1 ? "#" : ".")).join("");
  return { count, picture: pixels.match(/.{5}/g).join(" ") };
}

const path = (text) => text.split(",").map((pair) => pair.trim().split(" ").map(Number));

describe.each(["CENTER", "TOUCHED", "EXACT"])("under %s", (coverage) => {
  test.each([
    ["Point", [1.1, 2.9, 700], "..... ..... .#... ..... ....."],
    ["MultiPoint", path("0.1 0.1, 0.2 0.2, 4.5 4.5, 9 9"), "#.... ..... ..... ..... ....#"],
    ["LineString", path("0.1 0.1, 2.9 1.2, 2.9 3.1"), "###.. ..#.. ..#.. ..#.. ....."],
    ["MultiLineString", [path("-5 0.9, 50 0.9"), path("0.1 0.1, 0.1 1.1")], "##### #.... ..... ..... ....."],
  ])("a %s takes each pixel that it touches, whole and once", async (type, coordinates, picture) => {
    expect(await measure({ type, coordinates }, coverage)).toEqual({ picture, count: picture.split("#").length - 1 });
  });

  const [outer, hole] = [box(0, 0, 4, 3), box(1, 1, 2, 2)];
  test.each(
    Object.entries({
      "wound alike": [outer, hole],
      reversed: [outer.toReversed(), hole],
      unclosed: [outer.slice(0, -1), hole.slice(1)],
      "with Z and a measure": [outer, hole].map((ring) => ring.map(([x, y]) => [x, y, 100, 1])),
    }),
  )("rings may be %s", async (_, rings) => {
    expect(await measure(polygon(...rings), coverage)).toEqual({ count: 11, picture: "####. #.##. ####. ..... ....." });
  });

  test("a ring that loops over itself follows the even-odd rule", async () => {
    const loop = path("0 0, 3 0, 3 3, 1 3, 1 1, 4 1, 4 4, 0 4");
    expect(await measure(polygon(loop), coverage)).toEqual({ count: 11, picture: "###.. #..#. #..#. ####. ....." });
  });
});

test("both halves of a bow tie count, although its signed area is nothing", async () => {
  expect((await measure(polygon(path("0 0, 5 3, 5 0, 0 3")), "EXACT")).count).toBeCloseTo(7.5, 9);
});
