export type { Condition, Expression, Value } from "./expression.js";
export { PixelKernel } from "./pixel-kernel.js";
export type { KernelInput, KernelTarget } from "./program.js";
export * as px from "./px.js";
