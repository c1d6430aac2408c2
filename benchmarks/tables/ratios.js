// Our time beside a peer's. Each is the best of three, unless the workload has fewer `rounds`.
import { DATA, runScript } from "../support.js";

const ourResults = new Map();

/** Each in a process of its own, so that its peak memory is its own. */
function measureOurs(name) {
  if (!ourResults.has(name)) ourResults.set(name, runScript("measure.js", name));
  return ourResults.get(name);
}

function measurePeer({ name, alone, baseline, peerScript = "peers.py" }) {
  if (alone) return undefined;
  return baseline ? { ...measureOurs(baseline), peer: `our ${baseline}` } : runScript(peerScript, DATA, name);
}

function rowsOf(workload) {
  const { name, leastRatio, tolerance = 1e-6, mostPeakBytes, mostSizeRatio } = workload;
  // First, since a peer's script may make the input.
  const peer = measurePeer(workload);
  const ours = measureOurs(name);
  const peak = Math.round(ours.peakBytes / 1e6);
  if (!peer) return [["-", "-", ours.ms.toFixed(1), "-", "-", peak, "a baseline"]];
  if (!(Math.abs(ours.check - peer.check) <= tolerance * Math.abs(peer.check))) {
    throw new Error(`our result is ${ours.check}, and that of ${peer.peer} ${peer.check}`);
  }
  const [ratio, sizeRatio] = [peer.ms / ours.ms, ours.bytes / peer.bytes];
  const hasAim = [leastRatio, mostPeakBytes, mostSizeRatio].some((aim) => aim !== undefined);
  const isShort = ratio < leastRatio || ours.peakBytes > mostPeakBytes || sizeRatio > mostSizeRatio;
  const verdict = !hasAim ? "agrees" : isShort ? "short" : "met";
  const size = sizeRatio ? `; file ${sizeRatio.toFixed(3)} of the peer's` : "";
  const times = [peer.ms.toFixed(1), ours.ms.toFixed(1)];
  return [[peer.peer, ...times, ratio.toFixed(2), leastRatio?.toFixed(2) ?? "-", peak, verdict + size]];
}

export const ratioTable = {
  columns: { Peer: "---", "Peer, ms": "--:", "Ours, ms": "--:", Ratio: "--:", Aim: "--:", "Peak, MB": "--:" },
  takes: (workload) => workload.prepare,
  rowsOf,
};
