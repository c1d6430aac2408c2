import {
  completeLayout,
  create,
  defaultEngine,
  type Engine,
  type GeoTransform,
  internalsOf,
  noDataFor,
  type ParameterValues,
  param,
  RasterGraphError,
  REQUEST_OPTIONS,
  type RenderedOp,
  type RequestOptions,
  readOptions,
  SOURCE_HINTS,
  throwIfAborted,
} from "@rastergraph/core";
import { dataTypeFor, type StoredImage } from "../blocks/block-format.js";
import { partGridOf } from "../blocks/parts.js";
import { HTTP_OPTIONS, type HttpOptions } from "../bytes/http-options.js";
import type { ByteInput } from "../bytes/location.js";
import { OpenedFile } from "../bytes/opened-file.js";
import type { Level, Pyramid, RasterDescription, RasterFacts, Size } from "./description.js";
import { FileSource, type RasterFile } from "./file-source.js";
import { formatOf } from "./formats.js";
import { refuseDamage } from "./refusals.js";
import { SideFiles } from "./side-files.js";

export interface OpenOptions extends RequestOptions, HttpOptions {
  /** Gives the samples as stored, without a band's scale and offset. */
  readonly raw?: boolean;
  /** 0, the default, is the full image. 1 is the largest overview, 2 the next, and so on. */
  readonly overview?: number;
  /**
   * Whether to look for a world file, .prj, .aux.xml, .msk and .ovr. By default they are read beside a path, and
   * beside a URL only if the file lacks a transform or a coordinate system.
   */
  readonly sideFiles?: boolean;
  readonly tileWidth?: number;
  readonly tileHeight?: number;
  readonly engine?: Engine;
}

const OPTIONS = {
  ...SOURCE_HINTS,
  ...REQUEST_OPTIONS,
  ...HTTP_OPTIONS,
  raw: param.boolean("Skip scale and offset").default(false),
  overview: param.integer("The level to open, where 0 is the full image", { min: 0 }).default(0),
  sideFiles: param.boolean("Look for side files").optional(),
};

type Settings = ParameterValues<typeof OPTIONS>;

interface Header extends RasterDescription {
  readonly file: OpenedFile;
  readonly formatName: string;
  readonly sideFiles: SideFiles;
}

async function readHeader(input: ByteInput, settings: Settings, wantsOverviews: boolean): Promise<Header> {
  const { signal, headers, retries, timeout } = settings;
  throwIfAborted(signal);
  const engine = internalsOf(settings.engine ?? defaultEngine());
  const countBytesRead = (bytes: number): void => engine.countBytesRead(bytes);
  const file = await OpenedFile.open(input, { http: { headers, retries, timeout }, signal, countBytesRead });
  const format = await formatOf(file);
  const own = await format.describe(file);
  const sideFiles = new SideFiles(file);
  // Each look costs a request, and files that are made for the web stand alone.
  const looksBeside =
    settings.sideFiles ?? (file.location.kind === "file" || !own.facts.geoTransform || !own.facts.crs);
  const description = looksBeside ? await sideFiles.complete(own, wantsOverviews) : own;
  return { ...description, file, formatName: format.name, sideFiles };
}

const describeSize = ({ width, height }: Size): string => `${width} x ${height}`;

function chooseLevel(name: string, { levels }: Pyramid, overview: number): Level {
  if (overview < levels.length) return levels[overview];
  const known = levels.map((level, index) => `${index} (${describeSize(level)})`).join(", ");
  const remedy = levels.length === 1 ? ". Add overviews with gdaladdo, or convert it with --cog" : "";
  throw new RasterGraphError(
    "INVALID_PARAMETER",
    `${name} has no overview ${overview}. Its levels are ${known}${remedy}`,
  );
}

async function loadMask(
  name: string,
  { masks, numBands }: RasterDescription,
  level: Level,
): Promise<StoredImage | undefined> {
  if (masks.length === 0) return undefined;
  const mask = await masks.find(({ width, height }) => width === level.width && height === level.height)?.load();
  if (mask && [1, numBands].includes(mask.format.numBands)) return mask;
  const found = masks.map(describeSize).join(", ");
  return refuseDamage(name, `no mask fits its ${numBands} band(s) of ${describeSize(level)}. It has masks of ${found}`);
}

function transformAt(level: Size, full: Size, [x, a, b, y, c, d]: GeoTransform): GeoTransform {
  const [across, down] = [full.width / level.width, full.height / level.height];
  return [x, a * across, b * down, y, c * across, d * down];
}

/** Undefined if they change nothing. */
function scalingsOf({ scalings }: RasterFacts): RasterFacts["scalings"] {
  return scalings?.some(({ scale, offset }) => scale !== 1 || offset !== 0) ? scalings : undefined;
}

async function createSource(header: Header, settings: Settings): Promise<{ node: RenderedOp; file: RasterFile }> {
  const { raw, overview, sideFiles, tileWidth, tileHeight, engine } = settings;
  const { name, address, location } = header.file;
  const { facts, levels, numBands } = header;
  const level = chooseLevel(name, header, overview);
  const image = await level.load();
  if (image.format.numBands !== numBands) {
    refuseDamage(name, `it has ${numBands} band(s), and its overview ${image.format.numBands}`);
  }
  const mask = await loadMask(name, header, level);
  const storedType = dataTypeFor(image.format);
  const storedNoData = noDataFor(storedType, facts.noData);
  const scalings = raw ? undefined : scalingsOf(facts);
  const { alphaBand, noDataColour } = facts;
  const layout = completeLayout(name, {
    ...partGridOf(image.format),
    numBands,
    dataType: scalings ? "float64" : storedType,
    noData: scalings && storedNoData !== undefined ? Number.NaN : storedNoData,
    hasMask: mask !== undefined || alphaBand !== undefined || noDataColour !== undefined,
    geoTransform: facts.geoTransform && transformAt(level, levels[0], facts.geoTransform),
    crs: facts.crs,
    palette: scalings ? undefined : facts.palette,
  });
  const file = {
    ...image,
    mask,
    alphaBand,
    noDataColour,
    storedNoData,
    scalings,
  };
  const origin = { address, options: { raw, overview, sideFiles }, files: [location, ...header.sideFiles.locations] };
  settings.onProgress?.(1);
  return { node: create(FileSource, { file, layout, origin }, { tileWidth, tileHeight, engine }), file };
}

async function open(caller: string, input: ByteInput, options: OpenOptions | undefined): Promise<RenderedOp> {
  const settings = readOptions(caller, OPTIONS, options);
  return (await createSource(await readHeader(input, settings, settings.overview > 0), settings)).node;
}

/** Opens a GeoTIFF, a PNG or an ESRI ASCII grid as a source. Its first bytes tell which it is. */
export function openRaster(input: ByteInput, options?: OpenOptions): Promise<RenderedOp> {
  return open("openRaster", input, options);
}

/** Opens a GeoTIFF as a source. Only its header is read. It takes whatever else `openRaster` does. */
export function openGeoTiff(input: ByteInput, options?: OpenOptions): Promise<RenderedOp> {
  return open("openGeoTiff", input, options);
}

function overviewsOf({ levels }: Pyramid): (Size & { readonly overview: number })[] {
  return levels.map(({ width, height }, overview) => ({ overview, width, height })).slice(1);
}

/** The overviews of a file from the largest down, each with the `overview` option that opens it. */
export async function listOverviews(
  input: ByteInput,
  options?: OpenOptions,
): Promise<{ readonly overview: number; readonly width: number; readonly height: number }[]> {
  return overviewsOf(await readHeader(input, readOptions("listOverviews", OPTIONS, options), true));
}

/** A source, and what its layout does not tell of its file. */
export interface InspectedRaster extends Pick<RasterFacts, "scalings"> {
  readonly node: RenderedOp;
  readonly file: RasterFile;
  readonly formatName: string;
  readonly overviews: readonly Size[];
  readonly sideFiles: readonly string[];
}

export async function inspectRaster(input: ByteInput, options?: OpenOptions): Promise<InspectedRaster> {
  const settings = readOptions("openRaster", OPTIONS, options);
  const header = await readHeader(input, settings, true);
  const { formatName, facts, sideFiles } = header;
  const source = await createSource(header, settings);
  return {
    ...source,
    formatName,
    scalings: scalingsOf(facts),
    overviews: overviewsOf(header),
    sideFiles: sideFiles.names,
  };
}
