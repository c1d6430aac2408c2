import { boxTaps, defineOperator, type Padding, padRectangle, param, type Tap } from "@rastergraph/core";
import { QuantileFilter } from "./filters/order-statistics.js";
import {
  type BandFilter,
  BandwiseImage,
  checkAnyPixelFits,
  FILTERED_SOURCE,
  filteredLayout,
  readsAround,
} from "./neighbourhood.js";

const SHAPES = {
  MEDIAN_MASK_SQUARE: "MEDIAN_MASK_SQUARE",
  MEDIAN_MASK_PLUS: "MEDIAN_MASK_PLUS",
  MEDIAN_MASK_X: "MEDIAN_MASK_X",
  MEDIAN_MASK_SQUARE_SEPARABLE: "MEDIAN_MASK_SQUARE_SEPARABLE",
} as const;

function paddingOf({ maskSize }: { readonly maskSize: number }): Padding {
  const reach = Math.floor(maskSize / 2);
  return { left: reach, right: reach, top: reach, bottom: reach };
}

function filterFor(shape: keyof typeof SHAPES, padding: Padding): BandFilter {
  const medianOf = (isInMask: (tap: Tap) => boolean): BandFilter => {
    const median = new QuantileFilter(boxTaps(padding, 1).filter(isInMask), 0.5);
    return (...band) => median.apply(...band);
  };
  if (shape === "MEDIAN_MASK_SQUARE") return medianOf(() => true);
  if (shape === "MEDIAN_MASK_PLUS") return medianOf(({ dx, dy }) => dx === 0 || dy === 0);
  if (shape === "MEDIAN_MASK_X") return medianOf(({ dx, dy }) => Math.abs(dx) === Math.abs(dy));
  const [ofRow, ofColumn] = [medianOf(({ dy }) => dy === 0), medianOf(({ dx }) => dx === 0)];
  return (scratch, band, rect) => {
    const rows = ofRow(scratch, band, padRectangle(rect, { ...padding, left: 0, right: 0 }));
    return ofColumn(scratch, { ...rows, hasNaN: band.hasNaN }, rect);
  };
}

export const MedianFilterDescriptor = Object.assign(
  defineOperator({
    name: "MedianFilter",
    description: "The median of the valid pixels in a mask, which removes speckles and keeps edges.",
    cost: 16,
    sources: FILTERED_SOURCE,
    parameters: {
      maskShape: param
        .choice(
          "A square, its middle row and column, its diagonals, or the median of its rows' medians",
          Object.values(SHAPES),
        )
        .default("MEDIAN_MASK_SQUARE"),
      maskSize: param.integer("The side of the square, an odd number", { min: 1, max: 255 }).default(3),
    },
    validate: (context) =>
      context.parameters.maskSize % 2 === 0
        ? `"maskSize" must be odd, so that the mask has a middle; found ${context.parameters.maskSize}`
        : checkAnyPixelFits(paddingOf(context.parameters), context),
    layout: filteredLayout,
    image: (setup) => {
      const padding = paddingOf(setup.parameters);
      return new BandwiseImage(setup, padding, filterFor(setup.parameters.maskShape, padding));
    },
    ...readsAround(paddingOf),
  }),
  SHAPES,
);
