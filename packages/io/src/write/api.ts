export { type PngOptions, writePng } from "./png/write-png.js";
export { type GeoTiffOptions, writeGeoTiff } from "./tiff/write-geotiff.js";
