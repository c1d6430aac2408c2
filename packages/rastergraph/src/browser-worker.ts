import { loadCoordinateSystems } from "@rastergraph/geometry/api";
import { serveJobs } from "@rastergraph/threads";
import { provideBrowserHost } from "./wiring/browser.js";
import { registerComputing } from "./wiring/built-ins.js";

registerComputing();
provideBrowserHost();
// Reproject cannot wait for them. They are in this very file, so nothing is fetched.
const ready = loadCoordinateSystems();
const receive = serveJobs((message) => postMessage(message));
addEventListener("message", (event) => ready.then(() => receive(event.data)));
