export type { LookupTableData } from "./lookup.js";
export { LookupDescriptor } from "./lookup.js";
export { MatchCDFDescriptor } from "./match-cdf.js";
export { PiecewiseDescriptor } from "./piecewise.js";
export { RangeLookupDescriptor } from "./range-lookup.js";
export { RangeLookupTable } from "./range-lookup-table.js";
export { EmptySearchStructure, ResultStructure, SearchStructure } from "./search-structure.js";
export { type TwoColumnRange, TwoColumnRangeStructure } from "./two-column-range-structure.js";
