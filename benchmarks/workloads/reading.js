// The inputs of zonal-file and decode-lzw again in strips, each beside the same job on the tiled file.
import { execFileSync } from "node:child_process";
import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { create, openGeoTiff, ZONAL_STATS_PROPERTY } from "rastergraph";
import { DATA } from "../support.js";

const DEFLATE = ["COMPRESS=DEFLATE", "PREDICTOR=3", "ZLEVEL=4"];
const LZW = ["COMPRESS=LZW", "PREDICTOR=2"];

/** GDAL's default is a strip for each row of these. */
function inStrips(tiled, name, options) {
  const path = join(DATA, name);
  if (existsSync(path)) return path;
  const flags = options.flatMap((option) => ["-co", option]);
  execFileSync("gdal_translate", ["-q", "-of", "GTiff", ...flags, join(DATA, tiled), `${path}.part`]);
  renameSync(`${path}.part`, path);
  return path;
}

const sumOf = (path) => ({
  run: async () =>
    create("ZonalStats", { dataImage: await openGeoTiff(path), stats: ["SUM"] }).getProperty(ZONAL_STATS_PROPERTY),
  check: (stats) => stats.results()[0].value,
});

export default {
  "decode-lzw-strips": {
    baseline: "decode-lzw",
    leastRatio: 0.9,
    prepare: () => sumOf(inStrips("dem-lzw.tif", "dem-lzw-strips.tif", LZW)),
  },
  "decode-deflate": { prepare: () => sumOf(join(DATA, "dem-deflate.tif")) },
  "decode-deflate-strips": {
    baseline: "decode-deflate",
    leastRatio: 0.9,
    prepare: () => sumOf(inStrips("dem-deflate.tif", "dem-deflate-strips.tif", DEFLATE)),
  },
  "decode-one-strip": {
    baseline: "decode-deflate",
    prepare: () => sumOf(inStrips("dem-deflate.tif", "dem-one-strip.tif", [...DEFLATE, "BLOCKYSIZE=8192"])),
  },
};
