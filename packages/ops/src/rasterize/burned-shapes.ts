import {
  allocateTile,
  areaOf,
  boundsOf,
  defineOperator,
  type Layout,
  OpImage,
  type OpImageSetup,
  param,
  RENDER,
  type Rectangle,
  type Tile,
  trusted,
  type Workspace,
} from "@rastergraph/core";
import {
  type CoverageRule,
  describeExtent,
  indexShapes,
  type MapShapes,
  placeOnImage,
  Rasterizer,
  SHARE_ROUNDING,
  ShapeFinder,
} from "@rastergraph/geometry";
import { isFloat, type SampleArray, type Spans } from "@rastergraph/kernel";

function fillSpans(samples: SampleArray, spans: Spans, value: number): void {
  for (let i = 0; i < spans.length; i += 2) samples.fill(value, spans[i], spans[i + 1]);
}

class BurnedShapesImage extends OpImage {
  constructor(
    setup: OpImageSetup,
    private readonly rasterizer: Rasterizer,
    private readonly values: Float64Array,
    private readonly background: number | undefined,
  ) {
    super(setup);
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    const { rasterizer, values, background, layout } = this;
    const tile = allocateTile(scratch, rect, layout);
    const samples = tile.bands[0].fill(background ?? (isFloat(layout.dataType) ? Number.NaN : 0));
    const valid = layout.hasMask ? scratch.allocate("uint8", areaOf(rect)).fill(0) : undefined;
    const largestShares = rasterizer.rule === "EXACT" ? scratch.allocate("float64", areaOf(rect)).fill(0) : undefined;
    let isEmpty = true;
    for (const { shape, whole, partial } of rasterizer.cover(rect, scratch, (each) => !Number.isNaN(values[each]))) {
      isEmpty = false;
      fillSpans(samples, whole, values[shape]);
      if (valid) for (const spans of partial ? [whole, partial.spans] : [whole]) fillSpans(valid, spans, 1);
      if (!largestShares) continue;
      fillSpans(largestShares, whole, 1);
      for (let i = 0; partial && i < partial.spans.length; i += 2) {
        for (let pixel = partial.spans[i]; pixel < partial.spans[i + 1]; pixel++) {
          if (partial.shares[pixel] < largestShares[pixel] - SHARE_ROUNDING) continue;
          largestShares[pixel] = partial.shares[pixel];
          samples[pixel] = values[shape];
        }
      }
    }
    return valid ? { ...tile, masks: [valid.includes(0) ? valid : undefined], allNoData: isEmpty } : tile;
  }
}

/** Rasterize, once its grid is known. It has no `like`, which would draw that node's graph into every job. */
export const BurnedShapes = defineOperator({
  name: "BurnedShapes",
  description: "Each shape's value in the pixels that it takes.",
  hidden: true,
  sources: {},
  parameters: {
    grid: trusted<Partial<Layout>>(),
    shapes: trusted<MapShapes>(),
    values: trusted<Float64Array>(),
    rule: trusted<CoverageRule>(),
    background: param.number("").optional(),
  },
  layout: ({ parameters }) => parameters.grid,
  prepare: async ({ node: { layout }, parameters, warn }) => {
    const { shapes, extent } = await placeOnImage(parameters.shapes, layout);
    const indexed = indexShapes(shapes);
    if (parameters.shapes.coordinates.length > 0 && !new ShapeFinder(indexed).isAnyNear(boundsOf(layout)))
      warn(`No feature meets the raster. The features span ${extent}; the raster spans ${describeExtent(layout)}`);
    return indexed;
  },
  image: (setup) => {
    const { rule, values, background } = setup.parameters;
    return new BurnedShapesImage(setup, new Rasterizer(setup.prepared, rule), values, background);
  },
});
