export { type PngOptions, toPng, writePng } from "./png/write-png.js";
export { type GeoTiffOptions, toGeoTiff, writeGeoTiff } from "./tiff/write-geotiff.js";
