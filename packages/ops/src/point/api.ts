export {
  AddConstDescriptor,
  AddDescriptor,
  DivideByConstDescriptor,
  DivideDescriptor,
  DivideIntoConstDescriptor,
  MaxDescriptor,
  MinDescriptor,
  MultiplyConstDescriptor,
  MultiplyDescriptor,
  SubtractConstDescriptor,
  SubtractDescriptor,
  SubtractFromConstDescriptor,
} from "./arithmetic.js";
export { BandCombineDescriptor, BandMergeDescriptor, BandSelectDescriptor } from "./bands.js";
export { CropDescriptor } from "./crop.js";
export { FormatDescriptor, NullDescriptor } from "./format.js";
export { AbsoluteDescriptor, ExpDescriptor, InvertDescriptor, LogDescriptor } from "./functions.js";
export { BinarizeDescriptor, ClampDescriptor, RescaleDescriptor, ThresholdDescriptor } from "./levels.js";
export {
  AndConstDescriptor,
  AndDescriptor,
  NotDescriptor,
  OrConstDescriptor,
  OrDescriptor,
  XorConstDescriptor,
  XorDescriptor,
} from "./logic.js";
export { MaskDescriptor } from "./mask.js";
export { CompositeDescriptor, OverlayDescriptor } from "./overlay.js";
