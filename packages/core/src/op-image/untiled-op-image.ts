import { bytesPerSample, isShared, newSharedSamples, toShared } from "@rastergraph/kernel";
import type { NodeContext, OperatorDescriptor, Request, SourceTable } from "../descriptor/descriptor.js";
import type { ParameterTable } from "../descriptor/parameter.js";
import { copyPixels } from "../engine/pixel-requests.js";
import { RasterGraphError } from "../errors.js";
import { imageOf, onlyForPixels } from "../graph/image-of.js";
import { RenderedOp, stateOf } from "../graph/rendered-op.js";
import { boundsOf, completeLayout, type Layout, mayHaveMask, toBounds } from "../image/layout.js";
import { readNoData } from "../image/no-data.js";
import { allocateWhole, Raster, rasterOf } from "../image/raster.js";
import { areaOf, intersect, type Rectangle } from "../image/rectangle.js";
import type { Tile } from "../image/tile.js";
import { DEMAND, OpImage, type OpImageSetup, RENDER, WORTH_KEEPING, type Workspace } from "./op-image.js";
import { readStored } from "./stored-image.js";

/** An image whose every pixel depends on all of its sources. Its descriptor's `prepare` reads them, once. */
export abstract class WholeImageOpImage extends OpImage {
  override readonly [WORTH_KEEPING] = false;

  override mapDestRect(_destRect: Rectangle, sourceIndex: number): Rectangle {
    return boundsOf(this.sourceLayout(sourceIndex));
  }

  override mapSourceRect(_sourceRect: Rectangle, _sourceIndex: number): Rectangle {
    return boundsOf(this.layout);
  }

  override [DEMAND](): undefined {
    return undefined;
  }
}

/** An operator that computes its image in one piece. Declare it with `defineUntiledOperator`. */
export abstract class UntiledOpImage extends WholeImageOpImage {
  /** The most memory that an untiled node may need, DFT and ErrorDiffusion included. `create` refuses more. */
  static maxBytes: number = 2 ** 31;

  readonly #result: Tile | undefined;

  constructor(setup: Pick<OpImageSetup, "layout" | "inputs" | "prepared">) {
    super(setup);
    this.#result = setup.prepared as Tile | undefined;
  }

  /**
   * Fills `dest`, which starts as zeros, from the whole of each source, followed by the mask of each ROI parameter
   * over `destRect`. It runs once, on the calling thread. Samples that equal the layout's no-data value are no-data,
   * unless `dest.masks` says for that band which are.
   */
  abstract computeImage(sources: readonly Raster[], dest: Raster, destRect: Rectangle): void;

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    if (!this.#result) throw new Error("an UntiledOpImage needs a descriptor from defineUntiledOperator");
    const tile = readStored(scratch, this.#result, rect);
    if (tile.masks.every((mask) => mask)) return tile;
    const read = readNoData(scratch, tile, this.layout.noData);
    const masks = read.masks.map((mask, band) => tile.masks[band] ?? mask);
    return { ...read, masks, asStored: false, allNoData: read.allNoData && tile.masks.every((mask) => !mask) };
  }
}

/** One tile, as large as the image. `bytes` is all that computing it takes. */
export function untiledLayout(
  owner: string,
  { width, height }: Pick<Layout, "width" | "height">,
  bytes: number,
): Partial<Layout> {
  if (bytes <= UntiledOpImage.maxBytes) return { tileWidth: width, tileHeight: height };
  const [needed, limit] = [bytes, UntiledOpImage.maxBytes].map(
    (each) => `${Number((each / 2 ** 20).toPrecision(6))} MiB`,
  );
  const problem = `it holds all ${width} x ${height} pixels at once, which needs ${needed}; the limit is ${limit}`;
  throw new RasterGraphError(
    "LIMIT_EXCEEDED",
    `${owner}: ${problem}. Crop or reduce the source, or raise UntiledOpImage.maxBytes`,
  );
}

function bytesOfWhole(layout: Layout): number {
  return areaOf(layout) * layout.numBands * (bytesPerSample(layout.dataType) + (mayHaveMask(layout) ? 1 : 0));
}

async function computeWhole(node: RenderedOp, request: Request): Promise<Tile> {
  const sources: Raster[] = [];
  const { rendering, definition } = stateOf(node);
  for (const { target } of rendering.inputs) {
    // An ROI may be far larger than the image.
    const bounds = boundsOf(sources.length < definition.sources.length ? target.layout : node.layout);
    const raster = Raster.create({ ...target.layout, ...toBounds(bounds) });
    if (intersect(bounds, boundsOf(target.layout))) await copyPixels(target, raster, request, () => undefined);
    sources.push(raster);
  }
  const dest = allocateWhole({ allocate: newSharedSamples }, boundsOf(node.layout), node.layout);
  (imageOf(stateOf(node)) as UntiledOpImage).computeImage(sources, rasterOf(dest), boundsOf(node.layout));
  dest.masks.forEach((mask, band) => {
    dest.masks[band] = mask && (isShared(mask) ? mask : toShared(mask));
  });
  return dest;
}

type UntiledDescriptor<Name extends string, S extends SourceTable, P extends ParameterTable, Properties> = Omit<
  OperatorDescriptor<Name, S, P, Properties, Tile>,
  "prepare" | "image" | "compose"
> & { image(setup: OpImageSetup<P>): UntiledOpImage };

/** `defineOperator` for an UntiledOpImage: it gets one tile, the memory limit, and one computation for all threads. */
export function defineUntiledOperator<
  const Name extends string,
  const S extends SourceTable,
  P extends ParameterTable,
  Properties = Record<never, never>,
>(descriptor: UntiledDescriptor<Name, S, P, Properties>): OperatorDescriptor<Name, S, P, Properties, Tile> {
  const layout = (context: NodeContext<S, P>): Partial<Layout> => {
    const sources = Object.values<unknown>(context.sources)
      .flatMap((source) => (source instanceof RenderedOp ? [source] : Object.values<RenderedOp>(Object(source))))
      .map((source) => source.layout);
    const own = descriptor.layout?.(context);
    const draft = { ...sources[0], ...own };
    const result = completeLayout(descriptor.name, { ...draft, dataType: context.hints.dataType ?? draft.dataType });
    const bytes = [...sources, result].reduce((total, each) => total + bytesOfWhole(each), 0);
    return { ...own, ...untiledLayout(descriptor.name, result, bytes) };
  };
  return {
    ...descriptor,
    untiled: true,
    layout,
    prepare: onlyForPixels((context) => computeWhole(context.node, context)),
  };
}
