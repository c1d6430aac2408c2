export * from "./json/place.js";
export * from "./json/read.js";
export * from "./json/values.js";
export * from "./json/write.js";
export * from "./pipeline.js";
export * from "./saved-types.js";
