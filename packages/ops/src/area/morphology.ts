import {
  accessPlane,
  defineOperator,
  type Extreme,
  ExtremeFilter,
  type KernelData,
  kernelParameter,
  type Layout,
  nonZeroTapsOf,
  type OpImageSetup,
  type Padding,
  paddingOfKernel,
  paletteToExpand,
  type RenderingHints,
  rotateKernel,
  type Tap,
  tapsOf,
  withWeight,
} from "@rastergraph/core";
import { bytesPerSample, type DataType, isFloat, toSample } from "@rastergraph/kernel";
import {
  type AreaContext,
  BandwiseImage,
  checkKernelFits,
  FILTERED_SOURCE,
  filteredLayout,
  readsAround,
  turnedPadding,
} from "./neighbourhood.js";

interface WithKernel {
  readonly kernel: KernelData;
}

/** Of the samples that the operator sees. */
function sampleTypeOf(source: Layout, hints: RenderingHints): DataType {
  return paletteToExpand(source, hints) ? "uint8" : source.dataType;
}

function validate({
  sources: { source0 },
  parameters: { kernel },
  hints,
}: AreaContext<WithKernel>): string | undefined {
  const other = kernel.data.find((value) => value !== 0 && value !== 1);
  if (other !== undefined && sampleTypeOf(source0.layout, hints) === "bit") {
    return `the kernel of a one-bit image holds only 0 and 1; found ${other}. For grey levels, Format it to uint8 first`;
  }
  return checkKernelFits(paddingOfKernel(kernel), source0.layout);
}

/** About as much as a processor's second-level cache holds. */
const TILE_BYTES = 2 ** 20;
/** Smaller tiles were chosen for a reason, and stay. */
const FEWEST_PIXELS_WIDENED = 2 ** 16;

/** Small samples are filtered in less time than it takes to gather a tile's halo, so a tile spans several of the source's. */
function layout(context: AreaContext): Partial<Layout> {
  const { width, tileWidth, tileHeight, dataType, numBands } = context.sources.source0.layout;
  const [pixels, bytes] = [tileWidth * tileHeight, bytesPerSample(dataType)];
  const span = bytes > 2 || pixels < FEWEST_PIXELS_WIDENED ? 1 : Math.floor(TILE_BYTES / (pixels * bytes * numBands));
  return { ...filteredLayout(context), ...(span > 1 && { tileWidth: Math.min(width, span * tileWidth) }) };
}

/** Rounding a whole sample plus a weight gives what adding the rounded weight does, so integers stay integers. */
function weightFor(type: DataType, weight: number): number {
  return isFloat(type) ? toSample(type, weight) : Math.floor(weight + 0.5);
}

/** The weight of a tap is added to the sample under it. */
function morphologyImage(setup: OpImageSetup, extreme: Extreme, padding: Padding, taps: readonly Tap[]): BandwiseImage {
  const sampleType = sampleTypeOf(setup.inputs[0].layout, setup.hints);
  // A result of another type must not be clamped or rounded to the source's on the way.
  const widens = sampleType !== setup.layout.dataType && taps.some(({ weight }) => weight !== 0);
  const type = widens ? "float64" : sampleType;
  const filter = new ExtremeFilter(
    extreme,
    taps.map((tap) => ({ ...tap, weight: weightFor(type, tap.weight) })),
  );
  return new BandwiseImage(setup, padding, (scratch, band, rect) =>
    filter.apply(scratch, widens ? accessPlane(scratch, band, type) : band, rect),
  );
}

const isBinary = ({ inputs, hints }: OpImageSetup): boolean => sampleTypeOf(inputs[0].layout, hints) === "bit";

export const DilateDescriptor = defineOperator({
  name: "Dilate",
  description:
    "The largest sum of a pixel and the cell over it, under a kernel that is turned by 180°. " +
    "In a one-bit image, each 1 spreads to the pixels under the kernel's ones.",
  cost: 4,
  sources: FILTERED_SOURCE,
  parameters: { kernel: kernelParameter("Added to the samples. For a one-bit image, 1 in the cells that are set") },
  validate,
  layout,
  image: (setup) => {
    const kernel = rotateKernel(setup.parameters.kernel);
    // A pixel that is set stays so, even if the key cell is 0.
    const isSet = ({ dx, dy, weight }: Tap): boolean => weight !== 0 || (dx === 0 && dy === 0);
    const taps = isBinary(setup) ? withWeight(tapsOf(kernel).filter(isSet), 0) : tapsOf(kernel);
    return morphologyImage(setup, "max", paddingOfKernel(kernel), taps);
  },
  ...readsAround(turnedPadding),
});

export const ErodeDescriptor = defineOperator({
  name: "Erode",
  description:
    "The smallest difference of a pixel and the cell over it. " +
    "In a one-bit image, 1 only where all pixels under the kernel's ones are 1.",
  cost: 4,
  sources: FILTERED_SOURCE,
  parameters: {
    kernel: kernelParameter("Taken from the samples. For a one-bit image, 1 in the cells that must be set"),
  },
  validate,
  layout,
  image: (setup) => {
    const { kernel } = setup.parameters;
    const negated = tapsOf(kernel).map((tap) => ({ ...tap, weight: 0 - tap.weight }));
    const taps = isBinary(setup) ? withWeight(nonZeroTapsOf(kernel), 0) : negated;
    return morphologyImage(setup, "min", paddingOfKernel(kernel), taps);
  },
  ...readsAround(({ kernel }: WithKernel) => paddingOfKernel(kernel)),
});
