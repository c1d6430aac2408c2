import {
  completeLayout,
  create,
  defaultEngine,
  type Engine,
  internalsOf,
  noDataFor,
  param,
  REQUEST_OPTIONS,
  type RenderedOp,
  type RequestOptions,
  readOptions,
  SOURCE_HINTS,
  throwIfAborted,
} from "@rastergraph/core";
import { type ByteInput, describeLocation, locateBytes } from "../bytes/location.js";
import { type BlockFormat, dataTypeFor, readBlockFormat, refuseForm } from "./block-format.js";
import { type Directory, readStructure } from "./directory.js";
import { readNoDataTag, readScalings } from "./gdal-tags.js";
import { readCrs, readGeoTransform } from "./georeferencing.js";
import { GeoTiffSource } from "./geotiff-image.js";

export interface OpenOptions extends RequestOptions {
  /** Gives the samples as stored, without a band's scale and offset. */
  readonly raw?: boolean;
  readonly tileWidth?: number;
  readonly tileHeight?: number;
  readonly engine?: Engine;
}

const OPTIONS = { ...SOURCE_HINTS, ...REQUEST_OPTIONS, raw: param.boolean("Skip scale and offset").default(false) };

const MASK_SUBFILE = 4;
const STRIP_TILE_PIXELS = 2 ** 17;

/** A file's own tiles, or enough whole strips to be worth a task. */
function tileSizeFor({ isTiled, width, height, tileWidth, tileHeight }: BlockFormat): {
  tileWidth: number;
  tileHeight: number;
} {
  if (isTiled) return { tileWidth, tileHeight };
  const strips = Math.ceil(STRIP_TILE_PIXELS / (width * tileHeight));
  return { tileWidth, tileHeight: Math.min(height, strips * tileHeight) };
}

function refuseMasks(name: string, [image, ...others]: readonly Directory[]): void {
  if (others.some((other) => (other.number("NewSubfileType") ?? 0) & MASK_SUBFILE))
    refuseForm(name, "an internal mask");
  if (Array.from(image.numbers("ExtraSamples") ?? []).some((kind) => kind !== 0)) refuseForm(name, "an alpha band");
}

/** Opens a GeoTIFF as a source. Only its header is read. */
export async function openGeoTiff(input: ByteInput, options?: OpenOptions): Promise<RenderedOp> {
  const { raw, signal, onProgress, ...hints } = readOptions("openGeoTiff", OPTIONS, options);
  throwIfAborted(signal);
  const location = await locateBytes(input, signal);
  const name = describeLocation(location);
  const engine = internalsOf(hints.engine ?? defaultEngine());
  const { directories, littleEndian } = await readStructure(location, (bytes) => engine.countBytesRead(bytes), signal);
  const [directory] = directories;
  const format = readBlockFormat(name, directory, littleEndian);
  refuseMasks(name, directories);

  const storedType = dataTypeFor(format.storedType);
  const storedNoData = noDataFor(storedType, readNoDataTag(name, directory));
  const scalings = raw ? undefined : readScalings(name, directory, format.numBands);
  const layout = completeLayout(name, {
    width: format.width,
    height: format.height,
    numBands: format.numBands,
    ...tileSizeFor(format),
    dataType: scalings ? "float64" : storedType,
    noData: scalings && storedNoData !== undefined ? Number.NaN : storedNoData,
    geoTransform: readGeoTransform(directory),
    crs: await readCrs(directory),
  });
  onProgress?.(1);
  return create(GeoTiffSource, { file: { location, format, storedNoData, scalings }, layout }, hints);
}
