// What the area operators share: their source, layout and checks, the ROI property, and the walk over the bands.
import {
  accessPlane,
  accessValues,
  type BandValues,
  boundsOf,
  COMPUTE_AREA,
  contains,
  expandedLayout,
  extenderNeedsMask,
  Formula,
  interiorOf,
  type KernelData,
  type Layout,
  NeighbourhoodImage,
  noDataTile,
  type OpImageSetup,
  type OppositeEdges,
  type Padding,
  paddingOfKernel,
  type Rectangle,
  type RenderedOp,
  type RenderingHints,
  type Request,
  readOppositeEdges,
  rotateKernel,
  type SamplePlane,
  type Tile,
  tileOfPlanes,
} from "@rastergraph/core";
import { ROI, ROIShape } from "@rastergraph/geometry";
import { px, type Scratch } from "@rastergraph/kernel";

export const FILTERED_SOURCE = { source0: { help: "The image to filter" } } as const;

export interface AreaContext<Values = unknown> {
  readonly sources: { readonly source0: RenderedOp };
  readonly parameters: Values;
  readonly hints: RenderingHints;
}

/** For operators that filter each band. A palette stays if they work on its indices. */
export function filteredLayout({ sources: { source0 }, hints }: AreaContext): Partial<Layout> {
  const { layout } = source0;
  const masking = extenderNeedsMask(layout, hints.borderExtender) && { hasMask: true };
  return { palette: layout.palette, ...expandedLayout(layout, hints), ...masking };
}

/** A result that is mostly small and positive, whatever the source holds, must not take over a no-data value like 0. */
export function layoutOfMagnitudes({ noData }: Layout): Partial<Layout> {
  return noData !== undefined && noData >= 0 ? { noData: undefined } : {};
}

/** How far the kernel reaches once it is turned by 180°. */
export function turnedPadding({ kernel }: { readonly kernel: KernelData }): Padding {
  return paddingOfKernel(rotateKernel(kernel));
}

export function checkKernelFits({ left, right, top, bottom }: Padding, { width, height }: Layout): string | undefined {
  if (left + right < width && top + bottom < height) return undefined;
  return `a kernel of ${left + 1 + right} x ${top + 1 + bottom} is larger than the image, which is ${width} x ${height}`;
}

/** Without an extender, a kernel that is larger than the image would leave nothing but the rim of zeros. */
export function checkAnyPixelFits(padding: Padding, { sources, hints }: AreaContext): string | undefined {
  const problem = hints.borderExtender ? undefined : checkKernelFits(padding, sources.source0.layout);
  return problem && `${problem}. Use a smaller one, or give the borderExtender hint`;
}

/** The ROI property loses the rim that is not computed. */
export function roiShrinks<Values>(paddingOf: (parameters: Values) => Padding): {
  ROI(roi: unknown, context: AreaContext<Values>): unknown;
} {
  return {
    ROI: (roi, { sources: { source0 }, parameters, hints }) => {
      const bounds = boundsOf(source0.layout);
      const computed = hints.borderExtender ? bounds : interiorOf(bounds, paddingOf(parameters));
      if (!(roi instanceof ROI) || !computed || contains(computed, roi.getBounds())) return roi;
      return roi.intersect(new ROIShape(computed));
    },
  };
}

/** Only then does `prepare` read the opposite edges. */
export const wrapsRound = ({ hints }: AreaContext): boolean => hints.borderExtender === "WRAP";

/** The members of a descriptor that follow from how far the operator reads. */
export function readsAround<Values>(paddingOf: (parameters: Values) => Padding): {
  prepare(context: AreaContext<Values> & Request): Promise<OppositeEdges>;
  preparesFromSources: typeof wrapsRound;
  inherit: ReturnType<typeof roiShrinks<Values>>;
} {
  return {
    prepare: (context) =>
      readOppositeEdges(context.sources.source0, context.hints.borderExtender, paddingOf(context.parameters), context),
    preparesFromSources: wrapsRound,
    inherit: roiShrinks(paddingOf),
  };
}

/** Computes `rect` of one band, in any type, with NaN for no-data. */
export type BandFilter = (scratch: Scratch, band: BandValues, rect: Rectangle) => SamplePlane;

const WHERE_SOURCE_IS_VALID = new Formula((own, result) => px.whereValid([own], result));

/** Filters each band by itself. A pixel that is no-data stays so. */
export class BandwiseImage extends NeighbourhoodImage {
  constructor(
    setup: OpImageSetup,
    padding: Padding,
    private readonly filter: BandFilter,
  ) {
    super(setup, padding);
  }

  override [COMPUTE_AREA]([source]: readonly Tile[], rect: Rectangle, scratch: Scratch): Tile {
    if (source.allNoData) return noDataTile(scratch, rect, this.layout);
    const { dataType } = this.layout;
    return eachBand(scratch, source, (values) => {
      const result = this.filter(scratch, values, rect);
      if (!values.hasNaN) return accessPlane(scratch, result, dataType);
      return WHERE_SOURCE_IS_VALID.apply(scratch, rect, dataType, values, result);
    });
  }
}

/** What one band needed along the way is free for the next. */
export function eachBand(scratch: Scratch, source: Tile, compute: (values: BandValues) => SamplePlane): Tile {
  const planes = source.bands.map((_, band) => {
    const mark = scratch.mark();
    const plane = compute(accessValues(scratch, source, band));
    scratch.release(mark, plane.mask ? [plane.samples, plane.mask] : [plane.samples]);
    return plane;
  });
  return tileOfPlanes(planes);
}
