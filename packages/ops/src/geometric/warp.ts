import {
  boundsOf,
  defineOperator,
  GeometricOpImage,
  type GeometricSetup,
  invertTransform,
  type Point,
  type PointMap,
  param,
  type ResamplingOptions,
  toBounds,
} from "@rastergraph/core";
import { checkInvertible, transformedBounds } from "./affine.js";
import { AffineImage } from "./affine-image.js";
import {
  backgroundParameter,
  interpolationParameter,
  masksBackground,
  movedLayout,
  ONE_SOURCE,
  RESAMPLING_COST,
  roiFollows,
  transformedLayout,
  withDefaultBackground,
} from "./moving.js";
import { affineOf, pointMapOf, warpParameter } from "./warps.js";

class WarpImage extends GeometricOpImage {
  constructor(
    setup: GeometricSetup,
    private readonly warp: PointMap,
    options: ResamplingOptions,
  ) {
    super(setup, options);
  }

  override mapDestPoint({ x, y }: Point): Point | undefined {
    return this.warp(x, y);
  }
}

export const WarpDescriptor = defineOperator({
  name: "Warp",
  description: "Resamples through any map from the result to the source.",
  cost: 4 * RESAMPLING_COST,
  sources: ONE_SOURCE,
  parameters: {
    warp: warpParameter,
    interpolation: interpolationParameter,
    backgroundValues: backgroundParameter,
    bounds: param.rectangle("The result's. By default the source's, or where a warp of degree 1 takes them").optional(),
  },
  validate: ({ parameters }) => {
    const affine = affineOf(parameters.warp);
    return affine && checkInvertible(affine);
  },
  layout: ({
    sources: {
      source0: { layout },
    },
    parameters,
    hints,
  }) => {
    const { warp, interpolation, bounds } = parameters;
    const hasMask = masksBackground(parameters, layout, hints);
    const affine = affineOf(warp);
    // Six numbers cannot say where bent pixels lie on the map.
    if (!affine)
      return {
        ...movedLayout(layout, interpolation),
        ...toBounds(bounds ?? boundsOf(layout)),
        geoTransform: undefined,
        crs: undefined,
        hasMask,
      };
    const forward = invertTransform(affine);
    return {
      ...transformedLayout(layout, forward, bounds ?? transformedBounds(forward, layout), interpolation),
      hasMask,
    };
  },
  image: (setup) => {
    const { warp } = setup.parameters;
    const affine = affineOf(warp);
    const options = withDefaultBackground(setup.parameters, setup.inputs[0].layout);
    return affine
      ? new AffineImage(setup, invertTransform(affine), options)
      : new WarpImage(setup, pointMapOf(warp), options);
  },
  inherit: roiFollows({ interpolation: "NEAREST", backgroundValues: [0] }),
});
