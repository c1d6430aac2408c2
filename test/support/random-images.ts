import fc from "fast-check";
import { fromArray } from "rastergraph";

/** Small images whose samples are drawn from few values, so that regions, ties and gaps abound. */
export function smallImages(sample, longestSide = 12) {
  const side = fc.integer({ min: 1, max: longestSide });
  const origin = fc.integer({ min: -20, max: 20 });
  const tileSide = fc.integer({ min: 1, max: 6 });
  return fc.tuple(side, side).chain(([width, height]) =>
    fc.record({
      samples: fc.array(sample, { minLength: width * height, maxLength: width * height }),
      layout: fc.record({ width: fc.constant(width), height: fc.constant(height), minX: origin, minY: origin }),
      tiles: fc.record({ tileWidth: tileSide, tileHeight: tileSide }),
    }),
  );
}

/** -1 is no-data. */
export function toImage({ samples, layout }, options = {}) {
  return fromArray(samples, { ...layout, dataType: "float64", noData: -1, ...options });
}

/** Draws from the values, each as often as it is listed. */
export const oneOf = (...values) => fc.noBias(fc.constantFrom(...values));

/** Set PROPERTY_RUNS for a longer search. */
export const RUNS = Number(process.env.PROPERTY_RUNS ?? 80);
