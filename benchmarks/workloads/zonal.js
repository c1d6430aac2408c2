import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { inflate } from "node:zlib";
import { create, openGeoTiff, readFeatures, ZONAL_STATS_PROPERTY } from "rastergraph";
import { DATA, loadImage, timeRounds } from "../support.js";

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

/** zonal-file beside nothing but inflating its tiles, from memory, with Node's zlib on every core. */
async function againstInflating() {
  const { fromArrayBuffer } = await import("geotiff");
  const file = readFileSync(join(DATA, "dem-deflate.tif"));
  const image = await (await fromArrayBuffer(file.buffer)).getImage();
  const [offsets, counts] = await Promise.all(
    ["TileOffsets", "TileByteCounts"].map((tag) => image.fileDirectory.loadValue(tag)),
  );
  // One more than a tile, so that zlib ends in its first buffer.
  const chunkSize = 4 * image.getTileWidth() * image.getTileHeight() + 1;
  const inflateAll = () => {
    const tiles = Array.from(offsets, (offset, tile) => file.subarray(offset, offset + counts[tile]));
    const takeTiles = async () => {
      while (tiles.length > 0) await promisify(inflate)(tiles.pop(), { chunkSize });
    };
    return Promise.all(Array.from({ length: 2 * availableParallelism() }, takeTiles));
  };
  const ours = await timeRounds(fromFiles("CENTER")());
  const floor = await timeRounds({ run: inflateAll, check: () => undefined });
  return [
    { what: "ms for Node's zlib to inflate the tiles of zonal-file", value: floor.ms },
    { what: "times as long for zonal-file", value: ours.ms / floor.ms, most: 1.5 },
  ];
}

export default {
  "zonal-file": { leastRatio: 4, prepare: fromFiles("CENTER") },
  // The two rules differ only along the borders, so their results are close but not equal.
  "zonal-file-exact": { baseline: "zonal-file", leastRatio: 1 / 1.5, tolerance: 1e-4, prepare: fromFiles("EXACT") },
  "zonal-file-floor": { figures: againstInflating },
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
