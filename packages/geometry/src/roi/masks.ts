// Every ROI is a lazy one-bit image, which operators read as one more input. These operators make those images.
import {
  type Allocator,
  areaOf,
  boundsOf,
  contains,
  create,
  defineOperator,
  ExpressionOpImage,
  type Hints,
  inDependencyOrder,
  intersect,
  type NodeState,
  OpImage,
  type OpImageSetup,
  type PixelSource,
  param,
  RENDER,
  type Rectangle,
  type RenderedOp,
  stateOf,
  type Tile,
  toBounds,
  trusted,
  WORTH_KEEPING,
  type Workspace,
} from "@rastergraph/core";
import { type Condition, px, type Value } from "@rastergraph/kernel";
import { Interior, type Side } from "../coverage/interior.js";
import { Rasterizer, SHARE_ROUNDING } from "../coverage/rasterizer.js";
import { indexShapes } from "../coverage/shape-index.js";
import type { Shapes } from "../shapes.js";

const interiors = new WeakMap<Shapes, Interior>();

/** The index is derived, so it stays out of the parameters, which are hashed and saved. */
export function interiorOf(shapes: Shapes): Interior {
  const interior = interiors.get(shapes) ?? new Interior(indexShapes(shapes));
  interiors.set(shapes, interior);
  return interior;
}

export class MaskPainter {
  readonly #rasterizer: Rasterizer;

  constructor(
    private readonly interior: Interior,
    antiAliasing: boolean,
  ) {
    this.#rasterizer = new Rasterizer(interior.shapes, antiAliasing ? "EXACT" : "CORNER");
  }

  paint(rect: Rectangle, allocator: Allocator): Uint8Array {
    const side = this.interior.sideOf(rect);
    const mask = allocator.allocate("bit", areaOf(rect)).fill(side === "INSIDE" ? 1 : 0);
    if (side) return mask;
    for (const { whole, partial } of this.#rasterizer.cover(rect, allocator)) {
      for (let i = 0; i < whole.length; i += 2) mask.fill(1, whole[i], whole[i + 1]);
      for (let i = 0; partial && i < partial.spans.length; i += 2) {
        for (let pixel = partial.spans[i]; pixel < partial.spans[i + 1]; pixel++) {
          if (partial.shares[pixel] > 0.5 + SHARE_ROUNDING) mask[pixel] = 1;
        }
      }
    }
    return mask;
  }
}

class ShapeMaskImage extends OpImage {
  override readonly [WORTH_KEEPING] = false;

  constructor(
    setup: OpImageSetup,
    private readonly painter: MaskPainter,
  ) {
    super(setup);
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    return { ...rect, dataType: "bit", bands: [this.painter.paint(rect, scratch)], masks: [undefined] };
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
  image: (setup) =>
    new ShapeMaskImage(setup, new MaskPainter(new Interior(setup.prepared), setup.parameters.antiAliasing)),
});

/** It costs the vertices, however many pixels it spans. */
export function maskOfShapes(shapes: Shapes, antiAliasing: boolean, bounds: Rectangle, hints?: Hints): RenderedOp {
  return create(ShapeMask, { shapes, antiAliasing, bounds }, hints);
}

class ThresholdMaskImage extends ExpressionOpImage {
  constructor(
    setup: OpImageSetup,
    private readonly threshold: number,
  ) {
    super(setup);
  }

  override express([image]: readonly PixelSource[]): readonly Value[] {
    return [px.select(px.ge(image.band(0), px.constant(this.threshold)), 1, 0)];
  }
}

const MASK_LAYOUT = { dataType: "bit", noData: undefined, hasMask: false } as const;

export const ThresholdMask = defineOperator({
  name: "ThresholdMask",
  description: "1 where a sample is valid and at least the threshold.",
  hidden: true,
  sources: { image: { help: "One band" } },
  parameters: { threshold: param.number(""), fitsAnyGrid: param.boolean("").default(false) },
  layout: ({ parameters }) => ({
    ...MASK_LAYOUT,
    ...(parameters.fitsAnyGrid && { geoTransform: undefined, crs: undefined }),
  }),
  image: (setup) => new ThresholdMaskImage(setup, setup.parameters.threshold),
});

/** They take plain booleans too, and then give one. */
export const COMBINATIONS = {
  add: px.or,
  intersect: px.and,
  subtract: (a: Condition, b: Condition): Condition => px.and(a, px.not(b)),
  exclusiveOr: (a: Condition, b: Condition): Condition => px.and(px.or(a, b), px.not(px.and(a, b))),
};

export type Combination = keyof typeof COMBINATIONS;

class CombinedMaskImage extends ExpressionOpImage {
  constructor(
    setup: OpImageSetup,
    private readonly combination: Combination,
  ) {
    super(setup);
  }

  override express([roi, other]: readonly PixelSource[]): readonly Value[] {
    return [px.select(COMBINATIONS[this.combination](px.eq(roi.band(0), 1), px.eq(other.band(0), 1)), 1, 0)];
  }
}

/** The operators And, Or and Xor will not do: they cover only what both sources cover. */
export const CombinedMask = defineOperator({
  name: "CombinedMask",
  description: "Combines two masks, which are 0 beyond their bounds.",
  hidden: true,
  sources: { roi: { help: "A mask" }, other: { help: "A mask" } },
  parameters: {
    combination: param.choice("", Object.keys(COMBINATIONS) as Combination[]),
    bounds: param.rectangle(""),
  },
  layout: ({ parameters }) => ({
    ...MASK_LAYOUT,
    ...toBounds(parameters.bounds),
    tileWidth: undefined,
    tileHeight: undefined,
  }),
  image: (setup) => new CombinedMaskImage(setup, setup.parameters.combination),
});

export const ROI_OPERATORS = [ShapeMask, ThresholdMask, CombinedMask];

/** Whether a node is already 0 or 1 everywhere, by being one of these. */
export function isMask(node: RenderedOp): boolean {
  const { descriptor, layout } = stateOf(node).producer;
  return layout.dataType === "bit" && ROI_OPERATORS.some(({ name }) => name === descriptor.name);
}

/** The polygons behind a mask, if it was drawn from any. */
export function interiorBehind({ producer: { descriptor, definition } }: NodeState): Interior | undefined {
  return descriptor.name === ShapeMask.name ? interiorOf(definition.parameters.shapes as Shapes) : undefined;
}

/** Where a rectangle of whole pixels lies, if bounds and outlines tell that without any pixel being computed. */
export function sideOfMask(mask: RenderedOp, rect: Rectangle): Side | undefined {
  const sides = new Map<NodeState, Side | undefined>();
  const operandsOf = ({ descriptor, definition, layout }: NodeState): NodeState[] =>
    descriptor.name === CombinedMask.name && intersect(boundsOf(layout), rect)
      ? definition.sources.map(({ target }) => target.producer)
      : [];
  const { producer } = stateOf(mask);
  for (const state of inDependencyOrder([producer], operandsOf)) {
    const [within, operands] = [intersect(boundsOf(state.layout), rect), operandsOf(state)];
    let side: Side | undefined = "OUTSIDE";
    if (operands.length > 0) {
      const combination = state.definition.parameters.combination as Combination;
      side = combineSides(combination, sides.get(operands[0]), sides.get(operands[1]));
    } else if (within) side = interiorBehind(state)?.sideOf(within);
    sides.set(state, side === "INSIDE" && !contains(boundsOf(state.layout), rect) ? undefined : side);
  }
  return sides.get(producer);
}

/** An unknown side may still not matter, as when the other operand of an intersection is outside. */
function combineSides(combination: Combination, a: Side | undefined, b: Side | undefined): Side | undefined {
  const cases = (side: Side | undefined): boolean[] => (side ? [side === "INSIDE"] : [true, false]);
  const outcomes = cases(a).flatMap((first) => cases(b).map((second) => COMBINATIONS[combination](first, second)));
  return outcomes.every(Boolean) ? "INSIDE" : outcomes.some(Boolean) ? undefined : "OUTSIDE";
}
