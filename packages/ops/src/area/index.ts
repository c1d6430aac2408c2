import { BorderDescriptor } from "./border.js";
import { BoxFilterDescriptor, ConvolveDescriptor, GradientMagnitudeDescriptor } from "./convolve.js";
import { KernelStatsDescriptor } from "./kernel-stats.js";
import { MaskedConvolveDescriptor } from "./masked-convolve.js";
import { MedianFilterDescriptor } from "./median-filter.js";
import { DilateDescriptor, ErodeDescriptor } from "./morphology.js";
import { HillshadeDescriptor } from "./terrain/hillshade.js";
import { AspectDescriptor, SlopeDescriptor } from "./terrain/slope-and-aspect.js";

export const AREA_OPERATORS = [
  BorderDescriptor,
  DilateDescriptor,
  ErodeDescriptor,
  ConvolveDescriptor,
  BoxFilterDescriptor,
  MedianFilterDescriptor,
  GradientMagnitudeDescriptor,
  KernelStatsDescriptor,
  MaskedConvolveDescriptor,
  SlopeDescriptor,
  AspectDescriptor,
  HillshadeDescriptor,
] as const;
