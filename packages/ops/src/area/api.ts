export { BorderDescriptor } from "./border.js";
export { BoxFilterDescriptor, ConvolveDescriptor, GradientMagnitudeDescriptor } from "./convolve.js";
export { KernelStatsDescriptor } from "./kernel-stats.js";
export { MaskedConvolveDescriptor } from "./masked-convolve.js";
export { MedianFilterDescriptor } from "./median-filter.js";
export { DilateDescriptor, ErodeDescriptor } from "./morphology.js";
export { HillshadeDescriptor } from "./terrain/hillshade.js";
export { AspectDescriptor, SlopeDescriptor } from "./terrain/slope-and-aspect.js";
