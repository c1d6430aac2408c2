import { join } from "node:path";
import { create, openGeoTiff, readFeatures, ZONAL_STATS_PROPERTY } from "rastergraph";
import { DATA, loadImage } from "../support.js";

export async function measure(args) {
  const stats = await create("ZonalStats", { stats: ["MEAN", "SDEV"], ...args }).getProperty(ZONAL_STATS_PROPERTY);
  return stats.results();
}

export const total = (results) =>
  results.reduce((sum, { value, numAccepted }) => sum + (numAccepted > 1 ? value : 0), 0);

const fromFiles = (coverage) => () => ({
  run: async () => {
    const dataImage = await openGeoTiff(join(DATA, "dem-deflate.tif"));
    return measure({ dataImage, zones: await readFeatures(join(DATA, "districts.geojson")), coverage });
  },
  check: total,
});

export default {
  "zonal-file": { leastRatio: 4, prepare: fromFiles("CENTER") },
  // The two rules differ only along the borders, so their results are close but not equal.
  "zonal-file-exact": { baseline: "zonal-file", leastRatio: 1 / 1.5, tolerance: 1e-4, prepare: fromFiles("EXACT") },
  "zonal-memory": {
    leastRatio: 10,
    prepare: () => {
      const [dataImage, zoneImage] = [loadImage("dem.f32"), loadImage("zones.i32")];
      return { run: () => measure({ dataImage, zoneImage }), check: total };
    },
  },
  "decode-lzw": {
    leastRatio: 1,
    prepare: () => ({
      run: async () => measure({ dataImage: await openGeoTiff(join(DATA, "dem-lzw.tif")), stats: ["SUM"] }),
      check: total,
    }),
  },
};
