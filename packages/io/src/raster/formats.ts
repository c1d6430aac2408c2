import { RasterGraphError } from "@rastergraph/core";
import { DEFAULT_HTTP } from "../bytes/http-options.js";
import type { ByteInput } from "../bytes/location.js";
import { OpenedFile } from "../bytes/opened-file.js";
import { describeTiff } from "../tiff/describe-tiff.js";
import type { RasterDescription } from "./description.js";
import { conversionLine } from "./refusals.js";

export interface RasterFormat {
  readonly name: string;
  /** Matched against the first bytes of a file, a character for each. */
  readonly signature: RegExp;
  /** Absent for a format that is only recognised. */
  describe?(file: OpenedFile): Promise<RasterDescription>;
  /** It may hold several rasters, of which `gdal_translate` wants one named. */
  readonly hasVariables?: boolean;
}

const signature = (source: string, flags = ""): RegExp => new RegExp(`^(?:${source})`, `s${flags}`);

const GRID_KEYWORDS = ["ncols", "nrows", "xllc", "yllc", "cellsize", "nodata_value"];

const FORMATS: readonly RasterFormat[] = [
  { name: "GeoTIFF", signature: signature("II[*+]\0|MM\0[*+]"), describe: describeTiff },
  {
    name: "PNG",
    signature: signature("\x89PNG"),
    describe: async (file) => (await import("../png/describe-png.js")).describePng(file),
  },
  {
    name: "ESRI ASCII grid",
    // Any byte-order mark, and in UTF-16 a zero beside each letter.
    signature: signature(
      `[\xef\xbb\xbf\xfe\xff\0\\s]*(${GRID_KEYWORDS.map((word) => [...word].join("\0?")).join("|")})`,
      "i",
    ),
    describe: async (file) => (await import("../ascii-grid/describe-ascii-grid.js")).describeAsciiGrid(file),
  },
  { name: "NetCDF", signature: signature("CDF[\x01\x02\x05]"), hasVariables: true },
  { name: "HDF5 or NetCDF-4", signature: signature("(.{512})?\x89HDF\r\n"), hasVariables: true },
  { name: "HDF4", signature: signature("\x0e\x03\x13\x01"), hasVariables: true },
  { name: "GRIB", signature: signature(".{0,128}GRIB...[\x01\x02]") },
  { name: "JPEG 2000", signature: signature("\0\0\0\x0cjP  |\xff\x4f\xff\x51") },
  { name: "JPEG", signature: signature("\xff\xd8\xff") },
  { name: "JPEG XL", signature: signature("\xff\x0a|\0\0\0\x0cJXL ") },
  { name: "GIF", signature: signature("GIF8[79]a") },
  { name: "BMP", signature: signature("BM.{4}\0{4}") },
  { name: "WebP", signature: signature("RIFF.{4}WEBP") },
  { name: "Erdas Imagine", signature: signature("EHFA_HEADER_TAG") },
  { name: "MrSID", signature: signature("msid") },
  { name: "NITF", signature: signature("(NITF|NSIF)0") },
  { name: "DTED", signature: signature("(.{80}){0,2}UHL1\\d{7}[EW]") },
  { name: "PCIDSK", signature: signature("PCIDSK  ") },
  { name: "PCRaster", signature: signature("RUU CROSS SYSTEM MAP FORMAT") },
  { name: "FITS", signature: signature("SIMPLE  = ") },
  { name: "Surfer grid", signature: signature("DSAA\\s|DSBB|DSRB") },
  { name: "GRASS ASCII grid", signature: signature("\\s*(north|south|east|west|rows|cols):\\s*-?\\d", "i") },
  { name: "GDAL VRT", signature: signature("[^<]{0,8}(<\\?xml[^>]*>\\s*)?<VRTDataset") },
];

/** Formats without a signature, or with one that vector files share. */
const BY_EXTENSION = /\.(adf|bil|bip|bsq|dem|ecw|ers|flt|gpkg|grd|hdr|hgt|img|mbtiles|rst|sdat|xyz)$/i;

async function findFormat(file: OpenedFile): Promise<RasterFormat | undefined> {
  const start = await file.start();
  return FORMATS.find((format) => format.signature.test(start));
}

async function whyUnknown(file: OpenedFile): Promise<string> {
  const start = await file.start();
  if (start === "") return "is empty";
  if (/^\s*<(!doctype html|html)/i.test(start)) return "is a web page, not a raster. Was a download refused?";
  if (start.startsWith("version https://git-lfs"))
    return "is only a Git LFS pointer. Fetch the file with: git lfs pull";
  if (signature("PK\x03\x04|\x1f\x8b").test(start)) return "is a zip or gzip archive. Unpack it first";
  const doubt = BY_EXTENSION.test(file.name) ? "" : ". It may not be a raster at all";
  return `is not a GeoTIFF, a PNG or an ESRI ASCII grid${doubt}. ${conversionLine(file.name)}`;
}

/** Refuses a format that cannot be read, with the way to convert it. */
export async function formatOf(file: OpenedFile): Promise<Required<Pick<RasterFormat, "name" | "describe">>> {
  const format = await findFormat(file);
  if (format?.describe) return { name: format.name, describe: format.describe };
  const variables = format?.hasVariables ? " (add -sds if it holds several variables)" : "";
  const problem = format
    ? `is in the ${format.name} format, which cannot be read. ${conversionLine(file.name)}${variables}`
    : await whyUnknown(file);
  throw new RasterGraphError("UNSUPPORTED_FORMAT", `${file.name} ${problem}`);
}

/** Whether the first bytes are those of a raster format, be it one that `openRaster` reads or one that it names. */
export async function isRasterFile(input: ByteInput, signal?: AbortSignal): Promise<boolean> {
  return (await findFormat(await OpenedFile.open(input, { http: DEFAULT_HTTP, signal }))) !== undefined;
}
