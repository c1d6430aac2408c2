export * from "./node-host.js";
export * from "./output-file.js";
