import { createRequire } from "node:module";
import { HEAP, provideThreading, registerTasks } from "@rastergraph/core";
import { provideJstsThrough, provideRequire } from "@rastergraph/geometry";
import { samplePixels } from "@rastergraph/inspector";
import { decodeText, fileSystem, provideHost } from "@rastergraph/io";
import { nodeHost } from "@rastergraph/io/node";
import { provideScriptFiles } from "@rastergraph/jiffle";
import { nodeThreading } from "@rastergraph/threads/node";
import { registerBuiltIns } from "./built-ins.js";

export function wireNode(): void {
  registerBuiltIns();
  registerTasks([samplePixels]);
  provideHost(nodeHost);
  provideScriptFiles((url) => {
    const file = fileSystem().locate(url);
    const bytes = (): Uint8Array => fileSystem().read(file, [{ offset: 0, length: file.size }], HEAP)[0];
    return { size: file.size, text: () => decodeText(file.path, bytes()) };
  });
  // The build puts every chunk in one folder, beside the worker's script and the EPSG table.
  provideRequire(createRequire(import.meta.url));
  if (process.features.require_module) provideJstsThrough(createRequire(import.meta.url));
  provideThreading(nodeThreading(new URL("./worker.js", import.meta.url)));
}
