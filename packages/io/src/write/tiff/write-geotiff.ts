import {
  type Layout,
  noDataFor,
  type ParameterValues,
  param,
  RasterGraphError,
  REQUEST_OPTIONS,
  type RenderedOp,
  type RequestOptions,
  readOptions,
  requestOn,
  stateOf,
  throwIfAborted,
  warnOn,
} from "@rastergraph/core";
import { bytesPerSample, isFloat } from "@rastergraph/kernel";
import { writeBlob } from "../blob-file.js";
import { type MaskFindings, showsAlpha } from "../file-mask.js";
import type { FillFile } from "../output-host.js";
import { writeRasterFile } from "../raster-file.js";
import { checkNode, checkNodeAndPath } from "../writing.js";
import { assembleCog, spoolLevels } from "./cog.js";
import { encodeImage } from "./encode-tiles.js";
import { geoFieldsOf } from "./geo-fields.js";
import {
  COMPRESSIONS,
  type Compression,
  RESAMPLINGS,
  type Resampling,
  type StoredImage,
  tileCountOf,
} from "./stored-image.js";
import { TiffFile } from "./tiff-file.js";

export interface GeoTiffOptions extends RequestOptions {
  /** Deflate by default. */
  readonly compress?: Compression | Lowercase<Compression>;
  /** Deflate's effort, from 1 to 9. The default is 6. */
  readonly level?: number;
  /** Compresses the differences between neighbours. On by default, except for palettes and one band of bytes. */
  readonly predictor?: boolean;
  /** Writes a cloud-optimised file, with overviews. */
  readonly cog?: boolean;
  /** How overviews are made. The default is nearest for one band of integers, which may be classes, or else average. */
  readonly resampling?: Resampling | Lowercase<Resampling>;
  /** The side of a tile, a multiple of 32. */
  readonly tileSize?: number;
  /** Marks missing pixels with this value, in place of the node's own value or mask. */
  readonly noData?: number;
  /** Writes a BigTIFF even if the file is under 4 GiB. */
  readonly bigTiff?: boolean;
}

const OPTIONS = {
  ...REQUEST_OPTIONS,
  compress: param.choice("The compression", COMPRESSIONS).default("DEFLATE"),
  level: param.integer("Deflate's effort", { min: 1, max: 9 }).optional(),
  predictor: param.boolean("Compress differences").optional(),
  cog: param.boolean("Write a cloud-optimised file").default(false),
  resampling: param.choice("How overviews are made", RESAMPLINGS).optional(),
  tileSize: param.integer("The side of a tile", { min: 32, max: 4096 }).optional(),
  noData: param.number("The value of missing pixels").optional(),
  bigTiff: param.boolean("Always write a BigTIFF").default(false),
};

type Settings = ParameterValues<typeof OPTIONS>;

const TILE_UNIT = 32;
const LARGEST_TILE_BYTES = 4 * 2 ** 20;
const LARGEST_ROW_OF_TILES = 32 * 2 ** 20;
/** Their offsets are held in memory. */
const MOST_TILES = 2 ** 24;

function checkSettings(owner: string, { dataType }: Layout, settings: Settings): void {
  const refuse = (problem: string): never => {
    throw new RasterGraphError("INVALID_PARAMETER", `${owner}: ${problem}`);
  };
  const { compress, level, predictor, cog, resampling, tileSize, noData } = settings;
  if (level !== undefined && compress !== "DEFLATE") refuse(`a level is for deflate, not for ${compress}`);
  if (predictor && (compress === "NONE" || dataType === "bit")) refuse("a predictor needs compression and whole bytes");
  if (resampling && !cog) refuse("resampling is for overviews, which only a cloud-optimised file (cog) has");
  if (tileSize && tileSize % TILE_UNIT !== 0) refuse(`tileSize must be a multiple of ${TILE_UNIT}; found ${tileSize}`);
  if (noData !== undefined && noDataFor(dataType, noData) === undefined) {
    refuse(`${dataType} samples cannot hold the no-data value ${noData}`);
  }
}

function defaultTileSize({ width, height, numBands, dataType, tileWidth }: Layout): number {
  const pixelBytes = numBands * bytesPerSample(dataType);
  let size = 512;
  while (size > TILE_UNIT && size * size * pixelBytes > LARGEST_TILE_BYTES) size /= 2;
  // The strips under a row of tiles must stay in the cache, or they are decoded again and again.
  while (size > 128 && size * Math.min(width, tileWidth) * pixelBytes > LARGEST_ROW_OF_TILES) size /= 2;
  return Math.min(size, TILE_UNIT * Math.ceil(Math.max(width, height) / TILE_UNIT));
}

function storedImageOf(layout: Layout, settings: Settings): StoredImage {
  const { width, height, numBands, dataType } = layout;
  const takesPalette = numBands === 1 && ["bit", "uint8", "uint16"].includes(dataType);
  const palette = takesPalette ? layout.palette : undefined;
  // Differences make classes harder to compress.
  const mayBeClasses = palette !== undefined || (numBands === 1 && bytesPerSample(dataType) === 1);
  return {
    width,
    height,
    numBands,
    dataType,
    palette,
    noData: noDataFor(dataType, settings.noData) ?? layout.noData,
    hasMask: layout.hasMask === true && settings.noData === undefined,
    tileSize: settings.tileSize ?? defaultTileSize(layout),
    compression: settings.compress,
    level: settings.level ?? 6,
    usesPredictor: settings.predictor ?? (settings.compress !== "NONE" && dataType !== "bit" && !mayBeClasses),
  };
}

/** `name` is what warnings call the file. */
async function planGeoTiff(owner: string, node: RenderedOp, name: string, options?: GeoTiffOptions): Promise<FillFile> {
  const settings = readOptions(owner, OPTIONS, options);
  const [state, request] = [stateOf(node), requestOn(node, settings)];
  checkSettings(owner, state.layout, settings);
  throwIfAborted(request.signal);
  const image = storedImageOf(state.layout, settings);
  if (tileCountOf(image) > MOST_TILES) {
    const problem = `${tileCountOf(image)} tiles are more than the ${MOST_TILES} that a file can have`;
    throw new RasterGraphError("LIMIT_EXCEEDED", `${owner}: ${problem}. Crop the image, or raise tileSize`);
  }
  if (state.layout.palette && !image.palette) {
    warnOn(node, `${name} gets no palette: a TIFF has one only for one band of bit, uint8 or uint16`);
  }
  if (state.layout.crs && !state.layout.geoTransform) {
    warnOn(
      node,
      `${name} gets a coordinate system but no place in it. If control points place the source, use gdalwarp`,
    );
  }
  const fileSettings = { geoFields: await geoFieldsOf(state.layout), bigTiff: settings.bigTiff };
  const settleMask = (findings: MaskFindings): Partial<StoredImage> => {
    if (showsAlpha(image, findings)) return { hasMask: false, hasAlpha: true };
    if (findings.hidesSamples) {
      const problem = `${name} has one mask for all bands, so pixels that some bands lack are missing from all`;
      warnOn(node, `${problem}. Give a no-data value to keep the bands apart`);
    }
    return {};
  };

  return async (file, openSpare) => {
    if (!settings.cog) {
      const tiff = new TiffFile(file, image, fileSettings);
      const findings = await encodeImage(state, { image }, request, (tile) => tiff.tiles.add(tile));
      return tiff.finish({ ...image, ...settleMask(findings) });
    }
    const resampling = settings.resampling ?? (image.numBands > 1 || isFloat(image.dataType) ? "AVERAGE" : "NEAREST");
    const spooled = await spoolLevels(state, image, resampling, request, openSpare);
    const settled = settleMask(spooled.findings);
    const levels = spooled.levels.map(({ image, planes }) => ({ image: { ...image, ...settled }, planes }));
    return assembleCog(file, { ...spooled, levels }, fileSettings, request);
  };
}

/**
 * Streams a node to a tiled GeoTIFF, which appears whole or not at all, and replaces any file of that name.
 * Only in Node: in a browser, use `toGeoTiff`.
 */
export async function writeGeoTiff(node: RenderedOp, path: string | URL, options?: GeoTiffOptions): Promise<void> {
  checkNodeAndPath("writeGeoTiff", node, path);
  await writeRasterFile(node, path, await planGeoTiff("writeGeoTiff", node, String(path), options));
}

/** The file that `writeGeoTiff` writes, as a Blob. */
export async function toGeoTiff(node: RenderedOp, options?: GeoTiffOptions): Promise<Blob> {
  checkNode("toGeoTiff", node);
  return writeBlob("image/tiff", await planGeoTiff("toGeoTiff", node, "The GeoTIFF", options));
}
