// All of this is public. Each family lists what users need of it in its api.ts.

export * from "./area/api.js";
export * from "./contour/api.js";
export * from "./dither/api.js";
export * from "./frequency/api.js";
export * from "./geometric/api.js";
export * from "./lookup/api.js";
export * from "./point/api.js";
export * from "./rasterize/api.js";
export * from "./regions/api.js";
export * from "./sources/api.js";
export * from "./statistics/api.js";
export * from "./summaries/api.js";
export * from "./zonal/api.js";
