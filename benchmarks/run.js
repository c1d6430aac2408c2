// npm run bench -- [workload ...]: times each workload beside its peer, and checks that their results agree.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DATA, loadWorkloads, PYTHON } from "./support.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

function lastJsonLine(command, args) {
  // These pin OpenBLAS to an older kernel on some machines, which would slow the peers.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  const output = execFileSync(command, args, { env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  return JSON.parse(output.trim().split("\n").at(-1));
}

const workloads = await loadWorkloads();
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(workloads);
const unknown = names.find((name) => !workloads[name]);
if (unknown) {
  console.error(`There is no workload "${unknown}". Known: ${Object.keys(workloads).join(", ")}`);
  process.exit(2);
}
if (!existsSync(join(DATA, "complete"))) {
  console.error(`Writing the inputs to ${DATA}`);
  execFileSync(PYTHON, [here("make_data.py"), DATA], { stdio: "inherit" });
  writeFileSync(join(DATA, "complete"), "");
}

const ourResults = new Map();
/** Each in a process of its own, so that its peak memory is its own. */
function measureOurs(name) {
  if (!ourResults.has(name)) ourResults.set(name, lastJsonLine(process.execPath, [here("measure.js"), name]));
  return ourResults.get(name);
}

function measurePeer(name, { baseline, peerScript = "peers.py" }) {
  if (baseline) return { ...measureOurs(baseline), peer: `our ${baseline}` };
  return lastJsonLine(peerScript.endsWith(".py") ? PYTHON : process.execPath, [here(peerScript), DATA, name]);
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}; best of three\n`);
console.log(
  "| Workload | Peer | Peer, ms | Ours, ms | Ratio | Aim | Peak, MB | Verdict |\n|---|---|--:|--:|--:|--:|--:|---|",
);
for (const name of names) {
  const { leastRatio, tolerance = 1e-6, mostPeakBytes, mostSizeRatio } = workloads[name];
  const peer = measurePeer(name, workloads[name]);
  const ours = measureOurs(name);
  const ratio = peer.ms / ours.ms;
  const agrees = Math.abs(ours.check - peer.check) <= tolerance * Math.abs(peer.check);
  const sizeRatio = ours.bytes / peer.bytes;
  const isShort = ratio < leastRatio || ours.peakBytes > mostPeakBytes || sizeRatio > mostSizeRatio;
  const size = sizeRatio ? `; file ${sizeRatio.toFixed(3)} of the peer's` : "";
  const verdict = !agrees ? `WRONG: ${ours.check}, not ${peer.check}` : `${isShort ? "short" : "met"}${size}`;
  const cells = [
    name,
    peer.peer,
    peer.ms.toFixed(1),
    ours.ms.toFixed(1),
    ratio.toFixed(2),
    leastRatio?.toFixed(2) ?? "-",
  ];
  console.log(`| ${[...cells, Math.round(ours.peakBytes / 1e6), verdict].join(" | ")} |`);
  if (!agrees) process.exitCode = 1;
}
