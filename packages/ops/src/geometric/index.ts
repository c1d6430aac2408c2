import { summarizeFootprints, type Task } from "@rastergraph/core";
import {
  AffineDescriptor,
  RotateDescriptor,
  ScaleDescriptor,
  TranslateDescriptor,
  TransposeDescriptor,
} from "./affine.js";
import { FramedMask } from "./framed-mask.js";
import { Layers } from "./layers.js";
import { MosaicDescriptor } from "./mosaic.js";
import { PeriodicShiftDescriptor } from "./periodic-shift.js";
import { Regrid, ReprojectDescriptor } from "./reproject.js";
import { SubsampleAverageDescriptor } from "./subsample-average.js";
import { WarpDescriptor } from "./warp.js";

export const GEOMETRIC_OPERATORS = [
  AffineDescriptor,
  ScaleDescriptor,
  TranslateDescriptor,
  RotateDescriptor,
  TransposeDescriptor,
  WarpDescriptor,
  SubsampleAverageDescriptor,
  PeriodicShiftDescriptor,
  MosaicDescriptor,
  ReprojectDescriptor,
  Regrid,
  Layers,
  FramedMask,
] as const;
export const GEOMETRIC_TASKS: readonly Task[] = [summarizeFootprints];
