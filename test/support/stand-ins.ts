import { existsSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { definePipeline, fromArray, param, writeGeoTiff } from "rastergraph";
import { box, polygon } from "./helpers.js";
import { blocksOf } from "./manual.js";

/** Four terraces of integers, which serve as heights, bands, weights and classes alike. */
function raster() {
  const samples = Int16Array.from({ length: 64 }, (_, i) => 150 + 100 * Math.floor(i / 16));
  return fromArray(samples, { width: 8, height: 8, crs: "EPSG:4326", geoTransform: [6, 0.01, 0, 50, 0, -0.01] });
}

const ZONES = {
  type: "FeatureCollection",
  features: [{ type: "Feature", properties: { name: "North" }, geometry: polygon(box(6, 49.96, 6.08, 50)) }],
};

const firstBlock = (page, language) => blocksOf(page).find((block) => block.language === language).code;

const Vegetation = definePipeline({
  name: "Vegetation",
  sources: { nir: { help: "Near infrared" }, red: { help: "Red" } },
  parameters: { limit: param.number("The least difference") },
  build: ({ sources: { nir, red }, parameters }) =>
    nir.apply("Subtract", { source1: red }).apply("Binarize", { threshold: parameters.limit }),
});

/** By name, or else by extension. */
const TEXTS = {
  ".geojson": () => JSON.stringify(ZONES),
  "classes.csv": () => firstBlock("docs/reclassifying.md", "csv"),
  "steep.json": () => firstBlock("docs/pipelines.md", "json"),
  "vegetation.json": () => JSON.stringify(Vegetation),
  "fields.json": () => JSON.stringify(raster().apply("ZonalStats", { zones: ZONES, stats: ["MEAN"] })),
};

/** Makes the files that a piece of the manual takes for the user's own: those it names, other than after `-o`. */
export async function makeStandIns(folder: string, code: string) {
  for (const [name] of code.matchAll(/(?<!-o |[\w./-])[\w-]+\.(?:tif|geojson|csv|json)\b/g)) {
    const path = join(folder, name);
    if (existsSync(path)) continue;
    const text = TEXTS[name] ?? TEXTS[extname(name)];
    if (text) writeFileSync(path, text());
    else if (extname(name) === ".tif") await writeGeoTiff(raster(), path);
  }
}
