// All of this is public.
export type { ByteInput } from "./bytes/location.js";
export { listOverviews, type OpenOptions, openGeoTiff, openRaster } from "./raster/open-raster.js";
export { readPipeline } from "./read-pipeline.js";
export * from "./vector/api.js";
export * from "./write/api.js";
