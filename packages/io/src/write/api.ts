export { type GeoTiffOptions, writeGeoTiff } from "./tiff/write-geotiff.js";
