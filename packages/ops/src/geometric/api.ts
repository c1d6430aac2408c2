export {
  AffineDescriptor,
  RotateDescriptor,
  ScaleDescriptor,
  TranslateDescriptor,
  TransposeDescriptor,
} from "./affine.js";
export { MosaicDescriptor } from "./mosaic.js";
export { PeriodicShiftDescriptor } from "./periodic-shift.js";
export { ReprojectDescriptor } from "./reproject.js";
export { SubsampleAverageDescriptor } from "./subsample-average.js";
export { WarpDescriptor } from "./warp.js";
export type { Warp } from "./warps.js";
