import {
  allocateTile,
  boundsOf,
  copyWindow,
  create,
  defineOperator,
  IS_BLANK,
  type Layout,
  OpImage,
  RENDER,
  type Rectangle,
  type RenderedOp,
  type Tile,
  toBounds,
  trusted,
  type Workspace,
  writeNoData,
} from "@rastergraph/core";

class FramedMaskImage extends OpImage {
  override [IS_BLANK](_rect: Rectangle, isInputBlank: (input: number) => boolean): boolean {
    return isInputBlank(0);
  }

  override [RENDER](rect: Rectangle, [mask]: readonly (Tile | undefined)[], { scratch }: Workspace): Tile {
    const tile = allocateTile(scratch, rect, this.layout);
    tile.bands[0].fill(0);
    if (!mask) return tile;
    const [samples] = writeNoData(scratch, { ...mask, asStored: false }, { ...this.layout, noData: 0 }).bands;
    copyWindow(samples, mask, tile.bands[0], rect, mask);
    return tile;
  }
}

export const FramedMask = defineOperator({
  name: "FramedMask",
  description: "A mask with the bounds and georeferencing of an image. It is 0 wherever it had no value.",
  hidden: true,
  sources: { mask: { help: "One band" } },
  parameters: { frame: trusted<Layout>() },
  layout: ({ parameters: { frame } }) => ({
    ...toBounds(boundsOf(frame)),
    geoTransform: frame.geoTransform,
    crs: frame.crs,
    noData: undefined,
    hasMask: false,
    tileWidth: undefined,
    tileHeight: undefined,
  }),
  image: (setup) => new FramedMaskImage(setup),
});

export function maskOver(mask: RenderedOp, image: RenderedOp): RenderedOp {
  return create(FramedMask, { mask, frame: image.layout });
}
