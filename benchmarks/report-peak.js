// Loaded ahead of a command, to which it adds one thing: the peak of its memory, written to descriptor 3 at the end.
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

if (isMainThread) process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS * 1024)));
