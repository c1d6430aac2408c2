export * from "./access.js";
export * from "./extension.js";
export * from "./kernel.js";
export * from "./palette.js";
export * from "./raster-accessor.js";
export { commonType, RasterFormatTag } from "./raster-format-tag.js";
