// The ten wettest countries, from a global grid of yearly precipitation and the outlines of Natural Earth.
import { readFileSync } from "node:fs";
import { create, fromArray, Statistic, ZONAL_STATS_PROPERTY } from "rastergraph";
import { feature } from "topojson-client";

const readPackageJson = (path) => JSON.parse(readFileSync(new URL(`../node_modules/${path}`, import.meta.url), "utf8"));

/**
 * The outlines are drawn on a sphere, where a ring may jump from 180° to -180°. Without the jump it runs on past 180°,
 * and ZonalStats cuts it there and counts the rest on the other side. A ring round the South Pole is closed through it.
 */
function withoutJumps(ring) {
  let previous = ring[0][0];
  const smooth = ring.map(([longitude, latitude]) => {
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    return [previous, latitude];
  });
  const [first] = ring[0];
  return Math.abs(previous - first) < 180 ? smooth : [...smooth, [previous, -90], [first, -90]];
}

const world = readPackageJson("world-atlas/countries-110m.json");
const countries = feature(world, world.objects.countries);
for (const country of countries.features) {
  const { type, coordinates } = country.geometry;
  const polygons = type === "Polygon" ? [coordinates] : coordinates;
  country.geometry = { type: "MultiPolygon", coordinates: polygons.map((rings) => rings.map(withoutJumps)) };
}

const { width, height, scale, translate, values } = readPackageJson("vega-datasets/data/annual-precip.json");
const grid = { width, height, crs: "EPSG:4326", geoTransform: [translate[0], scale[0], 0, translate[1], 0, scale[1]] };
// Cells shrink towards the poles, so each counts by its area.
const latitudeOf = (cell) => translate[1] + scale[1] * (Math.floor(cell / width) + 0.5);
const cellAreas = values.map((_, cell) => Math.cos((latitudeOf(cell) * Math.PI) / 180));

const start = performance.now();
const stats = await create("ZonalStats", {
  dataImage: fromArray(values, grid),
  weightImage: fromArray(cellAreas, grid),
  zones: countries,
  coverage: "EXACT",
  stats: [Statistic.MEAN],
}).getProperty(ZONAL_STATS_PROPERTY);
const milliseconds = Math.round(performance.now() - start);

const measured = stats.results().filter(({ numAccepted }) => numAccepted > 0);
const wettest = measured.toSorted((a, b) => b.value - a.value).slice(0, 10);
console.log("The ten wettest countries, by mean precipitation in a year:\n");
for (const [rank, { zone, value }] of wettest.entries()) {
  const { name } = countries.features[zone].properties;
  console.log(`${String(rank + 1).padStart(4)}. ${name.padEnd(24)}${value.toFixed(0).padStart(5)} mm`);
}
console.log(`\n${measured.length} countries on a ${width} x ${height} grid took ${milliseconds} ms.`);
console.log("\nNow on your own files:\n\n    npx rastergraph zonal raster.tif zones.geojson --id NAME\n");
