import type { RequestOptions } from "@rastergraph/core";
import { messageOf, param, RasterGraphError, REQUEST_OPTIONS, readOptions, throwIfAborted } from "@rastergraph/core";
import { checkGeometries, crsOfCollection, type FeatureCollection } from "@rastergraph/geometry";
import { discard } from "@rastergraph/kernel";
import { HTTP_OPTIONS, type HttpOptions } from "../bytes/http-options.js";
import type { ByteInput } from "../bytes/location.js";
import { OpenedFile } from "../bytes/opened-file.js";
import { decodeText } from "../bytes/text.js";
import { looksLikeTiff } from "../tiff/directory.js";
import { parseGeoJson } from "./geojson-text.js";
import { Damage, NeedsConversion, type VectorFile } from "./vector-file.js";

export interface FeatureOptions extends RequestOptions, HttpOptions {
  /** Which one to read, in a GeoPackage or a zip file that has several. */
  readonly layer?: string;
}

const OPTIONS = { ...REQUEST_OPTIONS, ...HTTP_OPTIONS, layer: param.string("The layer to read").optional() };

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

/** The first bytes tell the format. All readers but that of GeoJSON load on first use. */
async function parse(file: VectorFile, layer: string | undefined): Promise<FeatureCollection> {
  const { name, bytes } = file;
  const start = String.fromCharCode(...bytes.subarray(0, 64));
  if (start.startsWith("SQLite format 3\0")) {
    return (await import("./geopackage/read-geopackage.js")).readGeoPackage(file, layer);
  }
  if (start.startsWith("PK\x03\x04")) return readFile(...(await import("./zipped.js")).openZipped(file, layer));
  if (layer !== undefined) {
    throw new RasterGraphError("INVALID_PARAMETER", `${name} has no layers: only a GeoPackage or a zip file does`);
  }
  if (/\.(dbf|shx|prj|cpg)$/i.test(name)) {
    throw new RasterGraphError("UNSUPPORTED_FORMAT", `${name} is only a part of a Shapefile. Give the .shp file`);
  }
  if (start.startsWith("\0\0\x27\x0a")) return (await import("./shapefile/read-shapefile.js")).readShapefile(file);
  if (/^fgb.fgb/s.test(start)) return (await import("./flatgeobuf/read-flatgeobuf.js")).readFlatGeobuf(file);
  if (looksLikeTiff(bytes)) throw new RasterGraphError("UNSUPPORTED_FORMAT", `${name} is a raster, not a vector file`);
  if (start.startsWith("\x1f\x8b")) throw new RasterGraphError("UNSUPPORTED_FORMAT", `${name} is gzipped. Unpack it`);
  for (const [pattern, problem] of FOREIGN_STARTS) if (pattern.test(start)) throw new NeedsConversion(problem);
  if (/\.(shp|gpkg|fgb|zip)$/i.test(name) && !/^\W*\{/.test(start))
    throw new Damage("it does not start as its format does");
  const text = decodeText(name, bytes);
  discard(bytes);
  return parseGeoJson(name, text);
}

async function readFile(file: VectorFile, layer: string | undefined): Promise<FeatureCollection> {
  try {
    return await parse(file, layer);
  } catch (cause) {
    if (cause instanceof Damage) {
      throw new RasterGraphError("INVALID_FILE", `${file.name} is truncated or damaged: ${cause.message}`, { cause });
    }
    if (!(cause instanceof NeedsConversion)) throw cause;
    const remedy = `Convert it first: ogr2ogr ${cause.flags}converted.gpkg FILE`;
    throw new RasterGraphError("UNSUPPORTED_FORMAT", `${file.name} ${cause.message}. ${remedy}`, { cause });
  }
}

function contentOf(file: OpenedFile): Promise<Uint8Array> {
  if (file.size <= LARGEST_FILE) return file.read(0, file.size);
  const problem = `${file.name} is too large: a vector file is read whole, and the limit is 2 GiB`;
  throw new RasterGraphError(
    "LIMIT_EXCEEDED",
    `${problem}. Cut out the part that you need, with ogr2ogr -spat or -where`,
  );
}

/** Reads GeoJSON, a Shapefile, a GeoPackage or FlatGeobuf, zipped or not. The coordinates stay as they are stored. */
export async function readFeatures(input: ByteInput, options?: FeatureOptions): Promise<FeatureCollection> {
  const { layer, signal, onProgress, ...http } = readOptions("readFeatures", OPTIONS, options);
  throwIfAborted(signal);
  const file = await OpenedFile.open(input, { http, signal });
  const sibling: VectorFile["sibling"] = async (rename) => {
    const other = await file.openBeside(rename);
    return other && contentOf(other);
  };
  const collection = await readFile({ name: file.name, bytes: await contentOf(file), sibling }, layer);
  throwIfAborted(signal);
  onProgress?.(1);
  return checkFeatures(file.name, collection);
}
