// The entry point for versions of Node whose `require` cannot load ES modules, and so cannot load jsts on first use.
import { provideJsts } from "@rastergraph/geometry";
import { importedJstsClass } from "@rastergraph/geometry/jsts-classes";

export * from "./node.js";

provideJsts(importedJstsClass);
