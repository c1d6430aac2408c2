export { readPackedFeatures } from "./read-features.js";
