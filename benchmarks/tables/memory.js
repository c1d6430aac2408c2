// A command with default settings, on an input and on one that is ten times as large.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { DATA, runCommand, runScript } from "../support.js";

const MOST_MEGABYTES = 400;
const MOST_GROWTH = 1.25;
const MOST_TIME_RATIO = 12;
const BYTES_PER_VERTEX = 16;

const results = new Map();

function countVertices(path) {
  const text = readFileSync(path);
  let count = 0;
  for (let at = text.indexOf("["); at >= 0; at = text.indexOf("[", at + 1)) {
    if (/[-\d]/.test(String.fromCharCode(text[at + 1]))) count++;
  }
  return count;
}

/**
 * Zones count for what they take as parsed GeoJSON. Polygons count for their coordinates, since a region is held until
 * it is whole, and may span the image. Contour lines get no allowance.
 */
function geometryBytesOf([command, ...args]) {
  const path = args.find((arg) => arg.endsWith(".geojson"));
  if (command === "zonal") return runScript("weigh-json.js", join(DATA, path));
  return command === "vectorize" ? BYTES_PER_VERTEX * countVertices(path) : 0;
}

function measure(given) {
  const key = given.join("\n");
  if (results.has(key)) return results.get(key);
  const folder = mkdtempSync(join(DATA, "output-"));
  try {
    const args = given.map((arg) => (arg.startsWith("out.") ? join(folder, arg) : arg));
    const { ms, peakBytes } = runCommand(args);
    results.set(key, { seconds: ms / 1000, peak: peakBytes / 1e6, geometry: geometryBytesOf(args) / 1e6 });
    return results.get(key);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function rowsOf({ commands }) {
  const both = commands.map(measure);
  const [small, large] = both.map(({ peak, geometry }) => peak - geometry);
  const [growth, growthBeside] = [both[1].peak / both[0].peak, large / small];
  const timeRatio = both[1].seconds / both[0].seconds;
  const misses = [
    Math.max(small, large) > MOST_MEGABYTES && `over ${MOST_MEGABYTES} MB`,
    growthBeside > MOST_GROWTH && "grows too much",
    timeRatio > MOST_TIME_RATIO && "slows too much",
  ].filter(Boolean);
  const verdict = misses.join(", ") || (growth > MOST_GROWTH ? "met, but for its geometry" : "met");
  const pair = (field, digits) => both.map((result) => result[field].toFixed(digits)).join(" → ");
  const percent = (ratio) => `${Math.round(100 * (ratio - 1))}%`;
  const beside = both[0].geometry > 0 ? [pair("geometry", 0), percent(growthBeside)] : ["-", "-"];
  return [[pair("peak", 0), percent(growth), ...beside, pair("seconds", 1), timeRatio.toFixed(1), verdict]];
}

export const memoryTable = {
  columns: {
    "Peak, MB": "--:",
    Growth: "--:",
    "Geometry, MB": "--:",
    "Growth without it": "--:",
    "Time, s": "--:",
    "Time ratio": "--:",
  },
  takes: (workload) => workload.commands,
  rowsOf,
};
