import type { RequestOptions } from "@rastergraph/core";
import { messageOf, param, RasterGraphError, REQUEST_OPTIONS, readOptions, throwIfAborted } from "@rastergraph/core";
import { checkGeometries, crsOfCollection, type FeatureCollection, type PathStore } from "@rastergraph/geometry";
import { HTTP_OPTIONS, type HttpOptions } from "../bytes/http-options.js";
import type { ByteInput } from "../bytes/location.js";
import { OpenedFile } from "../bytes/opened-file.js";
import type { PiecewiseFile } from "../bytes/text-pieces.js";
import { looksLikeTiff } from "../tiff/directory.js";
import { readGeoJson } from "./geojson/read-geojson.js";
import { Damage, NeedsConversion, type VectorFile } from "./vector-file.js";

export interface FeatureOptions extends RequestOptions, HttpOptions {
  /** Which one to read, in a GeoPackage or a zip file that has several. */
  readonly layer?: string;
}

const OPTIONS = { ...REQUEST_OPTIONS, ...HTTP_OPTIONS, layer: param.string("The layer to read").optional() };

const HEAD_BYTES = 64;
const LARGEST_FILE = 2 ** 31 - 1;

/** What other formats start with, and what to call them. */
const FOREIGN_STARTS = [
  [/^(\xef\xbb\xbf)?\s*</, "is XML, such as KML, GML or GPX"],
  [/^PAR1/, "is Parquet"],
] as const;

function checkFeatures(name: string, collection: FeatureCollection): FeatureCollection {
  try {
    checkGeometries(collection.features);
    crsOfCollection(collection);
    return collection;
  } catch (cause) {
    throw new RasterGraphError("INVALID_FILE", `${name}: ${messageOf(cause)}`, { cause });
  }
}

/** A file whose format is not known yet. GeoJSON is read in pieces, and the others whole. */
interface Input extends PiecewiseFile {
  readonly head: Uint8Array;
  whole(): Promise<VectorFile>;
}

function inputInMemory(file: VectorFile): Input {
  const { name, bytes } = file;
  return { name, head: bytes.subarray(0, HEAD_BYTES), pieces: () => [bytes], whole: async () => file };
}

/** The first bytes tell the format. All readers but that of GeoJSON load on first use. */
async function parse(
  input: Input,
  layer: string | undefined,
  store: PathStore | undefined,
): Promise<FeatureCollection> {
  const { name, head, whole } = input;
  const start = String.fromCharCode(...head);
  if (start.startsWith("SQLite format 3\0")) {
    return (await import("./geopackage/read-geopackage.js")).readGeoPackage(await whole(), layer);
  }
  if (start.startsWith("PK\x03\x04")) {
    const [member, innerLayer] = (await import("./zipped.js")).openZipped(await whole(), layer);
    return readInput(inputInMemory(member), innerLayer, store);
  }
  if (layer !== undefined) {
    throw new RasterGraphError("INVALID_PARAMETER", `${name} has no layers: only a GeoPackage or a zip file does`);
  }
  if (/\.(dbf|shx|prj|cpg)$/i.test(name)) {
    throw new RasterGraphError("UNSUPPORTED_FORMAT", `${name} is only a part of a Shapefile. Give the .shp file`);
  }
  if (start.startsWith("\0\0\x27\x0a"))
    return (await import("./shapefile/read-shapefile.js")).readShapefile(await whole());
  if (/^fgb.fgb/s.test(start)) return (await import("./flatgeobuf/read-flatgeobuf.js")).readFlatGeobuf(await whole());
  if (looksLikeTiff(head)) throw new RasterGraphError("UNSUPPORTED_FORMAT", `${name} is a raster, not a vector file`);
  if (start.startsWith("\x1f\x8b")) throw new RasterGraphError("UNSUPPORTED_FORMAT", `${name} is gzipped. Unpack it`);
  for (const [pattern, problem] of FOREIGN_STARTS) if (pattern.test(start)) throw new NeedsConversion(problem);
  if (/\.(shp|gpkg|fgb|zip)$/i.test(name) && !/^\W*\{/.test(start))
    throw new Damage("it does not start as its format does");
  return readGeoJson(input, store);
}

async function readInput(
  input: Input,
  layer: string | undefined,
  store: PathStore | undefined,
): Promise<FeatureCollection> {
  try {
    return await parse(input, layer, store);
  } catch (cause) {
    if (cause instanceof Damage) {
      throw new RasterGraphError("INVALID_FILE", `${input.name} is truncated or damaged: ${cause.message}`, { cause });
    }
    if (!(cause instanceof NeedsConversion)) throw cause;
    const remedy = `Convert it first: ogr2ogr ${cause.flags}converted.gpkg FILE`;
    throw new RasterGraphError("UNSUPPORTED_FORMAT", `${input.name} ${cause.message}. ${remedy}`, { cause });
  }
}

function contentOf(file: OpenedFile): Promise<Uint8Array> {
  if (file.size <= LARGEST_FILE) return file.read(0, file.size);
  const problem = `${file.name} is too large: its format is read whole, and the limit is 2 GiB`;
  throw new RasterGraphError(
    "LIMIT_EXCEEDED",
    `${problem}. Cut out the part that you need, with ogr2ogr -spat or -where`,
  );
}

/**
 * As `readFeatures`, for features that are only passed to an operator or written as JSON. With a store, the lists of
 * positions of GeoJSON are `PackedPath`s in it.
 */
export async function readPackedFeatures(
  input: ByteInput,
  options: FeatureOptions | undefined,
  store: PathStore | undefined,
): Promise<FeatureCollection> {
  const { layer, signal, onProgress, ...http } = readOptions("readFeatures", OPTIONS, options);
  throwIfAborted(signal);
  const file = await OpenedFile.open(input, { http, signal });
  const sibling: VectorFile["sibling"] = async (rename) => {
    const other = await file.openBeside(rename);
    return other && contentOf(other);
  };
  const { name } = file;
  const head = await file.read(0, Math.min(HEAD_BYTES, file.size));
  const whole = async (): Promise<VectorFile> => ({ name, bytes: await contentOf(file), sibling });
  const collection = await readInput({ name, head, whole, pieces: () => file.pieces() }, layer, store);
  throwIfAborted(signal);
  onProgress?.(1);
  return checkFeatures(name, collection);
}

/** Reads GeoJSON, a Shapefile, a GeoPackage or FlatGeobuf, zipped or not. The coordinates stay as they are stored. */
export function readFeatures(input: ByteInput, options?: FeatureOptions): Promise<FeatureCollection> {
  return readPackedFeatures(input, options, undefined);
}
