// Every ROI is a lazy one-bit image, which operators read as one more input. These operators make those images.
import {
  allocateTile,
  create,
  defineOperator,
  type Hints,
  OpImage,
  type OpImageSetup,
  param,
  RENDER,
  type Rectangle,
  type RenderedOp,
  type Tile,
  toBounds,
  trusted,
  WORTH_KEEPING,
  type Workspace,
} from "@rastergraph/core";
import { Interior } from "../coverage/interior.js";
import { Rasterizer, SHARE_ROUNDING } from "../coverage/rasterizer.js";
import { type IndexedShapes, indexShapes } from "../coverage/shape-index.js";
import type { Shapes } from "../shapes.js";

const interiors = new WeakMap<Shapes, Interior>();

/** The index is derived, so it stays out of the parameters, which are hashed and saved. */
export function interiorOf(shapes: Shapes): Interior {
  const interior = interiors.get(shapes) ?? new Interior(indexShapes(shapes));
  interiors.set(shapes, interior);
  return interior;
}

class ShapeMaskImage extends OpImage {
  override readonly [WORTH_KEEPING] = false;
  readonly #interior: Interior;
  readonly #rasterizer: Rasterizer;

  constructor(setup: OpImageSetup, shapes: IndexedShapes, antiAliasing: boolean) {
    super(setup);
    this.#interior = new Interior(shapes);
    this.#rasterizer = new Rasterizer(shapes, antiAliasing ? "EXACT" : "CORNER");
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    const tile = allocateTile(scratch, rect, this.layout);
    const side = this.#interior.sideOf(rect);
    const mask = tile.bands[0].fill(side === "INSIDE" ? 1 : 0);
    if (side) return tile;
    for (const { whole, partial } of this.#rasterizer.cover(rect, scratch)) {
      for (let i = 0; i < whole.length; i += 2) mask.fill(1, whole[i], whole[i + 1]);
      for (let i = 0; partial && i < partial.spans.length; i += 2) {
        for (let pixel = partial.spans[i]; pixel < partial.spans[i + 1]; pixel++) {
          if (partial.shares[pixel] > 0.5 + SHARE_ROUNDING) mask[pixel] = 1;
        }
      }
    }
    return tile;
  }
}

export const ShapeMask = defineOperator({
  name: "ShapeMask",
  description: "1 where polygons hold a pixel's top-left corner or, with anti-aliasing, more than half of the pixel.",
  hidden: true,
  sources: {},
  parameters: { shapes: trusted<Shapes>(), antiAliasing: param.boolean(""), bounds: param.rectangle("") },
  layout: ({ parameters }) => ({ ...toBounds(parameters.bounds), dataType: "bit" }),
  prepare: async ({ parameters }) => interiorOf(parameters.shapes).shapes,
  image: (setup) => new ShapeMaskImage(setup, setup.prepared, setup.parameters.antiAliasing),
});

/** It costs the vertices, however many pixels it spans. */
export function maskOfShapes(shapes: Shapes, antiAliasing: boolean, bounds: Rectangle, hints?: Hints): RenderedOp {
  return create(ShapeMask, { shapes, antiAliasing, bounds }, hints);
}

class ThresholdMaskImage extends OpImage {
  override readonly [WORTH_KEEPING] = false;

  constructor(
    setup: OpImageSetup,
    private readonly threshold: number,
  ) {
    super(setup);
  }

  override [RENDER](rect: Rectangle, [source]: readonly Tile[], { scratch }: Workspace): Tile {
    const tile = allocateTile(scratch, rect, this.layout);
    const [samples, valid, mask] = [source.bands[0], source.masks[0], tile.bands[0]];
    for (let i = 0; i < mask.length; i++) mask[i] = samples[i] >= this.threshold && valid?.[i] !== 0 ? 1 : 0;
    return tile;
  }
}

export const ThresholdMask = defineOperator({
  name: "ThresholdMask",
  description: "1 where a sample is valid and at least the threshold.",
  hidden: true,
  sources: { image: { help: "One band" } },
  parameters: { threshold: param.number("") },
  layout: () => ({ dataType: "bit", noData: undefined, hasMask: false }),
  image: (setup) => new ThresholdMaskImage(setup, setup.parameters.threshold),
});

export const ROI_OPERATORS = [ShapeMask, ThresholdMask];
