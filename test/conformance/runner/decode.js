// From the recorded JSON to the library's own values.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromArray, Range, ROI, ROIGeometry } from "rastergraph";

let constantsFile = new URL("../constants.json", import.meta.url);

export function useConstantsFrom(folder) {
  if (existsSync(join(folder, "constants.json"))) constantsFile = join(folder, "constants.json");
}

export function readConstants() {
  return JSON.parse(readFileSync(constantsFile, "utf8"));
}

/** Non-finite numbers are recorded as strings. */
export function toNumber(value) {
  return typeof value === "string" ? Number(value) : value;
}

export function toImage({ bands, ...layout }) {
  return fromArray(
    bands.map((band) => band.map(toNumber)),
    layout,
  );
}

export function toRange({ min, minIncluded, max, maxIncluded }) {
  if (min === "NaN" && max === "NaN") return Range.create(Number.NaN);
  return Range.create(toNumber(min), minIncluded, toNumber(max), maxIncluded);
}

export function toRoi({ wkt, image, threshold }) {
  return wkt ? new ROIGeometry(wkt) : new ROI(toImage(image), threshold);
}

/** Decodes what can be told by its shape: numbers, ranges, images and ROIs, in lists of any depth. */
export function toValue(value) {
  if (Array.isArray(value)) return value.map(toValue);
  if (["NaN", "Infinity", "-Infinity"].includes(value)) return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if ("minIncluded" in value) return toRange(value);
  if ("wkt" in value || "threshold" in value) return toRoi(value);
  return "bands" in value ? toImage(value) : value;
}

/** The arguments of `create`. `decoders` reads, by name, the parameters whose shape does not tell. */
export function toArguments({ sources = [], params = {} }, decoders = {}) {
  return Object.fromEntries([
    ...sources.map((source, index) => [`source${index}`, toImage(source)]),
    ...Object.entries(params).map(([name, value]) => [name, (decoders[name] ?? toValue)(value)]),
  ]);
}
