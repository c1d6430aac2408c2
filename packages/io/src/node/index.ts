import type { Host } from "../host.js";
import { deflate, deflatePart } from "./deflate.js";
import { readingHost } from "./node-host.js";
import { setAside, writeWholeFile } from "./output-file.js";

export type { OutputFile } from "../write/output-host.js";
export * from "./node-host.js";
export * from "./output-file.js";

export const nodeHost: Host = { ...readingHost, output: { deflate, deflatePart, setAside, writeWholeFile } };
