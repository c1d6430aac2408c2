// The hectares of gentle, moderate and steep ground in each district. The heights are real, and the districts made up.
import { Range, RangeLookupTable, writeGeoTiff, ZONAL_STATS_PROPERTY } from "rastergraph";
import { districts, volcano } from "./support/data.js";
import { save } from "./support/output.js";

const CLASSES = [
  { name: "gentle", degrees: Range.create(0, true, 10, false) },
  { name: "moderate", degrees: Range.create(10, true, 25, false) },
  { name: "steep", degrees: Range.create(25, true, 90, true) },
];

const table = new RangeLookupTable();
for (const [value, { degrees }] of CLASSES.entries()) table.add(degrees, value);
const classes = volcano().apply("Slope", { computeEdges: true }).apply("RangeLookup", { table });

const zones = districts();
const stats = await classes.apply("ZonalStats", { zones, stats: ["CLASS_COUNT"] }).getProperty(ZONAL_STATS_PROPERTY);

const [, pixelWidth, , , , pixelHeight] = classes.layout.geoTransform;
const hectaresAPixel = Math.abs(pixelWidth * pixelHeight) / 10_000;
const hectares = {};
for (const { zone, classValue, value } of stats.results()) {
  const { name } = zones.features[zone].properties;
  hectares[name] = { ...hectares[name], [CLASSES[classValue].name]: Number((value * hectaresAPixel).toFixed(2)) };
}
console.table(hectares);

await save("slope-classes.tif", (path) => writeGeoTiff(classes, path));
