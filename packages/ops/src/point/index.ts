import type { Task } from "@rastergraph/core";
import {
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
import { BandCombineDescriptor, BandMergeDescriptor, BandSelectDescriptor } from "./bands.js";
import { CropDescriptor } from "./crop.js";
import { FormatDescriptor, NullDescriptor } from "./format.js";
import { AbsoluteDescriptor, ExpDescriptor, InvertDescriptor, LogDescriptor } from "./functions.js";
import { BinarizeDescriptor, ClampDescriptor, RescaleDescriptor, ThresholdDescriptor } from "./levels.js";
import {
  AndConstDescriptor,
  AndDescriptor,
  NotDescriptor,
  OrConstDescriptor,
  OrDescriptor,
  XorConstDescriptor,
  XorDescriptor,
} from "./logic.js";
import { MaskDescriptor } from "./mask.js";
import { CompositeDescriptor, OverlayDescriptor } from "./overlay.js";

export const POINT_OPERATORS = [
  AddDescriptor,
  SubtractDescriptor,
  MultiplyDescriptor,
  DivideDescriptor,
  MinDescriptor,
  MaxDescriptor,
  AddConstDescriptor,
  SubtractConstDescriptor,
  SubtractFromConstDescriptor,
  MultiplyConstDescriptor,
  DivideByConstDescriptor,
  DivideIntoConstDescriptor,
  BandSelectDescriptor,
  BandMergeDescriptor,
  BandCombineDescriptor,
  CropDescriptor,
  FormatDescriptor,
  NullDescriptor,
  AbsoluteDescriptor,
  InvertDescriptor,
  ExpDescriptor,
  LogDescriptor,
  RescaleDescriptor,
  ClampDescriptor,
  ThresholdDescriptor,
  BinarizeDescriptor,
  AndDescriptor,
  OrDescriptor,
  XorDescriptor,
  AndConstDescriptor,
  OrConstDescriptor,
  XorConstDescriptor,
  NotDescriptor,
  MaskDescriptor,
  OverlayDescriptor,
  CompositeDescriptor,
] as const;
export const POINT_TASKS: readonly Task[] = [];
