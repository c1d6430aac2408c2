import { provideThreading } from "@rastergraph/core";
import { provideJsts } from "@rastergraph/geometry";
import { importedJstsClass } from "@rastergraph/geometry/jsts-classes";
import { browserHost, provideHost } from "@rastergraph/io";
import { browserThreading } from "@rastergraph/threads";
import { registerBuiltIns } from "./wiring/built-ins.js";

export * from "./index.js";

registerBuiltIns();
provideHost(browserHost);
provideThreading(browserThreading(() => new Worker(new URL("./worker.js", import.meta.url), { type: "module" })));
provideJsts(importedJstsClass);
