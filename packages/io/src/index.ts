export * from "./api.js";
export * from "./browser-host.js";
export * from "./bytes/location.js";
export * from "./bytes/text.js";
export * from "./catalogue.js";
export * from "./host.js";
export { looksLikeTiff } from "./tiff/directory.js";
