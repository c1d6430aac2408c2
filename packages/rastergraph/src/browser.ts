import { provideThreading, RasterGraphError } from "@rastergraph/core";
import { provideJsts } from "@rastergraph/geometry";
import { importedJstsClass } from "@rastergraph/geometry/jsts-classes";
import { browserThreading } from "@rastergraph/threads";
import { provideBrowserHost } from "./wiring/browser.js";
import { registerBuiltIns } from "./wiring/built-ins.js";

export * from "./index.js";

type OnlyInNode = (onlyInNode: never) => Promise<never>;

function onlyInNode(name: string, remedy: string): OnlyInNode {
  return () => Promise.reject(new RasterGraphError("IO_FAILED", `${name} works only in Node. ${remedy}`));
}

/** @deprecated Only in Node. In a browser, `toGeoTiff` gives a Blob. */
export const writeGeoTiff: OnlyInNode = onlyInNode("writeGeoTiff", "In a browser, toGeoTiff(node) gives a Blob");
/** @deprecated Only in Node. In a browser, `toPng` gives a Blob. */
export const writePng: OnlyInNode = onlyInNode("writePng", "In a browser, toPng(node) gives a Blob");

// Both a path from this file and an export of the package. Vite's dev server moves this file, and needs the second.
const newWorker = (): Worker => new Worker(new URL("rastergraph/worker.js", import.meta.url), { type: "module" });

registerBuiltIns();
provideBrowserHost({ "sql.js/dist/sql-wasm-browser.wasm": () => import("sql.js/dist/sql-wasm-browser.wasm") });
provideThreading(browserThreading(newWorker));
provideJsts(importedJstsClass);
