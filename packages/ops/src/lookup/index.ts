import { LookupDescriptor } from "./lookup.js";
import { MatchCDFDescriptor } from "./match-cdf.js";
import { PiecewiseDescriptor } from "./piecewise.js";
import { RangeLookupDescriptor } from "./range-lookup.js";

export const LOOKUP_OPERATORS = [
  LookupDescriptor,
  MatchCDFDescriptor,
  PiecewiseDescriptor,
  RangeLookupDescriptor,
] as const;
