export * from "./envelope.js";
export * from "./footprints.js";
export * from "./geometric-op-image.js";
export * from "./interpolation.js";
export * from "./piecemeal.js";
export * from "./positions.js";
