import {
  areaOf,
  combineMasks,
  defineOperator,
  FETCH,
  type Layout,
  OpImage,
  type OpImageSetup,
  RENDER,
  type ReadsAhead,
  type Rectangle,
  readNoData,
  STRIPS,
  type Tile,
  trusted,
  WORTH_KEEPING,
  type Workspace,
} from "@rastergraph/core";
import { maskSamples, type SampleArray, type Scratch } from "@rastergraph/kernel";
import type { StoredImage } from "../blocks/block-format.js";
import { ImageReader } from "../blocks/image-reader.js";
import type { ByteLocation } from "../bytes/location.js";
import type { Masking, Scaling } from "./description.js";

/** All that a thread needs to read the pixels. The header is parsed once, by the thread that opens the file. */
export interface RasterFile extends StoredImage, Masking {
  readonly mask: StoredImage | undefined;
  readonly storedNoData: number | undefined;
  /** One for each band, unless samples are used as stored. */
  readonly scalings: readonly Scaling[] | undefined;
}

/** What it takes to open a source again somewhere else, and to tell that it is still the same. */
export interface FileOrigin {
  /** The absolute path or URL. A Blob or bytes have none. */
  readonly address: string | undefined;
  /** The options of `openRaster` that bear on the pixels. */
  readonly options: { readonly raw: boolean; readonly overview: number; readonly sideFiles: boolean | undefined };
  /** The file and each side file that was read, in the versions that were found. */
  readonly files: readonly ByteLocation[];
}

class FileImage extends OpImage implements ReadsAhead {
  /** It caches blocks by itself. */
  override readonly [WORTH_KEEPING] = false;
  override readonly [STRIPS] = "ofTiles";
  readonly expectRectangles: ReadsAhead["expectRectangles"];
  /** For the pixels, and for the mask if there is one. */
  readonly #readers: ImageReader[];

  constructor(
    { hash, ...setup }: OpImageSetup,
    private readonly file: RasterFile,
  ) {
    super(setup);
    this.#readers = [new ImageReader(file, `${hash} blocks`, file.storedNoData ?? 0)];
    if (file.mask) this.#readers.push(new ImageReader(file.mask, `${hash} mask`, 0));
    if (file.location.kind !== "url") return;
    this.expectRectangles = (rects) => {
      for (const reader of this.#readers) reader.expect(rects);
    };
  }

  // Decoding here, and not in RENDER, lets each block's stored bytes go before the next are read.
  override async [FETCH](rect: Rectangle, workspace: Workspace): Promise<Tile[]> {
    const tiles: Tile[] = [];
    for (const reader of this.#readers) tiles.push(await reader.read(rect, workspace));
    return tiles;
  }

  override [RENDER](_rect: Rectangle, _inputs: unknown, { scratch }: Workspace, [pixels, mask]: Tile[]): Tile {
    const { storedNoData, scalings } = this.file;
    const stored = readNoData(scratch, applyMasking(pixels, mask, this.file, scratch), storedNoData);
    return scalings ? applyScalings(stored, scalings, scratch) : stored;
  }
}

/** Undefined where no sample is the value. */
function whereNot(value: number, tile: Tile, samples: SampleArray, scratch: Scratch): Uint8Array | undefined {
  const mask = scratch.allocate("uint8", samples.length);
  return maskSamples(scratch, tile.dataType, samples, value, value, mask) > 0 ? mask : undefined;
}

function whereNotColour(colour: readonly number[], tile: Tile, scratch: Scratch): Uint8Array | undefined {
  const masks = tile.bands.map((samples, band) => whereNot(colour[band], tile, samples, scratch));
  return masks.reduce((any, mask) => {
    if (any && mask) for (let i = 0; i < any.length; i++) any[i] |= mask[i];
    return mask && any;
  });
}

function applyMasking(
  pixels: Tile,
  mask: Tile | undefined,
  { alphaBand, noDataColour }: Masking,
  scratch: Scratch,
): Tile {
  if (!mask && alphaBand === undefined && !noDataColour) return pixels;
  const inMask = mask?.bands.map((samples) => whereNot(0, mask, samples, scratch)) ?? [];
  const isOpaque = alphaBand === undefined ? undefined : whereNot(0, pixels, pixels.bands[alphaBand], scratch);
  const byPixels = combineMasks(scratch, isOpaque, noDataColour && whereNotColour(noDataColour, pixels, scratch));
  const masks = pixels.bands.map((_, band) =>
    combineMasks(scratch, inMask[inMask.length > 1 ? band : 0], band === alphaBand ? undefined : byPixels),
  );
  return { ...pixels, masks };
}

function applyScalings(stored: Tile, scalings: readonly Scaling[], scratch: Scratch): Tile {
  const bands = stored.bands.map((samples, band) => {
    const { scale, offset } = scalings[band];
    const scaled = scratch.allocate("float64", areaOf(stored));
    for (let i = 0; i < scaled.length; i++) scaled[i] = samples[i] * scale + offset;
    return scaled;
  });
  return { ...stored, dataType: "float64", bands, asStored: false };
}

export const FileSource = defineOperator({
  name: "RasterFile",
  description: "The pixels of a raster file, read block by block.",
  hidden: true,
  cost: 4,
  sources: {},
  parameters: { file: trusted<RasterFile>(), layout: trusted<Layout>(), origin: trusted<FileOrigin>() },
  layout: ({ parameters }) => parameters.layout,
  image: (setup) => new FileImage(setup, setup.parameters.file),
});
