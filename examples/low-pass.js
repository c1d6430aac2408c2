// Yearly precipitation, above the same map with only its long waves left.
import { create, fromArray, writePng } from "rastergraph";
import { precipitation } from "./support/data.js";
import { save } from "./support/output.js";

// A pixel is one degree.
const rain = precipitation({ georeferenced: false });
const { width, height } = rain;

// With sides that are powers of two nothing is padded, so the filter wraps round the globe as the map does.
const size = { width: 1024, height: 512 };
const map = rain.apply("Scale", {
  xScale: size.width / width,
  yScale: size.height / height,
  interpolation: "BILINEAR",
});

/** Waves of this length, in degrees, keep 61% of their height. Shorter ones fade. */
const CUTOFF = 25;

/** Waves to the degree. The second half of a spectrum holds the negative frequencies. */
const frequencyAt = (index, length, degrees) => Math.min(index, length - index) / degrees;

const gains = Float64Array.from({ length: size.width * size.height }, (_, i) => {
  const across = frequencyAt(i % size.width, size.width, width);
  const down = frequencyAt(Math.floor(i / size.width), size.height, height);
  return Math.exp(-0.5 * (CUTOFF * Math.hypot(across, down)) ** 2);
});
const filter = fromArray([gains, new Float64Array(gains.length)], size);

const smooth = map.apply("DFT").apply("MultiplyComplex", { source1: filter }).apply("IDFT");

const below = smooth.apply("Translate", { yTrans: size.height });
const both = create("Mosaic", { sources: [map, below] });
await save("low-pass.png", (path) => writePng(both, path, { ramp: "viridis", stretch: [0, 3500] }));
