export * from "./access.js";
export * from "./palette.js";
export * from "./plane.js";
export * from "./raster-accessor.js";
export { commonType, RasterFormatTag } from "./raster-format-tag.js";
