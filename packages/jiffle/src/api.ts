export type { ImageRole } from "./compile/context.js";
export { JiffleError } from "./errors.js";
export type { BandTransform } from "./machine/window.js";
export { JiffleDescriptor } from "./operator/descriptor.js";
export { JiffleBuilder } from "./runtime/builder.js";
export type { JiffleDirectRuntime, JiffleRuntimeOptions } from "./runtime/direct-runtime.js";
export { Jiffle } from "./runtime/jiffle.js";
export { type CoordinateTransform, CoordinateTransforms } from "./runtime/transforms.js";
