export * from "./names.js";
export * from "./projection.js";
