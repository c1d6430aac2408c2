import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { create, openGeoTiff, writeGeoTiff, ZONAL_STATS_PROPERTY } from "rastergraph";
import { DATA } from "../support.js";

const OUTPUT = join(DATA, "written.tif");

/** It reads back all that was written, and removes it. */
async function meanOfOutput() {
  const node = create("ZonalStats", { dataImage: await openGeoTiff(OUTPUT), stats: ["MEAN"] });
  const [{ value }] = (await node.getProperty(ZONAL_STATS_PROPERTY)).results();
  rmSync(OUTPUT);
  return value;
}

const toCog = (input, level) => ({
  peerScript: "write_peers.py",
  mostSizeRatio: 1.05,
  prepare: () => ({
    run: async () => writeGeoTiff(await openGeoTiff(join(DATA, input)), OUTPUT, { cog: true, level }),
    outputBytes: () => statSync(OUTPUT).size,
    check: meanOfOutput,
  }),
});

export default {
  "write-cog": { ...toCog("dem-deflate.tif", 6), leastRatio: 0.8 },
  "write-cog-int16": { ...toCog("dem-lzw.tif", 6), leastRatio: 0.8 },
  "convert-4gib": {
    ...toCog("dem-4gib.tif", 1),
    group: "writing-large",
    inputs: ["dem-4gib.tif"],
    rounds: 1,
    mostPeakBytes: 400e6,
  },
};
