import { wireNode } from "./wiring/node.js";

export * from "@rastergraph/inspector/api";
export * from "./index.js";

wireNode();
