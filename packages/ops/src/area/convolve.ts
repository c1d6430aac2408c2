// The linear filters. No-data under a cell that is not 0 gives no-data.
import {
  accessPlane,
  defineOperator,
  Formula,
  Kernel,
  type KernelData,
  kernelParameter,
  nonZeroTapsOf,
  type Padding,
  type ParameterValues,
  paddingOfTaps,
  param,
  rotateKernel,
  tapsOf,
} from "@rastergraph/core";
import { px } from "@rastergraph/kernel";
import { SumFilter } from "./filters/sums.js";
import {
  BandwiseImage,
  checkAnyPixelFits,
  FILTERED_SOURCE,
  filteredLayout,
  layoutOfMagnitudes,
  readsAround,
  turnedPadding,
} from "./neighbourhood.js";

export const ConvolveDescriptor = defineOperator({
  name: "Convolve",
  description: "The weighted sum of the pixels under a kernel that is turned by 180°.",
  cost: 12,
  sources: FILTERED_SOURCE,
  parameters: { kernel: kernelParameter("The weights") },
  validate: (context) => checkAnyPixelFits(turnedPadding(context.parameters), context),
  layout: filteredLayout,
  image: (setup) => {
    const sums = SumFilter.of(nonZeroTapsOf(rotateKernel(setup.parameters.kernel)));
    return new BandwiseImage(setup, turnedPadding(setup.parameters), (...band) => sums.apply(...band));
  },
  ...readsAround(turnedPadding),
});

/** Keeps a tile with its halo to a few hundred megabytes. */
const WIDEST_BOX = 4095;

const BOX_PARAMETERS = {
  width: param.integer("Columns in the box", { min: 1, max: WIDEST_BOX }).default(3),
  height: param.integer("Rows in the box. By default the width", { min: 1, max: WIDEST_BOX }).optional(),
  xKey: param.integer("The column of the key cell. By default half the width", { min: 0 }).optional(),
  yKey: param.integer("The row of the key cell. By default half the height", { min: 0 }).optional(),
};

/** The box is turned as any kernel of Convolve is. */
function boxPadding(box: ParameterValues<typeof BOX_PARAMETERS>): Padding {
  const { width, height = width, xKey = Math.floor(width / 2), yKey = Math.floor(height / 2) } = box;
  return { left: width - 1 - xKey, right: xKey, top: height - 1 - yKey, bottom: yKey };
}

export const BoxFilterDescriptor = defineOperator({
  name: "BoxFilter",
  description: "The mean of a rectangle of pixels.",
  cost: 8,
  sources: FILTERED_SOURCE,
  parameters: BOX_PARAMETERS,
  validate: (context) => {
    const padding = boxPadding(context.parameters);
    const { left, right, top, bottom } = padding;
    if (left >= 0 && top >= 0) return checkAnyPixelFits(padding, context);
    return `the key (${right}, ${bottom}) is not one of the box's ${left + 1 + right} x ${top + 1 + bottom} cells`;
  },
  layout: filteredLayout,
  image: (setup) => {
    const padding = boxPadding(setup.parameters);
    const means = SumFilter.meanOfBox(padding);
    return new BandwiseImage(setup, padding, (...band) => means.apply(...band));
  },
  ...readsAround(boxPadding),
});

function gradientPadding({ mask1, mask2 }: Readonly<Record<"mask1" | "mask2", KernelData>>): Padding {
  return paddingOfTaps([...tapsOf(mask1), ...tapsOf(mask2)]);
}

const HYPOTENUSE = new Formula((a, b) => px.sqrt(px.add(px.mul(a, a), px.mul(b, b))));

export const GradientMagnitudeDescriptor = defineOperator({
  name: "GradientMagnitude",
  description: "Finds edges: the root of the summed squares of two kernels' responses.",
  cost: 12,
  sources: FILTERED_SOURCE,
  parameters: {
    mask1: kernelParameter("The gradient along one axis. By default Sobel's horizontal kernel").default(
      Kernel.GRADIENT_MASK_SOBEL_HORIZONTAL,
    ),
    mask2: kernelParameter("The gradient along the other. By default Sobel's vertical kernel").default(
      Kernel.GRADIENT_MASK_SOBEL_VERTICAL,
    ),
  },
  validate: (context) => checkAnyPixelFits(gradientPadding(context.parameters), context),
  layout: (context) => ({
    ...filteredLayout(context),
    ...layoutOfMagnitudes(context.sources.source0.layout),
    palette: undefined,
  }),
  image: (setup) => {
    const { mask1, mask2 } = setup.parameters;
    const responses = [mask1, mask2].map((mask) => SumFilter.of(nonZeroTapsOf(mask)));
    return new BandwiseImage(setup, gradientPadding(setup.parameters), (scratch, band, rect) => {
      const wide = accessPlane(scratch, band, "float64");
      return HYPOTENUSE.apply(scratch, rect, "float64", ...responses.map((sums) => sums.apply(scratch, wide, rect)));
    });
  },
  ...readsAround(gradientPadding),
});
