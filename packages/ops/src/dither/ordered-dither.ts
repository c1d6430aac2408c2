import {
  colourOf,
  defineOperator,
  ExpressionOpImage,
  Kernel,
  type KernelData,
  kernelParameter,
  type OpImageSetup,
  type PixelSource,
  paletteToExpand,
  param,
  sampleBoundsOf,
} from "@rastergraph/core";
import { type DataType, isFloat, px, type Value } from "@rastergraph/kernel";
import { ColorCube, type ColorCubeOptions, type CubeData, fullRangeOf, readCube } from "./color-cube.js";
import { checkColorMap, coloursOf, DITHER_SOURCE, ditheredLayout, GAP_PARAMETERS, valueLeftOut } from "./color-map.js";

const PARAMETERS = {
  colorMap: param
    .custom<ColorCubeOptions, CubeData>({
      help: "The colours, with the source's type and number of bands. By default ColorCube.BYTE_496",
      kind: "colorCube",
      expects: "a ColorCube, or { dataType, offset?, dimensions }",
      capture: (input) => ("dimensions" in Object(input) ? readCube(input) : undefined),
    })
    .default(ColorCube.BYTE_496),
  ditherMask: param
    .list(
      kernelParameter(
        "For each band, thresholds from 0 to 1, repeated over the image from pixel (0, 0). By default Kernel.DITHER_MASK_443",
      ),
    )
    .default(Kernel.DITHER_MASK_443),
  ...GAP_PARAMETERS,
};

function checkMasks(masks: readonly KernelData[], numBands: number): string | undefined {
  if (masks.length !== numBands) {
    const remedy = "Kernel.DITHER_MASK_441 is for one band, and Kernel.DITHER_MASK_443 for three";
    return `"ditherMask" has ${masks.length} kernel(s), but the source has ${numBands} band(s). ${remedy}`;
  }
  const sizes = new Set(masks.map(({ width, height }) => `${width} x ${height}`));
  if (sizes.size > 1) return `the kernels of "ditherMask" must have one size; found ${[...sizes].join(" and ")}`;
  const outside = masks.flatMap(({ data }) => data).find((threshold) => threshold < 0 || threshold > 1);
  return outside === undefined ? undefined : `"ditherMask" must hold values from 0 to 1; found ${outside}`;
}

const modulo = (value: Value, period: number): Value => px.sub(value, px.mul(px.floor(px.div(value, period)), period));

/** The level below a sample, or the next if the sample is further towards that than the mask's cell says. */
function levelOf(sample: Value, type: DataType, highest: number, { data }: KernelData, cell: Value): Value {
  const [black, white] = fullRangeOf(type);
  if (isFloat(type)) {
    const scaled = px.cast(px.mul(px.clamp(sample, black, white), highest), type);
    const below = px.floor(scaled);
    return px.add(below, px.select(px.gt(px.sub(scaled, below), px.lookup(data, cell, type)), 1, 0));
  }
  // In whole numbers, as JAI does it: the level steps at every multiple of 2ⁿ, and the remainder meets the mask.
  const count = white - black + 1;
  const lifts = data.map((threshold) => count - 1 - Math.floor(threshold * (count - 1)));
  const lift = px.lookup(lifts, cell, count > 2 ** 16 ? "uint32" : "uint16");
  return px.floor(px.mul(px.add(px.mul(px.sub(sample, black), highest), lift), 1 / count));
}

class OrderedDitherImage extends ExpressionOpImage {
  constructor(private readonly setup: OpImageSetup<typeof PARAMETERS>) {
    super(setup);
  }

  override express([source, roi]: readonly PixelSource[]): readonly Value[] {
    const { parameters, hints } = this.setup;
    const { colorMap, ditherMask, nodata } = parameters;
    const { dataType, adjustedOffset, dimsLessOne, multipliers } = new ColorCube(colorMap);
    const palette = paletteToExpand(source.layout, hints);
    const samples = ditherMask.map((_, band) =>
      palette ? colourOf(source.band(0), palette, band) : source.band(band),
    );
    const [{ width, height }] = ditherMask;
    const cell = px.add(px.mul(modulo(px.y, height), width), modulo(px.x, width));
    const index = samples
      .map((sample, band) =>
        px.mul(levelOf(sample, dataType, dimsLessOne[band], ditherMask[band], cell), multipliers[band]),
      )
      .reduce(px.add, px.literal(adjustedOffset));
    const excluded = nodata && sampleBoundsOf(nodata, source.layout.dataType);
    const reasons = excluded ? samples.map((sample) => px.within(sample, excluded.low, excluded.high)) : [];
    if (roi) reasons.push(px.ne(roi.band(0), 1));
    return [px.whereValid(samples, px.select(reasons.reduce(px.or, false), valueLeftOut(parameters), index))];
  }
}

export const OrderedDitherDescriptor = defineOperator({
  name: "OrderedDither",
  description: "Reduces colours to the indices of a colour cube, with a repeating pattern for the shades between.",
  cost: 4,
  sources: DITHER_SOURCE,
  parameters: PARAMETERS,
  validate: (context) =>
    checkColorMap(context) ??
    checkMasks(context.parameters.ditherMask, coloursOf(context.sources.source0.layout, context.hints).numBands),
  layout: ditheredLayout,
  image: (setup) => new OrderedDitherImage(setup),
});
