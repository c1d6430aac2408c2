import { createRequire } from "node:module";
import { provideThreading } from "@rastergraph/core";
import { provideJstsThrough, provideRequire } from "@rastergraph/geometry";
import { provideHost } from "@rastergraph/io";
import { nodeHost } from "@rastergraph/io/node";
import { nodeThreading } from "@rastergraph/threads/node";
import { registerBuiltIns } from "./built-ins.js";

export function wireNode(): void {
  registerBuiltIns();
  provideHost(nodeHost);
  // The build puts every chunk in one folder, beside the worker's script and the EPSG table.
  provideRequire(createRequire(import.meta.url));
  if (process.features.require_module) provideJstsThrough(createRequire(import.meta.url));
  provideThreading(nodeThreading(new URL("./worker.js", import.meta.url)));
}
