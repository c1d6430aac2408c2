// All of this is public.
export type { ByteInput } from "./bytes/location.js";
export { openRaster } from "./raster/open-raster.js";
export * from "./tables/api.js";
export { type OpenOptions, openGeoTiff } from "./tiff/open-geotiff.js";
export * from "./vector/api.js";
export * from "./write/api.js";
