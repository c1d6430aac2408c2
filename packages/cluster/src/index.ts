export * from "./cluster-engine.js";
export * from "./worker.js";
