import { HEAP } from "@rastergraph/core";
import { type ByteInput, type ByteLocation, locateBytes, readRanges } from "../bytes/location.js";

/** Enough for every signature below. */
const START_BYTES = 1024;

/** Matched against the first bytes of a file, a character for each. */
const SIGNATURES = {
  TIFF: /^(II[*+]\0|MM\0[*+])/,
} as const;

export type RasterFormat = keyof typeof SIGNATURES;

export async function formatAt(location: ByteLocation, signal?: AbortSignal): Promise<RasterFormat | undefined> {
  const range = { offset: 0, length: Math.min(START_BYTES, location.size) };
  const [bytes] = await readRanges(location, [range], HEAP, signal);
  const start = String.fromCharCode(...bytes);
  return (Object.keys(SIGNATURES) as RasterFormat[]).find((format) => SIGNATURES[format].test(start));
}

/** Whether the first bytes are those of a raster format, be it one that `openRaster` reads or one that it names. */
export async function isRasterFile(input: ByteInput, signal?: AbortSignal): Promise<boolean> {
  return (await formatAt(await locateBytes(input, signal), signal)) !== undefined;
}
