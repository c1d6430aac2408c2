export { readFeatures } from "./read-features.js";
