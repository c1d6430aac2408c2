import { parentPort } from "node:worker_threads";
import { serveJobs } from "@rastergraph/threads";
import { wireNode } from "./wiring/node.js";

wireNode();
parentPort?.on(
  "message",
  serveJobs((message) => parentPort?.postMessage(message)),
);
