import type { OpenedFile } from "../bytes/opened-file.js";
import type { Level, Pyramid, RasterDescription, RasterFacts } from "../raster/description.js";
import { bandCountOf, positiveTag, readStoredImage } from "./block-tags.js";
import { type Directory, readDirectories } from "./directory.js";
import { readGdalTags } from "./gdal-tags.js";
import { readGeoreferencing } from "./georeferencing.js";

/** The bits of NewSubfileType. */
const [REDUCED, MASK] = [1, 4];
const PALETTE = 3;
const ALPHA_KINDS = [1, 2];

function levelOf(directory: Directory): Level {
  const [width, height] = [positiveTag(directory, "ImageWidth"), positiveTag(directory, "ImageLength")];
  return { width, height, load: async () => readStoredImage(await directory.load()) };
}

/** Of a file with several pages, the first with its overviews and masks. */
function pyramidOf([first, ...rest]: readonly Directory[]): Pyramid {
  const kindOf = (directory: Directory): number => (directory.number("NewSubfileType") ?? 0) & (REDUCED | MASK);
  const nextPage = rest.findIndex((directory) => kindOf(directory) === 0);
  const own = nextPage < 0 ? rest : rest.slice(0, nextPage);
  // A thumbnail in colour is marked as an overview is.
  const overviews = own.filter((each) => kindOf(each) === REDUCED && bandCountOf(each) === bandCountOf(first));
  return {
    levels: [levelOf(first), ...overviews.map(levelOf).sort((a, b) => b.width - a.width)],
    masks: own.filter((each) => kindOf(each) & MASK).map(levelOf),
  };
}

export async function readPyramid(file: OpenedFile): Promise<Pyramid> {
  return pyramidOf(await readDirectories(file));
}

function readPalette(directory: Directory, noData: number | undefined): RasterFacts["palette"] {
  const colours = directory.numbers("ColorMap");
  if (!colours || directory.number("PhotometricInterpretation") !== PALETTE) return undefined;
  const size = Math.min(2 ** 16, Math.floor(colours.length / 3));
  // The channels have 16 bits, but some writers put 8 in them.
  const shift = colours.some((channel) => channel > 255) ? 8 : 0;
  const channel = (at: number): number => (colours[at] >> shift) & 255;
  return Array.from({ length: size }, (_, i) => [
    channel(i),
    channel(size + i),
    channel(2 * size + i),
    i === noData ? 0 : 255,
  ]);
}

function findAlphaBand(directory: Directory, numBands: number): number | undefined {
  const extras = directory.numbers("ExtraSamples") ?? [];
  const position = extras.findIndex((kind) => ALPHA_KINDS.includes(kind));
  const band = numBands - extras.length + position;
  return position >= 0 && band > 0 ? band : undefined;
}

export async function describeTiff(file: OpenedFile): Promise<RasterDescription> {
  const directories = await readDirectories(file);
  const [first] = directories;
  await first.load((tag) => !/(Offsets|ByteCounts)$/.test(tag));
  const numBands = bandCountOf(first);
  const gdalFacts = readGdalTags(first, numBands, findAlphaBand(first, numBands));
  const facts = {
    ...gdalFacts,
    ...(await readGeoreferencing(first)),
    palette: numBands === 1 ? readPalette(first, gdalFacts.noData) : undefined,
  };
  return { ...pyramidOf(directories), numBands, facts };
}
