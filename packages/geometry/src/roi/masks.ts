// Every ROI is a lazy one-bit image, which operators read as one more input. These operators make those images.
import {
  allocateTile,
  defineOperator,
  OpImage,
  type OpImageSetup,
  param,
  RENDER,
  type Rectangle,
  type Tile,
  toBounds,
  trusted,
  WORTH_KEEPING,
  type Workspace,
} from "@rastergraph/core";
import { type CoverageRule, Rasterizer } from "../coverage/rasterizer.js";
import type { IndexedShapes } from "../coverage/shape-index.js";

/** Shares that are a half but for rounding must fall on the same side in every tiling. */
const MORE_THAN_HALF = 0.5 + 1e-9;

class ShapeMaskImage extends OpImage {
  override readonly [WORTH_KEEPING] = false;

  constructor(
    setup: OpImageSetup,
    private readonly rasterizer: Rasterizer,
  ) {
    super(setup);
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    const tile = allocateTile(scratch, rect, this.layout);
    const mask = tile.bands[0].fill(0);
    for (const { whole, partial } of this.rasterizer.cover(rect, scratch)) {
      for (let i = 0; i < whole.length; i += 2) mask.fill(1, whole[i], whole[i + 1]);
      for (let i = 0; partial && i < partial.spans.length; i += 2) {
        for (let pixel = partial.spans[i]; pixel < partial.spans[i + 1]; pixel++) {
          if (partial.shares[pixel] > MORE_THAN_HALF) mask[pixel] = 1;
        }
      }
    }
    return tile;
  }
}

export const ShapeMask = defineOperator({
  name: "ShapeMask",
  description: "1 where shapes cover a pixel. Under the exact rule, more than half of it.",
  hidden: true,
  sources: {},
  parameters: { shapes: trusted<IndexedShapes>(), rule: trusted<CoverageRule>(), bounds: param.rectangle("") },
  layout: ({ parameters }) => ({ ...toBounds(parameters.bounds), dataType: "bit" }),
  image: (setup) => new ShapeMaskImage(setup, new Rasterizer(setup.parameters.shapes, setup.parameters.rule)),
});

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
