// The operators that are one affine transform. Their bounds are rounded as JAI rounds them.

import {
  type AffineTransform,
  boundsOf,
  chainTransforms,
  defineOperator,
  determinantOf,
  IDENTITY,
  type Layout,
  type NodeContext,
  type OperatorDescriptor,
  type OpImageSetup,
  type ParameterTable,
  type ParameterValues,
  param,
  type Rectangle,
  type ResamplingOptions,
  rectangleBetween,
  transformRectangle,
  translation,
} from "@rastergraph/core";
import { finite } from "../parameters.js";
import { AffineImage, isWholeShift } from "./affine-image.js";
import {
  backgroundParameter,
  interpolationParameter,
  masksBackground,
  ONE_SOURCE,
  RESAMPLING_COST,
  roiFollows,
  transformedLayout,
  withDefaultBackground,
} from "./moving.js";

const ROUNDING = 1e-9;

/** The first pixel whose centre is at or after an edge. */
const firstPixelFrom = (edge: number): number => Math.ceil(edge - 0.5 - ROUNDING) + 0;
export const wholePixelsIn = (length: number): number => Math.max(1, Math.floor(length + ROUNDING));

export function transformedBounds(transform: AffineTransform, source: Layout): Rectangle {
  const { x, y, width, height } = transformRectangle(transform, boundsOf(source));
  const [left, top] = [firstPixelFrom(x), firstPixelFrom(y)];
  const onlyScales = transform[0] > 0 && transform[3] > 0 && transform[1] === 0 && transform[2] === 0;
  if (!onlyScales) return { x: left, y: top, width: wholePixelsIn(width), height: wholePixelsIn(height) };
  return rectangleBetween(
    left,
    top,
    Math.max(left + 1, firstPixelFrom(x + width)),
    Math.max(top + 1, firstPixelFrom(y + height)),
  );
}

/** Whether a rectangle stays one, and so fills its bounds. */
const isUpright = ([m00, m10, m01, m11]: AffineTransform): boolean =>
  (m10 === 0 && m01 === 0) || (m00 === 0 && m11 === 0);

export function checkInvertible(transform: AffineTransform): string | undefined {
  const determinant = determinantOf(transform);
  if (determinant !== 0 && Number.isFinite(determinant)) return undefined;
  return `the transform [${transform.join(", ")}] leaves the image no area, so it has no inverse`;
}

function defineAffine<const Name extends string, P extends ParameterTable>(
  name: Name,
  description: string,
  parameters: P,
  transformOf: (parameters: ParameterValues<P>, source: Layout) => AffineTransform,
): OperatorDescriptor<Name, typeof ONE_SOURCE, P, Record<never, never>, undefined> {
  const transformIn = (context: NodeContext<typeof ONE_SOURCE, P>): AffineTransform =>
    transformOf(context.parameters, context.sources.source0.layout);
  return defineOperator({
    name,
    description,
    cost: RESAMPLING_COST,
    sources: ONE_SOURCE,
    parameters,
    validate: (context) => checkInvertible(transformIn(context)),
    layout: (context) => {
      const [source, transform] = [context.sources.source0.layout, transformIn(context)];
      const options = context.parameters as ResamplingOptions;
      const layout = transformedLayout(source, transform, transformedBounds(transform, source), options.interpolation);
      const { tileWidth, tileHeight, palette } = source;
      if (isWholeShift(transform)) return { ...layout, tileWidth, tileHeight, palette };
      return isUpright(transform) ? layout : { ...layout, hasMask: masksBackground(options, source, context.hints) };
    },
    image: (setup: OpImageSetup<P, undefined>) => {
      const source = setup.inputs[0].layout;
      return new AffineImage(
        setup,
        transformOf(setup.parameters, source),
        withDefaultBackground(setup.parameters as ResamplingOptions, source),
      );
    },
    inherit: roiFollows({
      ...("interpolation" in parameters && { interpolation: "NEAREST" }),
      ...("backgroundValues" in parameters && { backgroundValues: [0] }),
    }),
  });
}

const SHIFT = {
  xTrans: finite("The shift to the right, in pixels").default(0),
  yTrans: finite("The shift downward, in pixels").default(0),
};
const RESAMPLING = { interpolation: interpolationParameter, backgroundValues: backgroundParameter };

export const AffineDescriptor = defineAffine(
  "Affine",
  "Resamples through an affine transform.",
  {
    transform: param
      .transform("[m00, m10, m01, m11, m02, m12], from the source's coordinates to the result's")
      .default(IDENTITY),
    ...RESAMPLING,
  },
  ({ transform }) => transform,
);

export const ScaleDescriptor = defineAffine(
  "Scale",
  "Enlarges or shrinks about (0, 0), then shifts.",
  {
    xScale: finite("The factor for widths").default(1),
    yScale: finite("The factor for heights").default(1),
    ...SHIFT,
    interpolation: interpolationParameter,
  },
  ({ xScale, yScale, xTrans, yTrans }) => [xScale, 0, 0, yScale, xTrans, yTrans],
);

export const TranslateDescriptor = defineAffine(
  "Translate",
  "Shifts the image coordinates. Whole pixels only move the origin.",
  { ...SHIFT, interpolation: interpolationParameter },
  ({ xTrans, yTrans }) => translation(xTrans, yTrans),
);

/** Makes quarter turns exact. */
const zeroIfTiny = (value: number): number => (Math.abs(value) < 1e-15 ? 0 : value);

export const RotateDescriptor = defineAffine(
  "Rotate",
  "Turns about a point.",
  {
    xOrigin: finite("The x of the point that stays").default(0),
    yOrigin: finite("The y of the point that stays").default(0),
    angle: finite("In radians, clockwise as the image is shown").default(0),
    ...RESAMPLING,
  },
  ({ xOrigin, yOrigin, angle }) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map(zeroIfTiny);
    return chainTransforms(translation(-xOrigin, -yOrigin), [cos, sin, -sin, cos, xOrigin, yOrigin]);
  },
);

const TRANSPOSITIONS = {
  FLIP_VERTICAL: [1, 0, 0, -1, 0, 0],
  FLIP_HORIZONTAL: [-1, 0, 0, 1, 0, 0],
  FLIP_DIAGONAL: [0, 1, 1, 0, 0, 0],
  FLIP_ANTIDIAGONAL: [0, -1, -1, 0, 0, 0],
  ROTATE_90: [0, 1, -1, 0, 0, 0],
  ROTATE_180: [-1, 0, 0, -1, 0, 0],
  ROTATE_270: [0, -1, 1, 0, 0, 0],
} as const;
type Transposition = keyof typeof TRANSPOSITIONS;
const TRANSPOSITION_NAMES = Object.keys(TRANSPOSITIONS) as Transposition[];

export const TransposeDescriptor = {
  ...(Object.fromEntries(TRANSPOSITION_NAMES.map((name) => [name, name])) as {
    readonly [Name in Transposition]: Name;
  }),
  ...defineAffine(
    "Transpose",
    "Flips, or turns clockwise by quarters. The top left corner stays where it is.",
    { type: param.choice("The flip or turn", TRANSPOSITION_NAMES) },
    ({ type }, source) => {
      const turned = transformRectangle(TRANSPOSITIONS[type], boundsOf(source));
      return chainTransforms(TRANSPOSITIONS[type], translation(source.minX - turned.x, source.minY - turned.y));
    },
  ),
};
