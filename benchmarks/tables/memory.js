// A command with default settings, on an input and on one that is ten times as large.
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { DATA, runCommand, runScript } from "../support.js";

const MOST_MEGABYTES = 400;
const MOST_GROWTH = 1.25;
const MOST_TIME_RATIO = 12;

const results = new Map();

/** The geometry is what the zones take as parsed GeoJSON. Traced geometry is streamed, and gets no allowance. */
function measure(args) {
  const key = args.join("\n");
  if (results.has(key)) return results.get(key);
  const folder = mkdtempSync(join(DATA, "output-"));
  try {
    const { ms, peakBytes } = runCommand(args.map((arg) => (arg.startsWith("out.") ? join(folder, arg) : arg)));
    const zones = args.find((arg) => arg.endsWith(".geojson") && !arg.startsWith("out."));
    const geometry = zones ? runScript("weigh-json.js", join(DATA, zones)) / 1e6 : 0;
    results.set(key, { seconds: ms / 1000, peak: peakBytes / 1e6, geometry });
    return results.get(key);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function rowsOf({ commands }) {
  const both = commands.map(measure);
  const [small, large] = both.map(({ peak, geometry }) => peak - geometry);
  const timeRatio = both[1].seconds / both[0].seconds;
  const misses = [
    Math.max(small, large) > MOST_MEGABYTES && `over ${MOST_MEGABYTES} MB`,
    large > small * MOST_GROWTH && "grows too much",
    timeRatio > MOST_TIME_RATIO && "slows too much",
  ].filter(Boolean);
  const pair = (field, digits) => both.map((result) => result[field].toFixed(digits)).join(" → ");
  const growth = `${(100 * (large / small - 1)).toFixed(0)}%`;
  const geometry = both[0].geometry > 0 ? pair("geometry", 0) : "-";
  return [[pair("peak", 0), geometry, growth, pair("seconds", 1), timeRatio.toFixed(1), misses.join(", ") || "met"]];
}

export const memoryTable = {
  columns: {
    "Peak, MB": "--:",
    "Geometry, MB": "--:",
    "Growth without it": "--:",
    "Time, s": "--:",
    "Time ratio": "--:",
  },
  takes: (workload) => workload.commands,
  rowsOf,
};
