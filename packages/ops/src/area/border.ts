import {
  type BorderExtender,
  borderExtenderParameter,
  boundsOf,
  DEMAND,
  defineOperator,
  ExtendedInput,
  extenderNeedsMask,
  OpImage,
  type OpImageSetup,
  type OppositeEdges,
  type Padding,
  type Parameter,
  padRectangle,
  param,
  RENDER,
  type Rectangle,
  readOppositeEdges,
  type Tile,
  toBounds,
  WORTH_KEEPING,
  type Workspace,
} from "@rastergraph/core";

class BorderImage extends OpImage {
  override readonly [WORTH_KEEPING] = false;
  readonly #source: ExtendedInput;

  constructor(
    setup: OpImageSetup,
    private readonly padding: Padding,
    extender: BorderExtender,
    { edges }: OppositeEdges = {},
  ) {
    super(setup);
    this.#source = new ExtendedInput(this.inputs[0].layout, extender, edges);
  }

  override mapSourceRect(sourceRect: Rectangle, _sourceIndex: number): Rectangle {
    return this.#source.withRepeats(sourceRect, this.padding);
  }

  override [DEMAND](rect: Rectangle): Rectangle | undefined {
    return this.#source.demand(rect);
  }

  override [RENDER](rect: Rectangle, [source]: readonly (Tile | undefined)[], { scratch }: Workspace): Tile {
    // Masked samples would otherwise be the source's in the inner tiles alone.
    return { ...this.#source.cover(scratch, source, rect), asStored: false };
  }
}

const pad = (help: string): Parameter<number, number, false> => param.integer(help, { min: 0 }).default(0);

function paddingOf(pads: Readonly<Record<`${keyof Padding}Pad`, number>>): Padding {
  return { left: pads.leftPad, right: pads.rightPad, top: pads.topPad, bottom: pads.bottomPad };
}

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
    parameters,
  }) => ({
    ...toBounds(padRectangle(boundsOf(layout), paddingOf(parameters))),
    ...(extenderNeedsMask(layout, parameters.type) && { hasMask: true }),
    palette: layout.palette,
    // A small source is one small tile, which would suit a wide border badly.
    tileWidth: layout.tileWidth < layout.width ? layout.tileWidth : undefined,
    tileHeight: layout.tileWidth < layout.width ? layout.tileHeight : undefined,
  }),
  prepare: (context) =>
    readOppositeEdges(context.sources.source0, context.parameters.type, paddingOf(context.parameters), context),
  preparesFromSources: ({ parameters }) => parameters.type === "WRAP",
  image: (setup) => new BorderImage(setup, paddingOf(setup.parameters), setup.parameters.type, setup.prepared),
});
