import {
  allocateTile,
  areaOf,
  cloneTile,
  contains,
  defineOperator,
  FETCH,
  HEAP,
  type Layout,
  messageOf,
  OpImage,
  type OpImageSetup,
  pasteTile,
  RasterGraphError,
  RENDER,
  type Rectangle,
  readNoData,
  sameRectangle,
  type Tile,
  tileAt,
  tileColumns,
  tileRows,
  tilesUnder,
  trusted,
  WORTH_KEEPING,
  type Workspace,
} from "@rastergraph/core";
import type { SampleArray, Scratch } from "@rastergraph/kernel";
import { type ByteLocation, describeLocation, readRanges } from "../bytes/location.js";
import { type BlockFormat, dataTypeFor } from "./block-format.js";
import { decodeBlock } from "./decode-block.js";

export interface Scaling {
  readonly scale: number;
  readonly offset: number;
}

/** All that a thread needs to read the pixels. The header is parsed once, by the thread that opens the file. */
export interface TiffFile {
  readonly location: ByteLocation;
  readonly format: BlockFormat;
  readonly storedNoData: number | undefined;
  /** One for each band, unless samples are used as stored. */
  readonly scalings: readonly Scaling[] | undefined;
}

/** The blocks at one place: one, or one for each band of a planar file. */
interface FetchedBlock {
  readonly rect: Rectangle;
  readonly indices: readonly number[];
  readonly cached: Tile | undefined;
}

interface Fetched {
  readonly blocks: readonly FetchedBlock[];
  readonly encoded: ReadonlyMap<number, Uint8Array>;
}

class GeoTiffImage extends OpImage {
  /** It caches blocks by itself. */
  override readonly [WORTH_KEEPING] = false;
  readonly #cacheName: string;

  constructor(
    setup: OpImageSetup,
    private readonly file: TiffFile,
  ) {
    super(setup);
    this.#cacheName = `${setup.hash} blocks`;
  }

  override async [FETCH](rect: Rectangle, { cache, scratch, signal, countBytesRead }: Workspace): Promise<Fetched> {
    const { format, location } = this.file;
    const blocksPerPlane = tileColumns(format) * tileRows(format);
    const blocks = Array.from(tilesUnder(format, rect), (block) => {
      const { x, y } = tileAt(format, block.x, block.y);
      const planes = { length: format.isPlanar ? format.numBands : 1 };
      const indices = Array.from(planes, (_, plane) => plane * blocksPerPlane + y * tileColumns(format) + x);
      return { rect: block, indices, cached: cache.getTile(this.#cacheName, block) };
    });
    const wanted = blocks
      .flatMap(({ cached, indices }) => (cached ? [] : indices))
      .filter((i) => format.byteCounts[i] > 0);
    const ranges = wanted.map((index) => ({ offset: format.offsets[index], length: format.byteCounts[index] }));
    const bytes = await readRanges(location, ranges, scratch, signal);
    countBytesRead(ranges.reduce((total, { length }) => total + length, 0));
    return { blocks, encoded: new Map(wanted.map((index, position) => [index, bytes[position]])) };
  }

  override [RENDER](rect: Rectangle, _inputs: unknown, workspace: Workspace, fetched: Fetched): Tile {
    const { scratch } = workspace;
    const { storedNoData, scalings } = this.file;
    const stored = readNoData(scratch, this.#assemble(rect, fetched, workspace), storedNoData);
    return scalings ? applyScalings(stored, scalings, scratch) : stored;
  }

  #assemble(rect: Rectangle, { blocks, encoded }: Fetched, workspace: Workspace): Tile {
    const { scratch, cache } = workspace;
    const { format } = this.file;
    const sampleFormat = { dataType: dataTypeFor(format.storedType), numBands: format.numBands };
    const obtain = (block: FetchedBlock): Tile => {
      if (block.cached) return block.cached;
      const bands = block.indices.flatMap((index) => this.#decode(index, encoded.get(index), block.rect, scratch));
      const tile = { ...block.rect, dataType: sampleFormat.dataType, bands, masks: bands.map(() => undefined) };
      // In a pass over a large file, a block that is used whole will not be asked for again.
      const mayReturn = !contains(rect, block.rect) || cache.hasRoomFor(sampleFormat, format);
      if (mayReturn && cache.budget > 0) cache.putTile(this.#cacheName, cloneTile(HEAP, tile));
      return tile;
    };
    if (sameRectangle(blocks[0].rect, rect)) return obtain(blocks[0]);
    const whole = allocateTile(scratch, rect, sampleFormat);
    for (const block of blocks) {
      const mark = scratch.mark();
      pasteTile(scratch, obtain(block), whole);
      scratch.release(mark);
    }
    return whole;
  }

  /** The bands of one block, cut to the image. */
  #decode(index: number, encoded: Uint8Array | undefined, rect: Rectangle, scratch: Scratch): SampleArray[] {
    const { format, location, storedNoData } = this.file;
    const sampleFormat = { dataType: dataTypeFor(format.storedType), numBands: format.isPlanar ? 1 : format.numBands };
    if (!encoded) return allocateTile(scratch, rect, sampleFormat).bands.map((band) => band.fill(storedNoData ?? 0));
    try {
      const bands = decodeBlock(format, encoded, rect.height, scratch);
      if (rect.width === format.tileWidth) return bands;
      const cut = allocateTile(scratch, rect, sampleFormat);
      pasteTile(scratch, { ...cut, width: format.tileWidth, bands }, cut);
      return [...cut.bands];
    } catch (cause) {
      const block = `${format.isTiled ? "tile" : "strip"} ${index}`;
      throw new RasterGraphError(
        "INVALID_FILE",
        `${describeLocation(location)} is damaged in ${block}: ${messageOf(cause)}`,
        { cause },
      );
    }
  }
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

export const GeoTiffSource = defineOperator({
  name: "GeoTIFF",
  description: "The pixels of a TIFF file, read block by block.",
  hidden: true,
  cost: 4,
  sources: {},
  parameters: { file: trusted<TiffFile>(), layout: trusted<Layout>() },
  layout: ({ parameters }) => parameters.layout,
  image: (setup) => new GeoTiffImage(setup, setup.parameters.file),
});
