export { ConstantDescriptor } from "./constant.js";
export { type FromArrayOptions, fromArray } from "./from-array.js";
export { createWritableImage, type WritableImage } from "./writable-image.js";
