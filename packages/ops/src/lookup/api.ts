export type { LookupTableData } from "./lookup.js";
export { LookupDescriptor } from "./lookup.js";
export { PiecewiseDescriptor } from "./piecewise.js";
