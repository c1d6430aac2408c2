// How green each field is, from a red and a near-infrared band. The bands and the fields are made up.
import { create, writePng, ZONAL_STATS_PROPERTY } from "rastergraph";
import { fields, madeUpBands } from "./support/data.js";
import { save } from "./support/output.js";

const ndvi = create("Jiffle", { script: "dest = (nir - red) / (nir + red);", images: madeUpBands() });

// Fields are small beside a pixel, so each pixel counts by the share of it that lies inside.
const zones = fields();
const stats = await ndvi
  .apply("ZonalStats", { zones, coverage: "EXACT", stats: ["MEAN", "P10", "P90"] })
  .getProperty(ZONAL_STATS_PROPERTY);

for (const [zone, { properties }] of zones.features.entries()) {
  const figure = (name) => stats.zone(zone).statistic(name).results()[0].value.toFixed(2);
  console.log(`${properties.name}: mean NDVI ${figure("MEAN")}, mostly from ${figure("P10")} to ${figure("P90")}`);
}

const picture = ndvi.apply("Scale", { xScale: 8, yScale: 8 });
await save("ndvi.png", (path) => writePng(picture, path, { ramp: ["#a6611a", "#f5f0c0", "#1a7837"], stretch: [0, 1] }));
