import { create, Range, RangeLookupTable, Raster } from "rastergraph";
import { loadImage } from "../support.js";

function ndviOf(nir, red) {
  return nir.apply("Subtract", { source1: red }).apply("Divide", { source1: nir.apply("Add", { source1: red }) });
}

/** The graph is built anew in each timed run. */
function intoRaster(build) {
  const destination = Raster.create(build().layout);
  const check = () => destination.bands[0].reduce((sum, sample) => sum + sample, 0);
  return { run: () => build().copyData(destination), check };
}

/** Class n starts at the nth level, as in NumPy's digitize. */
function classesFrom(levels) {
  const table = new RangeLookupTable({ defaultValue: 0 });
  for (const [i, level] of levels.entries()) table.add(Range.create(level, true, levels[i + 1] ?? null, false), i + 1);
  return table;
}

export default {
  ndvi: {
    leastRatio: 1.2,
    prepare: () => {
      const [nir, red] = [loadImage("nir.f32"), loadImage("red.f32")];
      return intoRaster(() => ndviOf(nir, red));
    },
  },
  "ndvi-jiffle": {
    baseline: "ndvi",
    leastRatio: 1 / 2,
    prepare: () => {
      const images = { nir: loadImage("nir.f32"), red: loadImage("red.f32") };
      const script = "dest = (nir - red) / (nir + red);";
      return intoRaster(() => create("Jiffle", { script, images, destType: "float32" }));
    },
  },
  chain: {
    leastRatio: 2,
    prepare: () => {
      const [nir, red] = [loadImage("nir.f32"), loadImage("red.f32")];
      const run = () => {
        const scaled = ndviOf(nir, red).apply("MultiplyConst", { constants: [50] });
        const clamped = scaled.apply("Clamp", { low: [0], high: [Number.POSITIVE_INFINITY] });
        return clamped.apply("Mean", {}).getProperty("mean");
      };
      return { run, check: ([mean]) => mean };
    },
  },
  "range-lookup": {
    leastRatio: 4,
    prepare: () => {
      const dem = loadImage("dem.f32");
      const table = classesFrom(Array.from({ length: 10 }, (_, i) => 1000 + 100 * i));
      return intoRaster(() => dem.apply("RangeLookup", { table }));
    },
  },
};
