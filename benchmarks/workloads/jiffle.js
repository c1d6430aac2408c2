import { create, Raster } from "rastergraph";
import { loadImage } from "../support.js";

export default {
  "ndvi-jiffle": {
    baseline: "ndvi",
    leastRatio: 1 / 2,
    prepare: () => {
      const images = { nir: loadImage("nir.f32"), red: loadImage("red.f32") };
      const build = () =>
        create("Jiffle", { script: "dest = (nir - red) / (nir + red);", images, destType: "float32" });
      const destination = Raster.create(build().layout);
      const check = () => destination.bands[0].reduce((sum, sample) => sum + sample, 0);
      return { run: () => build().copyData(destination), check };
    },
  },
};
