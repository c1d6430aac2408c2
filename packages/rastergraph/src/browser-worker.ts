import { browserHost, provideHost } from "@rastergraph/io";
import { serveJobs } from "@rastergraph/threads";
import { registerBuiltIns } from "./wiring/built-ins.js";

registerBuiltIns();
provideHost(browserHost);
const receive = serveJobs((message) => postMessage(message));
addEventListener("message", (event) => receive(event.data));
