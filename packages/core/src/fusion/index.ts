export * from "./expression-op-image.js";
export * from "./point-layout.js";
export * from "./point-operator.js";
export { isWithin } from "./tile-kernel.js";
