import {
  type BorderExtender,
  borderExtenderParameter,
  boundsOf,
  DEMAND,
  defineOperator,
  extenderFor,
  extenderNeedsMask,
  extendTile,
  extensionDemand,
  OpImage,
  type OpImageSetup,
  padRectangle,
  param,
  RENDER,
  type Rectangle,
  type Tile,
  toBounds,
  WORTH_KEEPING,
  type Workspace,
} from "@rastergraph/core";

class BorderImage extends OpImage {
  override readonly [WORTH_KEEPING] = false;
  readonly #bounds: Rectangle;
  readonly #extender: BorderExtender;

  constructor(setup: OpImageSetup, extender: BorderExtender) {
    super(setup);
    this.#bounds = boundsOf(this.inputs[0].layout);
    this.#extender = extenderFor(this.inputs[0].layout, extender);
  }

  override [DEMAND](rect: Rectangle): Rectangle | undefined {
    return extensionDemand(rect, this.#bounds, this.#extender);
  }

  override [RENDER](rect: Rectangle, [source]: readonly (Tile | undefined)[], { scratch }: Workspace): Tile {
    const tile = extendTile(scratch, source, rect, this.#bounds, this.inputs[0].layout, this.#extender);
    // Masked samples would otherwise be the source's in the inner tiles alone.
    return { ...tile, asStored: false };
  }
}

const pad = (help: string) => param.integer(help, { min: 0 }).default(0);

export const BorderDescriptor = defineOperator({
  name: "Border",
  description: "Grows the bounds. The source's pixels keep their coordinates, and their places on the map.",
  sources: { source0: { help: "The image to put a border round" } },
  parameters: {
    leftPad: pad("Columns on the left"),
    rightPad: pad("Columns on the right"),
    topPad: pad("Rows above"),
    bottomPad: pad("Rows below"),
    type: borderExtenderParameter.default("ZERO"),
  },
  layout: ({
    sources: {
      source0: { layout },
    },
    parameters: { leftPad, rightPad, topPad, bottomPad, type },
  }) => ({
    ...toBounds(padRectangle(boundsOf(layout), { left: leftPad, right: rightPad, top: topPad, bottom: bottomPad })),
    ...(extenderNeedsMask(layout, type) && { hasMask: true }),
    palette: layout.palette,
    // A small source is one small tile, which would suit a wide border badly.
    tileWidth: layout.tileWidth < layout.width ? layout.tileWidth : undefined,
    tileHeight: layout.tileWidth < layout.width ? layout.tileHeight : undefined,
  }),
  image: (setup) => new BorderImage(setup, setup.parameters.type),
});
