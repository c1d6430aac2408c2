import { wireNode } from "./wiring/node.js";

export * from "./index.js";

wireNode();
