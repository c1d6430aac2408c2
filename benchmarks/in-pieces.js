// node in-pieces.js DIR WORKLOAD: the peer of a workload that must take linear time is the same work in 16 pieces.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const measure = fileURLToPath(new URL("measure.js", import.meta.url));
const output = execFileSync(process.execPath, [measure, process.argv[3]], { env: { ...process.env, PIECES: "16" } });
console.log(JSON.stringify({ ...JSON.parse(output), peer: "ours, in 16 pieces" }));
