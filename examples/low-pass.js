// node examples/low-pass.js [OUT.png]: yearly precipitation, above the same map with only its long waves left.
import { readFileSync } from "node:fs";
import { create, fromArray, writePng } from "rastergraph";

const output = process.argv[2] ?? "low-pass.png";
const data = new URL("../node_modules/vega-datasets/data/annual-precip.json", import.meta.url);
const { width, height, scale, values } = JSON.parse(readFileSync(data, "utf8"));
const precipitation = fromArray(values, { width, height });

// With sides that are powers of two nothing is padded, so the filter wraps round the globe as the map does.
const size = { width: 1024, height: 512 };
const map = precipitation.apply("Scale", {
  xScale: size.width / width,
  yScale: size.height / height,
  interpolation: "BILINEAR",
});

/** Waves of this length, in degrees, keep 61% of their height. Shorter ones fade. */
const CUTOFF = 25;

/** Waves to the degree. The second half of a spectrum holds the negative frequencies. */
const frequencyAt = (index, length, degrees) => Math.min(index, length - index) / degrees;

const gains = Float64Array.from({ length: size.width * size.height }, (_, i) => {
  const across = frequencyAt(i % size.width, size.width, width * scale[0]);
  const down = frequencyAt(Math.floor(i / size.width), size.height, height * -scale[1]);
  return Math.exp(-0.5 * (CUTOFF * Math.hypot(across, down)) ** 2);
});
const filter = fromArray([gains, new Float64Array(gains.length)], size);

const smooth = map.apply("DFT").apply("MultiplyComplex", { source1: filter }).apply("IDFT");

const below = smooth.apply("Translate", { yTrans: size.height });
await writePng(create("Mosaic", { sources: [map, below] }), output, { ramp: "viridis", stretch: [0, 3500] });
console.log(`Wrote ${output}`);
