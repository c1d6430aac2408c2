import {
  type AffineTransform,
  defineOperator,
  type Layout,
  mayReducePiecemeal,
  param,
  reducePiecemeal,
  StoredImage,
} from "@rastergraph/core";
import { wholePixelsIn } from "./affine.js";
import { AffineImage } from "./affine-image.js";
import { ONE_SOURCE, roiFollows, transformedLayout } from "./moving.js";

interface Factors {
  readonly scaleX: number;
  readonly scaleY: number | undefined;
}

/** The blocks start at the source's top left corner, which goes to a whole pixel. */
function transformOf({ scaleX, scaleY = scaleX }: Factors, { minX, minY }: Layout): AffineTransform {
  const shift = (edge: number): number => Math.floor(edge) - edge;
  return [scaleX, 0, 0, scaleY, shift(minX * scaleX), shift(minY * scaleY)];
}

export const SubsampleAverageDescriptor = defineOperator({
  name: "SubsampleAverage",
  description: "Shrinks, giving each pixel the mean of the valid pixels under it, weighted by area.",
  cost: 8,
  sources: ONE_SOURCE,
  parameters: {
    scaleX: param.number("The factor for widths", { min: 0, max: 1 }).default(0.5),
    scaleY: param.number("The factor for heights. By default scaleX", { min: 0, max: 1 }).optional(),
  },
  validate: ({ parameters: { scaleX, scaleY = scaleX } }) =>
    scaleX * scaleY > 0 ? undefined : `both factors must be above 0; found ${scaleX} and ${scaleY}`,
  layout: ({
    sources: {
      source0: { layout },
    },
    parameters,
  }) => {
    const transform = transformOf(parameters, layout);
    const [scaleX, , , scaleY] = transform;
    const bounds = {
      x: Math.floor(layout.minX * scaleX),
      y: Math.floor(layout.minY * scaleY),
      width: wholePixelsIn(layout.width * scaleX),
      height: wholePixelsIn(layout.height * scaleY),
    };
    return transformedLayout(layout, transform, bounds, "AVERAGE");
  },
  prepare: reducePiecemeal,
  preparesFromSources: ({ sources }) => mayReducePiecemeal(sources.source0, "AVERAGE"),
  image: (setup) =>
    setup.prepared
      ? new StoredImage(setup, setup.prepared)
      : new AffineImage(setup, transformOf(setup.parameters, setup.inputs[0].layout), { interpolation: "AVERAGE" }),
  // The mean of a one-bit mask rounds to 1 where at least half of the block is inside.
  inherit: roiFollows(),
});
