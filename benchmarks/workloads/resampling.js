import { join } from "node:path";
import { fromArray, openGeoTiff, Raster } from "rastergraph";
import { DATA, loadSamples, SIDE } from "../support.js";

const DFT_SIDE = 2048;
const PLACE = { geoTransform: [500_000, 10, 0, 5_000_000, 0, -10], crs: "EPSG:32632" };

/** The middle half of each side. Along the rim, the two sides fill slightly different pixels. */
function meanOfMiddle({ width, height, bands: [samples] }) {
  const [left, top] = [width >> 2, height >> 2];
  let sum = 0;
  for (let y = top; y < 3 * top; y++) for (let x = left; x < 3 * left; x++) sum += samples[y * width + x];
  return sum / (4 * left * top);
}

const reproject = (open, method) => ({
  leastRatio: 1,
  peerScript: "warp_peers.py",
  prepare: async () => {
    const source = open();
    const build = async () => (await source()).apply("Reproject", { crs: "EPSG:3035", method });
    const destination = Raster.create((await build()).layout);
    return { run: async () => (await build()).copyData(destination), check: meanOfMiddle };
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
