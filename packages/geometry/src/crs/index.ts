export { provideRequire } from "./libraries.js";
export * from "./names.js";
export * from "./projection.js";
