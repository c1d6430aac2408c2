// Every ROI is a lazy one-bit image, which operators read as one more input. These operators make those images.
// They are public, since a saved graph can name no others.
import {
  type Allocator,
  areaOf,
  boundsOf,
  contains,
  createNode,
  defineOperator,
  ExpressionOpImage,
  type Hints,
  IS_BLANK,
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
  tileOfSamples,
  toBounds,
  WORTH_KEEPING,
  type Workspace,
} from "@rastergraph/core";
import { type Condition, px, type Value } from "@rastergraph/kernel";
import { Interior, type Side } from "../coverage/interior.js";
import { Rasterizer, SHARE_ROUNDING } from "../coverage/rasterizer.js";
import { indexShapes } from "../coverage/shape-index.js";
import type { Shapes } from "../shapes.js";
import { polygonsParameter } from "./polygons.js";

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
    readonly interior: Interior,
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

  override [IS_BLANK](rect: Rectangle): boolean {
    return this.painter.interior.sideOf(rect) === "OUTSIDE";
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    return tileOfSamples(rect, "bit", [this.painter.paint(rect, scratch)]);
  }
}

export const VectorBinarizeDescriptor = defineOperator({
  name: "VectorBinarize",
  description: "A one-bit image that is 1 inside polygons.",
  sources: {},
  parameters: {
    minx: param.integer("The first column").default(0),
    miny: param.integer("The first row").default(0),
    width: param.integer("Pixels in a row", { min: 1 }),
    height: param.integer("Rows", { min: 1 }),
    geometry: polygonsParameter("Polygons in image coordinates"),
    antiAliasing: param
      .boolean("Take the pixels that are more than half covered, and not those whose top-left corner is inside")
      .default(false),
  },
  layout: ({ parameters: { minx, miny, width, height } }) => ({
    minX: minx,
    minY: miny,
    width,
    height,
    dataType: "bit",
  }),
  prepare: async ({ parameters }) => interiorOf(parameters.geometry).shapes,
  image: (setup) =>
    new ShapeMaskImage(setup, new MaskPainter(new Interior(setup.prepared), setup.parameters.antiAliasing)),
});

/** It costs the vertices, however many pixels it spans. */
export function maskOfShapes(shapes: Shapes, antiAliasing: boolean, bounds: Rectangle, hints?: Hints): RenderedOp {
  const { x: minx, y: miny, width, height } = bounds;
  return createNode(VectorBinarizeDescriptor, { minx, miny, width, height, geometry: shapes, antiAliasing }, hints);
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

const MASK_LAYOUT = { dataType: "bit", numBands: 1, noData: undefined, hasMask: false } as const;

export const ThresholdMaskDescriptor = defineOperator({
  name: "ThresholdMask",
  description: "The mask of an ROI of pixels: 1 where a sample is valid and at least a threshold, and 0 elsewhere.",
  sources: { image: { help: "An image, whose first band is tested" } },
  parameters: {
    threshold: param.number("The least sample that is inside"),
    fitsAnyGrid: param
      .boolean("Drop the georeferencing, so that the mask goes with an image on any grid")
      .default(false),
  },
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

  override [IS_BLANK](_rect: Rectangle, isInputBlank: (input: number) => boolean): boolean {
    const sideOf = (input: number): Side | undefined => (isInputBlank(input) ? "OUTSIDE" : undefined);
    return combineSides(this.combination, sideOf(0), sideOf(1)) === "OUTSIDE";
  }

  override express([roi, other]: readonly PixelSource[]): readonly Value[] {
    return [px.select(COMBINATIONS[this.combination](px.eq(roi.band(0), 1), px.eq(other.band(0), 1)), 1, 0)];
  }
}

/** The operators And, Or and Xor will not do: they cover only what both sources cover. */
export const CombineMasksDescriptor = defineOperator({
  name: "CombineMasks",
  description: "The mask of two combined ROIs. Each source counts as 0 beyond its bounds, and where it is no-data.",
  sources: { roi: { help: "A one-bit image" }, other: { help: "A one-bit image" } },
  parameters: {
    combination: param.choice("The method of ROI to apply", Object.keys(COMBINATIONS) as Combination[]),
    bounds: param.rectangle("The bounds of the result"),
  },
  validate: ({ sources }) => {
    const misfit = Object.values(sources).find(({ dataType }) => dataType !== "bit");
    return misfit && `the sources must be one-bit images; found ${misfit.dataType}. Make one with ThresholdMask`;
  },
  layout: ({ parameters }) => ({
    ...MASK_LAYOUT,
    ...toBounds(parameters.bounds),
    tileWidth: undefined,
    tileHeight: undefined,
  }),
  image: (setup) => new CombinedMaskImage(setup, setup.parameters.combination),
});

export const ROI_OPERATORS = [VectorBinarizeDescriptor, ThresholdMaskDescriptor, CombineMasksDescriptor] as const;

/** Whether a node is already 0 or 1 everywhere, by being one of these. */
export function isMask(node: RenderedOp): boolean {
  const { descriptor, layout } = stateOf(node).producer;
  return layout.dataType === "bit" && ROI_OPERATORS.some(({ name }) => name === descriptor.name);
}

/** The polygons behind a mask, if it was drawn from any. */
export function interiorBehind({ producer: { descriptor, definition } }: NodeState): Interior | undefined {
  return descriptor.name === VectorBinarizeDescriptor.name
    ? interiorOf(definition.parameters.geometry as Shapes)
    : undefined;
}

/** Where a rectangle of whole pixels lies, if bounds and outlines tell that without any pixel being computed. */
export function sideOfMask(mask: RenderedOp, rect: Rectangle): Side | undefined {
  const sides = new Map<NodeState, Side | undefined>();
  const operandsOf = ({ descriptor, definition, layout }: NodeState): NodeState[] =>
    descriptor.name === CombineMasksDescriptor.name && intersect(boundsOf(layout), rect)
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
