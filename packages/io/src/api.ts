// All of this is public.
export type { ByteInput } from "./bytes/location.js";
export { type OpenOptions, openGeoTiff } from "./tiff/open-geotiff.js";
export { readFeatures } from "./vector/read-features.js";
