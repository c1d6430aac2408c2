import { join } from "node:path";
import { fromArray, openGeoTiff, Raster } from "rastergraph";
import { DATA, loadSamples, SIDE } from "../support.js";

const DFT_SIDE = 2048;
const PLACE = { geoTransform: [500_000, 10, 0, 5_000_000, 0, -10], crs: "EPSG:32632" };

function meanOfValid({ bands: [samples] }) {
  let [sum, count] = [0, 0];
  for (const sample of samples) {
    if (Number.isNaN(sample)) continue;
    sum += sample;
    count++;
  }
  return sum / count;
}

const reproject = (open, method) => ({
  leastRatio: 1,
  // Both sides interpolate the transform, so a few pixels along the rim differ.
  tolerance: 1e-5,
  peerScript: "warp_peers.py",
  prepare: async () => {
    const source = open();
    const build = async () => (await source()).apply("Reproject", { crs: "EPSG:3035", method });
    const destination = Raster.create((await build()).layout);
    return { run: async () => (await build()).copyData(destination), check: meanOfValid };
  },
});

const fromFile = () => () => openGeoTiff(join(DATA, "dem-deflate.tif"));

function inMemory() {
  const image = fromArray(loadSamples("dem.f32"), { width: SIDE, height: SIDE, ...PLACE });
  return () => image;
}

export default {
  dft: {
    leastRatio: 0.5,
    tolerance: 1e-4,
    prepare: () => {
      const dem = loadSamples("dem.f32");
      const corner = new Float32Array(DFT_SIDE * DFT_SIDE);
      for (let y = 0; y < DFT_SIDE; y++) corner.set(dem.subarray(y * SIDE, y * SIDE + DFT_SIDE), y * DFT_SIDE);
      const image = fromArray(corner, { width: DFT_SIDE, height: DFT_SIDE });
      const destination = Raster.create(image.apply("DFT").layout);
      return {
        run: () => image.apply("DFT").copyData(destination),
        check: (spectrum) => Math.hypot(spectrum.getSample(1, 1, 0), spectrum.getSample(1, 1, 1)),
      };
    },
  },
  reproject: reproject(fromFile, "BILINEAR"),
  "reproject-nearest": reproject(inMemory, "NEAREST"),
  "reproject-bilinear": reproject(inMemory, "BILINEAR"),
  "reproject-average": reproject(inMemory, "AVERAGE"),
};
