// All of this is public. Each family lists what users need of it in its api.ts.
export * from "./sources/api.js";
export * from "./statistics/api.js";
export * from "./zonal/api.js";
