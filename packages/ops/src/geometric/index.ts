import type { Task } from "@rastergraph/core";
import {
  AffineDescriptor,
  RotateDescriptor,
  ScaleDescriptor,
  TranslateDescriptor,
  TransposeDescriptor,
} from "./affine.js";
import { FramedMask } from "./moving.js";
import { Regrid, ReprojectDescriptor } from "./reproject.js";

export const GEOMETRIC_OPERATORS = [
  AffineDescriptor,
  ScaleDescriptor,
  TranslateDescriptor,
  RotateDescriptor,
  TransposeDescriptor,
  ReprojectDescriptor,
  Regrid,
  FramedMask,
] as const;
export const GEOMETRIC_TASKS: readonly Task[] = [];
