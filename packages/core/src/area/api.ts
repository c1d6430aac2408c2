export { AreaOpImage, type AreaOpImageOptions } from "./area-op-image.js";
export { Kernel, type KernelOptions, kernelParameter } from "./kernel.js";
