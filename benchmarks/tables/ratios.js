// Our time beside a peer's. Each is the best of three, unless the workload has fewer `rounds`.
import { DATA, runScript } from "../support.js";

/** Each in a process of its own, so that its peak memory is its own. */
const measureOurs = (name) => runScript("measure.js", name);

/** A baseline is measured anew for each comparison, since a machine's speed drifts within minutes. */
function measurePeer({ name, baseline, peerScript = "peers.py" }) {
  return baseline ? { ...measureOurs(baseline), peer: `our ${baseline}` } : runScript(peerScript, DATA, name);
}

function compare(workload) {
  const { name, tolerance = 1e-6 } = workload;
  // First, since a peer's script may make the input.
  const peer = measurePeer(workload);
  const ours = measureOurs(name);
  if (!(Math.abs(ours.check - peer.check) <= tolerance * Math.abs(peer.check))) {
    throw new Error(`our result is ${ours.check}, and that of ${peer.peer} ${peer.check}`);
  }
  return { peer, ours, ratio: peer.ms / ours.ms };
}

const megabytes = (bytes) => Math.round(bytes / 1e6);

/** Of several comparisons it shows the one with the median ratio, or the lower of the two in the middle. */
function rowsOf(workload, repeat) {
  const { name, alone, leastRatio, mostPeakBytes, mostSizeRatio } = workload;
  if (alone) {
    const { ms, peakBytes } = measureOurs(name);
    return [["-", "-", ms.toFixed(1), "-", "-", "-", megabytes(peakBytes), "a baseline"]];
  }
  const all = Array.from({ length: repeat }, () => compare(workload)).sort((a, b) => a.ratio - b.ratio);
  const { peer, ours, ratio } = all[(repeat - 1) >> 1];
  const peakBytes = Math.max(...all.map((each) => each.ours.peakBytes));
  const sizeRatio = ours.bytes / peer.bytes;
  const hasAim = [leastRatio, mostPeakBytes, mostSizeRatio].some((aim) => aim !== undefined);
  const isShort = ratio < leastRatio || peakBytes > mostPeakBytes || sizeRatio > mostSizeRatio;
  const verdict = !hasAim ? "agrees" : isShort ? "short" : "met";
  const size = sizeRatio ? `; file ${sizeRatio.toFixed(3)} of the peer's` : "";
  const times = [peer.ms.toFixed(1), ours.ms.toFixed(1)];
  const range = repeat > 1 ? `${all[0].ratio.toFixed(2)}–${all.at(-1).ratio.toFixed(2)}` : "-";
  const ratios = [ratio.toFixed(2), range, leastRatio?.toFixed(2) ?? "-"];
  return [[peer.peer, ...times, ...ratios, megabytes(peakBytes), verdict + size]];
}

export const ratioTable = {
  columns: {
    Peer: "---",
    "Peer, ms": "--:",
    "Ours, ms": "--:",
    Ratio: "--:",
    Range: "--:",
    Aim: "--:",
    "Peak, MB": "--:",
  },
  takes: (workload) => workload.prepare,
  rowsOf,
};
