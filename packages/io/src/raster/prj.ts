import { messageOf } from "@rastergraph/core";
import { normalizeCrs } from "@rastergraph/geometry";
import { refuseDamage } from "./refusals.js";

const GEOGRAPHIC: Readonly<Record<string, number | undefined>> = {
  WGS84: 4326,
  NAD83: 4269,
  NAD27: 4267,
  ETRS89: 4258,
};
/** The code that zone 0 would have, and the last zone that has one. */
const UTM: Readonly<Record<string, readonly [number, number] | undefined>> = {
  "WGS84 N": [32600, 60],
  "WGS84 S": [32700, 60],
  "NAD83 N": [26900, 23],
  "NAD27 N": [26700, 22],
  "ETRS89 N": [25800, 37],
};

function utmCode(datum: string, zone: number, hemisphere: string): number | undefined {
  const [base, last] = UTM[`${datum} ${hemisphere}`] ?? [0, 0];
  return zone >= 1 && zone <= last ? base + zone : undefined;
}

/** ArcInfo's lines of a keyword and a value, which still come with many ASCII grids. */
function codeOfKeywords(text: string): number | undefined {
  const value = (keyword: string): string =>
    new RegExp(`^${keyword}[ \t]+(\\S+)`, "im").exec(text)?.[1].toUpperCase() ?? "";
  const [projection, datum, units, zone] = ["Projection", "Datum", "Units", "Zone"].map(value);
  if (Number(value("Xshift")) || Number(value("Yshift"))) return undefined;
  if (projection === "GEOGRAPHIC" && units === "DD") return GEOGRAPHIC[datum];
  const isUtm = projection === "UTM" && units === "METERS";
  return isUtm ? utmCode(datum, Math.abs(Number(zone)), zone.startsWith("-") ? "S" : "N") : undefined;
}

/** Stands for a system that we cannot express, so that reprojecting is refused and not skipped. */
export function unknownSystem(description: string): string {
  return `LOCAL_CS["${description
    .replace(/[^\w.,+-]+/g, " ")
    .trim()
    .slice(0, 200)}"]`;
}

/** The text of a .prj as a layout's `crs`: `EPSG:n` where it has a code, and otherwise a PROJ string or WKT. */
export async function crsOfPrj(name: string, given: string): Promise<string | undefined> {
  const text = given.trim();
  if (!/^\w+\s*\[/.test(text)) {
    if (text === "" || /^(\+|EPSG:|urn:)/i.test(text)) return normalizeCrs(text) || undefined;
    const code = codeOfKeywords(text);
    return code ? `EPSG:${code}` : unknownSystem(text);
  }
  const { identifyWkt } = await import("../vector/prj/identify-wkt.js");
  const crs = await identifyWkt(text).catch((cause) => refuseDamage(name, messageOf(cause)));
  // GDAL adds this where WKT cannot say all that PROJ does.
  return /EXTENSION\["PROJ4",\s*"([^"]+)"\]/.exec(crs ?? "")?.[1] ?? crs;
}
