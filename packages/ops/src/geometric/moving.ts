// What the operators that move pixels share: their parameters, and how georeferencing and the ROI property follow.
import {
  type AffineTransform,
  chainTransforms,
  create,
  declaresNoData,
  fromGeoTransform,
  Interpolation,
  invertTransform,
  type Layout,
  param,
  type Rectangle,
  type RenderedOp,
  type RenderingHints,
  type Resampling,
  type ResamplingOptions,
  toBounds,
  toGeoTransform,
} from "@rastergraph/core";
import { ROI } from "@rastergraph/geometry";
import { isFloat } from "@rastergraph/kernel";
import { maskOver } from "./framed-mask.js";

export const RESAMPLING_COST = 8;

export const ONE_SOURCE = { source0: { help: "The image to move" } } as const;

export const interpolationParameter = param
  .choice("How values between pixel centres are found", Object.values(Interpolation))
  .default("NEAREST");

export const backgroundParameter = param
  .list(
    param.number(
      "For pixels that no source reaches, by band. By default no-data if the source has georeferencing or no-data, and otherwise 0",
    ),
  )
  .optional();

/** In a picture 0 is a harmless background, as in JAI. On a map it would pass for a measurement. */
export function isMap(layout: Layout): boolean {
  return layout.geoTransform !== undefined || declaresNoData(layout);
}

/** The `hasMask` of a result with pixels that no source reaches: true unless a sample value can mark them. */
export function masksGaps(sources: readonly Layout[], hints: RenderingHints): true | undefined {
  const hasMark = sources.some(({ noData }) => noData !== undefined) || isFloat(hints.dataType ?? sources[0].dataType);
  return hasMark ? undefined : true;
}

/** As `masksGaps`, for an operator that takes `backgroundValues`. */
export function masksBackground(options: ResamplingOptions, source: Layout, hints: RenderingHints): true | undefined {
  return withDefaultBackground(options, source).backgroundValues ? undefined : masksGaps([source], hints);
}

export function withDefaultBackground(options: ResamplingOptions, source: Layout): ResamplingOptions {
  const backgroundValues = options.backgroundValues ?? (isMap(source) ? undefined : [0]);
  return { interpolation: options.interpolation, backgroundValues };
}

/** The source's tiles, which may be strips, would suit the result only by chance. Blended indices have no colour. */
export function movedLayout(source: Layout, method: Resampling = "NEAREST"): Partial<Layout> {
  const palette = method === "NEAREST" || method === "MODE" ? source.palette : undefined;
  return { tileWidth: undefined, tileHeight: undefined, palette };
}

/** Every pixel stays where it was on the map. */
export function transformedLayout(
  source: Layout,
  transform: AffineTransform,
  bounds: Rectangle,
  method?: Resampling,
): Partial<Layout> {
  const toMap =
    source.geoTransform && chainTransforms(invertTransform(transform), fromGeoTransform(source.geoTransform));
  return { ...movedLayout(source, method), ...toBounds(bounds), geoTransform: toMap && toGeoTransform(toMap) };
}

interface MovingContext {
  readonly node: RenderedOp;
  readonly sources: { readonly source0: RenderedOp };
  readonly parameters: object;
}

/** The ROI's mask takes the place of the source and goes through the same operator, with some parameters changed. */
export function roiFollows(changes: Readonly<Record<string, unknown>> = {}): {
  ROI(roi: unknown, context: MovingContext): unknown;
} {
  return {
    ROI: (roi, { node, sources, parameters }) => {
      if (!(roi instanceof ROI)) return roi;
      const source0 = maskOver(roi.getAsImage(), sources.source0);
      return new ROI(create(node.operationName, { ...sources, source0, ...parameters, ...changes }), 1);
    },
  };
}
