export * from "./browser.js";
export * from "./pool.js";
export * from "./protocol.js";
export * from "./serve.js";
