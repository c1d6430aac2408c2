import { describeValue, RasterGraphError } from "@rastergraph/core";
import type { FeatureCollection } from "../geojson.js";

export const WGS84 = "EPSG:4326";

/** The code in any usual spelling: `EPSG:n`, an OGC URN or URL, or CRS84. */
export function epsgCodeOf(name: string): number | undefined {
  const text = name.trim();
  if (/^(urn:|https?:|ogc:|crs).*CRS:?84$|^CRS:?84$/i.test(text)) return 4326;
  const code = /^(?:EPSG|urn:[\w:-]*:EPSG:[\d.]*|https?:.*\/EPSG\/[\d.]+)[:/]+(\d+)$/i.exec(text)?.[1];
  return code === undefined ? undefined : Number(code);
}

/** `EPSG:n` where the name is a code, and otherwise the PROJ string or WKT as it is. */
export function normalizeCrs(name: string): string {
  const code = epsgCodeOf(name);
  return code === undefined ? name.trim() : `EPSG:${code}`;
}

/** The system that a collection's `crs` member names. */
export function crsOfCollection({ crs }: FeatureCollection): string | undefined {
  if (crs === undefined || crs === null) return undefined;
  const { name, code } = crs.properties ?? {};
  if (typeof name === "string") return normalizeCrs(name);
  if (String(crs.type).toUpperCase() === "EPSG" && code !== undefined) return `EPSG:${code}`;
  const example = '{ "type": "name", "properties": { "name": "EPSG:32632" } }';
  throw new RasterGraphError("UNKNOWN_CRS", `The "crs" member must be like ${example}; found ${describeValue(crs)}`);
}
