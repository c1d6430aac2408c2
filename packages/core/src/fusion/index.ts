export * from "./expression-op-image.js";
