// Beside what a JavaScript user would pick instead.
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { Kernel, openGeoTiff, readFeatures, writeGeoTiff } from "rastergraph";
import { DATA } from "../support.js";
import tracing from "./tracing.js";
import { measure, total } from "./zonal.js";

const PEER = { peerScript: "javascript-peers/peers.js", leastRatio: 1 };

export const BLUR = [1, 2, 1, 2, 4, 2, 1, 2, 1];

/** 100 of the 2,000. */
export const sampleOfDistricts = (all) => ({ ...all, features: all.features.filter((_, index) => index % 20 === 0) });

export const meanAndSpreadOf = async (path) => total(await measure({ dataImage: await openGeoTiff(path) }));

export default {
  "zonal-geoblaze": {
    ...PEER,
    // It rounds a polygon's crossings of each row its own way.
    tolerance: 1e-4,
    prepare: () => ({
      run: async () => {
        const zones = sampleOfDistricts(await readFeatures(join(DATA, "districts.geojson")));
        return measure({ dataImage: await openGeoTiff(join(DATA, "dem-deflate.tif")), zones });
      },
      check: total,
    }),
  },
  "contour-d3": { ...tracing.contour, ...PEER },
  // An 8192² byte TIFF to half the size, through a 3 × 3 blur, into a tiled deflate TIFF.
  "resize-sharp": {
    ...PEER,
    inputs: ["grey.tif"],
    // It weighs four pixels each way where we average two, rounds differently, and extends the rim.
    tolerance: 0.01,
    prepare: () => {
      const output = join(DATA, "resized.tif");
      const kernel = new Kernel({ width: 3, height: 3, data: BLUR.map((weight) => weight / 16) });
      return {
        run: async () => {
          const half = (await openGeoTiff(join(DATA, "grey.tif"))).apply("SubsampleAverage", { scaleX: 0.5 });
          await writeGeoTiff(half.apply("Convolve", { kernel }), output, { level: 6, predictor: true });
        },
        outputBytes: () => statSync(output).size,
        check: () => meanAndSpreadOf(output).finally(() => rmSync(output)),
      };
    },
  },
};
