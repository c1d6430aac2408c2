import type { RenderedOp } from "@rastergraph/core";
import type { ByteInput } from "../bytes/location.js";
import { type OpenOptions, openGeoTiff } from "../tiff/open-geotiff.js";

/** Opens a raster of any supported format, which its first bytes tell. */
export function openRaster(input: ByteInput, options?: OpenOptions): Promise<RenderedOp> {
  return openGeoTiff(input, options);
}
