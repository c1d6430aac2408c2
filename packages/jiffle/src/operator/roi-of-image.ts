// A property is known only after a wait, too late to become an input. So the ROI is read first and kept as runs.
import {
  allocateTile,
  boundsOf,
  DEMAND,
  defineOperator,
  intersect,
  OpImage,
  type OpImageSetup,
  RENDER,
  type Rectangle,
  type RenderedOp,
  type Request,
  type Tile,
  tilesUnder,
  WORTH_KEEPING,
  type Workspace,
} from "@rastergraph/core";
import { ROI } from "@rastergraph/geometry";
import { Growable, toShared } from "@rastergraph/kernel";
import { fetchTile } from "../machine/held-sources.js";

const STRIP_PIXELS = 2 ** 22;

export interface Runs {
  readonly top: number;
  /** For each row from `top`, where its runs start in `ends`; and then the length of `ends`. */
  readonly rowStarts: Int32Array;
  /** The first column of each run, and the one after its last. */
  readonly ends: Int32Array;
}

/** Undefined if the property is something else than an ROI, which then hides nothing. */
async function readRuns(image: RenderedOp, request: Request): Promise<Runs | undefined> {
  const roi = await image.getProperty("ROI", { signal: request.signal });
  if (!(roi instanceof ROI)) return undefined;
  const mask = roi.getAsImage();
  const area = intersect(boundsOf(mask.layout), boundsOf(image.layout));
  const [rowStarts, ends] = [new Growable("int32"), new Growable("int32")];
  const { x, y, width, height } = area ?? { x: 0, y: 0, width: 1, height: 1 };
  const strips = { minX: x, minY: y, width, height, tileWidth: width, tileHeight: Math.ceil(STRIP_PIXELS / width) };
  for (const strip of area ? tilesUnder(strips, area) : []) {
    const { bands } = (await fetchTile(mask, strip, request)) as Tile;
    for (let row = 0; row < strip.height; row++) {
      const bits = bands[0].subarray(row * width, (row + 1) * width);
      rowStarts.push(ends.length);
      for (let start = bits.indexOf(1); start >= 0; ) {
        const end = bits.indexOf(0, start);
        ends.push(x + start);
        ends.push(x + (end < 0 ? width : end));
        start = end < 0 ? end : bits.indexOf(1, end);
      }
    }
  }
  rowStarts.push(ends.length);
  return { top: y, rowStarts: toShared(rowStarts.view()), ends: toShared(ends.view()) };
}

class RunsImage extends OpImage {
  override readonly [WORTH_KEEPING] = false;

  constructor(
    setup: OpImageSetup,
    private readonly runs: Runs | undefined,
  ) {
    super(setup);
  }

  override [DEMAND](): undefined {
    return undefined;
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, { scratch }: Workspace): Tile {
    const tile = allocateTile(scratch, rect, this.layout);
    const bits = tile.bands[0].fill(this.runs ? 0 : 1);
    if (!this.runs) return tile;
    const { top, rowStarts, ends } = this.runs;
    for (let y = Math.max(rect.y, top); y < Math.min(rect.y + rect.height, top + rowStarts.length - 1); y++) {
      const indexOf = (x: number): number => (y - rect.y) * rect.width + Math.max(0, Math.min(rect.width, x - rect.x));
      for (let i = rowStarts[y - top]; i < rowStarts[y - top + 1]; i += 2) {
        bits.fill(1, indexOf(ends[i]), indexOf(ends[i + 1]));
      }
    }
    return tile;
  }
}

export const RoiOfImage = defineOperator({
  name: "RoiOfImage",
  description: "1 inside the ROI property of an image.",
  hidden: true,
  sources: { image: { help: "An image with the property" } },
  parameters: {},
  layout: () => ({ dataType: "bit", numBands: 1, noData: undefined, hasMask: false }),
  prepare: (context) => readRuns(context.sources.image, context),
  image: (setup) => new RunsImage(setup, setup.prepared),
});
