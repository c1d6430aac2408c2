import { Kernel, Raster } from "rastergraph";
import { loadImage, SIDE } from "../support.js";

/** The peers extend the edge where JAI leaves zeros, so both sides leave the rim out. */
function interiorTotal({ bands: [samples] }) {
  let total = 0;
  for (let y = 2; y < SIDE - 2; y++) for (let x = 2; x < SIDE - 2; x++) total += samples[y * SIDE + x];
  return total;
}

const dilation = (input, weightAt) => () => {
  const source = loadImage(input);
  const data = Array.from({ length: 25 }, (_, cell) => weightAt(cell % 5, Math.floor(cell / 5)));
  const kernel = new Kernel({ width: 5, height: 5, data });
  const destination = Raster.create(source.layout);
  return {
    run: () => source.apply("Dilate", { kernel }).copyData(destination),
    check: () => interiorTotal(destination),
  };
};

export default {
  "dilate-gray": { leastRatio: 8, prepare: dilation("dem.f32", (column, row) => (column * row) % 3) },
  "dilate-flat": { leastRatio: 0.3, prepare: dilation("classes.u8", () => 0) },
};
