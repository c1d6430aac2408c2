export { type FeatureOptions, readFeatures } from "./read-features.js";
