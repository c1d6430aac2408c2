import { readFileSync } from "node:fs";
import { create, openGeoTiff, readFeatures, ZONAL_STATS_PROPERTY } from "rastergraph";
import { describe, expect, test } from "vitest";
import { everyEngine, expectClose } from "./support/helpers.js";
import { needs, shared } from "./support/needs.js";

needs("shared");

const FOLDERS = ["fiji", "luxembourg", "olinda", "sao-miguel", "slope"];
const NAMES = { count: "COUNT", min: "MIN", max: "MAX", sum: "SUM", mean: "MEAN", stdev: "SDEV", median: "MEDIAN" };
const RULES = { centre: "CENTER", allTouched: "TOUCHED", exact: "EXACT" };

const casesIn = (folder) => JSON.parse(readFileSync(shared(`zonal/${folder}/expected.json`), "utf8")).cases;

async function measure(folder, { raster, zones, band }, parameters, engine) {
  const dataImage = await openGeoTiff(shared(`zonal/${folder}/${raster}`), { engine });
  const features = await readFeatures(shared(`zonal/${folder}/${zones}`));
  return create("ZonalStats", { dataImage, zones: features, bands: [band - 1], ...parameters }).getProperty(
    ZONAL_STATS_PROPERTY,
  );
}

function compareFeature(stats, feature, rule, where) {
  const { nodataCount, ...figures } = feature[rule];
  const result = (statistic) => stats.zone(feature.index).statistic(statistic).results()[0];
  if (rule === "allTouched" && feature.allTouchedDisputed) {
    // GDAL takes a pixel here that shares no area with the zone, or the reverse.
    expect(Math.abs(result("COUNT").value - figures.count)).toBeLessThanOrEqual(feature.allTouchedDisputed);
    return;
  }
  for (const [name, recorded] of Object.entries(figures)) {
    const want = recorded === null || (name === "sum" && figures.count === 0) ? Number.NaN : recorded;
    const tolerance = rule === "exact" ? 1e-6 : ["sum", "mean", "stdev"].includes(name) ? 1e-9 : 0;
    expectClose(result(NAMES[name]).value, want, tolerance, `${name} of ${where} ${feature.label}`);
  }
  if (nodataCount !== undefined) expect(result("COUNT").numNoData).toBe(nodataCount);
  if (rule !== "centre" || !feature.centreClasses) return;
  const classes = stats.zone(feature.index).statistic("CLASS_COUNT").results();
  const recorded = Object.entries(feature.centreClasses).map(([value, count]) => [Number(value), count]);
  expect(new Map(classes.map(({ classValue, value }) => [classValue, value]))).toEqual(new Map(recorded));
}

describe.each(everyEngine())("on $name", ({ engine }) => {
  test.each(FOLDERS.flatMap((folder) => Object.keys(RULES).map((rule) => [folder, rule])))(
    "%s gives GDAL's figures under the rule %s",
    async (folder, rule) => {
      for (const each of casesIn(folder)) {
        const stats = await measure(
          folder,
          each,
          { stats: [...Object.values(NAMES), "CLASS_COUNT"], coverage: RULES[rule] },
          engine,
        );
        expect(stats.getZones()).toHaveLength(each.features.length);
        for (const feature of each.features) compareFeature(stats, feature, rule, `${each.raster} by ${each.zones}`);
      }
    },
  );
});

test("zones in longitude and latitude find a raster whose system has no EPSG code", async () => {
  const recorded = casesIn("olinda").find(({ raster }) => raster === "elevation.tif");
  const stats = await measure("olinda", { ...recorded, zones: "tracts.geojson" }, { stats: Object.values(NAMES) });
  for (const feature of recorded.features) compareFeature(stats, feature, "centre", "olinda");
});
