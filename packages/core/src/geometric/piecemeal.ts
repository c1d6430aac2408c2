// When a single pixel covers more of the source than a thread should hold, the source is summed up tile by tile.
import type { Request } from "../descriptor/descriptor.js";
import type { Task } from "../engine/job.js";
import { runJob } from "../engine/run-job.js";
import { scheduleTiles, workGridOf } from "../engine/runs.js";
import { imageOf, onlyForPixels } from "../graph/image-of.js";
import { type RenderedOp, stateOf } from "../graph/rendered-op.js";
import { boundsOf } from "../image/layout.js";
import { areaOf, intersect, type Rectangle } from "../image/rectangle.js";
import { allocateTile, HEAP, type Tile } from "../image/tile.js";
import { type Footprint, newSummary, overlaps, type Reduction, summarize } from "./footprints.js";
import { EACH_FOOTPRINT, type GeometricOpImage, isReduction, type Resampling } from "./geometric-op-image.js";
import { planeOf } from "./plane.js";

const LARGEST_FOOTPRINT = 2 ** 20;

interface Setup {
  readonly footprints: readonly Footprint[];
  readonly method: Reduction;
}

type Piece = [pixel: number, band: number, entries: [value: number, area: number][]];

export const summarizeFootprints: Task<Setup, Piece[]> = {
  name: "summarizeFootprints",
  start: ({ footprints, method }, { read, scratch }) => {
    const pieces: Piece[] = [];
    return {
      add: async (rect) => {
        const tile = await read(0, rect);
        tile.bands.forEach((_, band) => {
          const plane = planeOf(scratch, tile, band);
          footprints.forEach((footprint, pixel) => {
            if (!overlaps(footprint, rect)) return;
            const summary = newSummary(method);
            summarize(plane, footprint, summary);
            pieces.push([pixel, band, summary.entries()]);
          });
        });
      },
      finish: () => pieces,
    };
  },
};

/** The pixels that the source reaches, if they are too coarse to be computed from a rectangle of it each. */
function coarsePixelsOf(image: GeometricOpImage, source: Rectangle): Rectangle | undefined {
  if (areaOf(source) <= LARGEST_FOOTPRINT) return undefined;
  const reached = intersect(image.mapSourceRect(source, 0), boundsOf(image.layout));
  if (!reached) return undefined;
  const middle = { x: reached.x + (reached.width >> 1), y: reached.y + (reached.height >> 1), width: 1, height: 1 };
  return areaOf(image.mapDestRect(middle, 0)) > LARGEST_FOOTPRINT ? reached : undefined;
}

/** Whether `reducePiecemeal` could have anything to do. */
export function mayReducePiecemeal(source: RenderedOp, method: Resampling): boolean {
  return isReduction(method) && areaOf(source.layout) > LARGEST_FOOTPRINT;
}

async function reduceCoarsePixels(
  context: Request & { readonly node: RenderedOp; readonly sources: { readonly source0: RenderedOp } },
): Promise<Tile | undefined> {
  const {
    node,
    sources: { source0: source },
  } = context;
  const image = imageOf(stateOf(node)) as GeometricOpImage;
  const method = image.interpolation;
  if (!isReduction(method)) return undefined;
  const rect = coarsePixelsOf(image, boundsOf(source.layout));
  if (!rect) return undefined;
  const footprints: Footprint[] = [];
  image[EACH_FOOTPRINT](rect, (footprint) => footprints.push({ ...footprint }));
  const summaries = Array.from({ length: source.numBands }, () => footprints.map(() => newSummary(method)));
  const isWanted = (part: Rectangle): boolean => footprints.some((footprint) => overlaps(footprint, part));
  await runJob(context, {
    task: summarizeFootprints,
    setup: { footprints, method },
    inputs: [stateOf(source)],
    schedule: scheduleTiles(workGridOf(source.layout), boundsOf(source.layout), isWanted),
    cost: 4,
    merge: (pieces) => {
      for (const [pixel, band, entries] of pieces)
        for (const [value, area] of entries) summaries[band][pixel].add(value, area);
    },
  });
  const tile = allocateTile(HEAP, rect, { dataType: "float64", numBands: source.numBands });
  summaries.forEach((ofBand, band) => {
    tile.bands[band].set(ofBand.map((summary) => summary.take()));
  });
  return tile;
}

/** A `prepare` for nodes whose image is a GeometricOpImage. Undefined leaves the work to that image. */
export const reducePiecemeal: typeof reduceCoarsePixels = onlyForPixels(reduceCoarsePixels);
