export { RasterAccessor } from "./raster-accessor.js";
export { RasterFormatTag } from "./raster-format-tag.js";
