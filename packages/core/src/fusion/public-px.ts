// The builders that authors of point operators get as `px`. The rest serve the library's own kernels.
import { px } from "@rastergraph/kernel";

// biome-ignore format: one line for each kind
export const {
  NO_DATA, constant, x, y,
  add, sub, mul, div, neg, abs, sqrt, min, max, clamp,
  floor, ceil, trunc, cast,
  eq, ne, lt, le, gt, ge, within, isNoData, and, or, not, select,
  lookup, search, call,
} = px;
