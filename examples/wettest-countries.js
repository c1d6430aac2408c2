// The ten wettest countries, from a global grid of yearly precipitation and the outlines of Natural Earth.
import { create, Statistic, ZONAL_STATS_PROPERTY } from "rastergraph";
import { countries, precipitation } from "./support/data.js";

const [dataImage, zones] = [precipitation(), countries()];

// Cells shrink towards the poles, so each counts by its area.
const [, , , north, , step] = dataImage.layout.geoTransform;
const weightImage = dataImage.apply("Jiffle", {
  script: "init { north; step; } dest = cos(degToRad(north + step * (y() + 0.5)));",
  variables: { north, step },
});

const start = performance.now();
const node = create("ZonalStats", { dataImage, weightImage, zones, coverage: "EXACT", stats: [Statistic.MEAN] });
const stats = await node.getProperty(ZONAL_STATS_PROPERTY);
const milliseconds = Math.round(performance.now() - start);

const measured = stats.results().filter(({ numAccepted }) => numAccepted > 0);
const wettest = measured.toSorted((a, b) => b.value - a.value).slice(0, 10);
console.log("The ten wettest countries, by mean precipitation in a year:\n");
for (const [rank, { zone, value }] of wettest.entries()) {
  const { name } = zones.features[zone].properties;
  console.log(`${String(rank + 1).padStart(4)}. ${name.padEnd(24)}${value.toFixed(0).padStart(5)} mm`);
}
console.log(`\n${measured.length} countries on a ${node.width} x ${node.height} grid took ${milliseconds} ms.`);
console.log("\nNow on your own files:\n\n    npx rastergraph zonal raster.tif zones.geojson --id NAME\n");
