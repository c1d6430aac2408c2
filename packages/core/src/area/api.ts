export { AreaOpImage, type AreaOpImageOptions } from "./area-op-image.js";
export { Kernel, type KernelOptions, kernelParameter } from "./kernel.js";
export { RasterAccessor } from "./raster-accessor.js";
export { RasterFormatTag } from "./raster-format-tag.js";
