export * from "./area-op-image.js";
export * from "./extension.js";
export * from "./extremes.js";
export * from "./kernel.js";
export * from "./neighbourhood-image.js";
export { type OppositeEdges, readOppositeEdges } from "./opposite-edges.js";
export * from "./taps.js";
