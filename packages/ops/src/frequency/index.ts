import type { Task } from "@rastergraph/core";
import {
  ConjugateDescriptor,
  DivideComplexDescriptor,
  MagnitudeDescriptor,
  MagnitudeSquaredDescriptor,
  MultiplyComplexDescriptor,
  PhaseDescriptor,
  PolarToComplexDescriptor,
} from "./complex.js";
import { transformColumns, transformRows } from "./spectrum.js";
import { DCTDescriptor, DFTDescriptor, IDCTDescriptor, IDFTDescriptor } from "./transforms.js";

export const FREQUENCY_OPERATORS = [
  DFTDescriptor,
  IDFTDescriptor,
  DCTDescriptor,
  IDCTDescriptor,
  MagnitudeDescriptor,
  MagnitudeSquaredDescriptor,
  PhaseDescriptor,
  ConjugateDescriptor,
  MultiplyComplexDescriptor,
  DivideComplexDescriptor,
  PolarToComplexDescriptor,
] as const;
export const FREQUENCY_TASKS: readonly Task[] = [transformRows, transformColumns];
