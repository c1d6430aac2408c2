// A PROJ string for a system that a GeoTIFF spells out. geotiff-geokeys-to-proj4 only looks up codes for us, because
// its own strings leave out the unit, the meridian of a polar projection and the azimuth of an oblique one.
import { definitionOf } from "@rastergraph/geometry";
import { unknownSystem } from "../raster/prj.js";
import type { GeoKeyDirectory } from "./geo-keys.js";

type Terms = Record<string, string | number | undefined>;

const GRAD = 9105;
const [UTM_NORTH, UTM_SOUTH] = [16000, 16100];
/** A datum's code is this much above that of its geographic system. */
const DATUM_OFFSET = 2000;

function parseTerms(definition: string): Terms {
  return Object.fromEntries(
    [...definition.matchAll(/\+(\w+)(?:=(\S+))?/g)].map(([, name, value = ""]) => [name, value]),
  );
}

function printTerms({ no_defs, ...terms }: Terms): string {
  const given = Object.entries(terms).filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => (value === "" ? `+${name}` : `+${name}=${value}`)).join(" ");
}

async function lookUp(codes: Record<string, number | undefined>) {
  if (Object.values(codes).every((code) => code === undefined)) return undefined;
  return (await import("geotiff-geokeys-to-proj4")).toProj4(codes as never);
}

async function termsOfCode(code: number | undefined): Promise<Terms | undefined> {
  return code === undefined ? undefined : definitionOf(`EPSG:${code}`).then(parseTerms, () => undefined);
}

async function ellipsoidTerms(keys: GeoKeyDirectory): Promise<Terms> {
  const [a, b, rf] = [keys.number("semiMajorAxis"), keys.number("semiMinorAxis"), keys.number("inverseFlattening")];
  if (a) return rf ? { a, rf } : { a, b: b || a };
  const found = await lookUp({
    GeogEllipsoidGeoKey: keys.code("ellipsoid"),
    GeogGeodeticDatumGeoKey: keys.code("datum"),
  });
  const { proj, ...terms } = parseTerms(found?.proj4 ?? "+datum=WGS84");
  return terms;
}

async function meridianOf(keys: GeoKeyDirectory): Promise<Terms[string]> {
  const longitude = keys.number("primeMeridianLongitude");
  if (longitude) return keys.number("angularUnits") === GRAD ? 0.9 * longitude : longitude;
  const code = keys.code("primeMeridian");
  return Number(parseTerms((await lookUp({ GeogPrimeMeridianGeoKey: code }))?.proj4 ?? "").pm) || undefined;
}

async function datumTerms(keys: GeoKeyDirectory): Promise<Terms> {
  const datum = keys.code("datum");
  const known = await termsOfCode(keys.code("geographicType") ?? (datum && datum - DATUM_OFFSET));
  const { proj, axis, ...terms } =
    known?.proj === "longlat" ? known : ({ ...(await ellipsoidTerms(keys)), pm: await meridianOf(keys) } as Terms);
  return { ...terms, towgs84: keys.numbers("toWgs84")?.join() ?? terms.towgs84 };
}

async function metresPerUnit(keys: GeoKeyDirectory): Promise<number> {
  const code = keys.code("linearUnits");
  if (code === undefined) return keys.number("linearUnitSize") || 1;
  const common: Record<number, number | undefined> = { 9001: 1, 9002: 0.3048, 9003: 1200 / 3937 };
  const found = async () =>
    (await lookUp({ ProjLinearUnitsGeoKey: code, ProjCoordTransGeoKey: 1 }))?.conversionParameters.x;
  return common[code] ?? (await found()) ?? 1;
}

/** Writers disagree on which keys a method takes, so any of a kind will do. */
function methodTerms(keys: GeoKeyDirectory, metres: number): Terms | undefined {
  const lat_0 = keys.number("originLatitude", "falseOriginLatitude", "centreLatitude") ?? 0;
  const lon_0 = keys.number("poleLongitude", "originLongitude", "falseOriginLongitude", "centreLongitude") ?? 0;
  const k_0 = keys.number("scaleAtOrigin", "scaleAtCentre") ?? 1;
  const [lat_1, lat_2, alpha] = [keys.number("parallel1"), keys.number("parallel2"), keys.number("azimuth") ?? 0];
  const origin = { lat_0, lon_0 };
  const conic = { ...origin, lat_1, lat_2 };
  const oblique = { proj: "omerc", lat_0, lonc: lon_0, alpha, gamma: keys.number("gridAngle") ?? alpha, k_0 };
  const isAtPole = Math.abs(lat_0) === 90;
  const methods: Record<number, Terms | undefined> = {
    1: { proj: "tmerc", ...origin, k_0 },
    3: { ...oblique, no_uoff: "" },
    7: { proj: "merc", lon_0, ...((lat_1 ?? (k_0 === 1 && lat_0)) ? { lat_ts: lat_1 ?? lat_0 } : { k_0 }) },
    8: { proj: "lcc", ...conic },
    9: { proj: "lcc", ...origin, lat_1: lat_0, k_0 },
    10: { proj: "laea", ...origin },
    11: { proj: "aea", ...conic },
    12: { proj: "aeqd", ...origin },
    13: { proj: "eqdc", ...conic },
    14: { proj: "stere", ...origin, k_0 },
    15: { proj: "stere", lat_0: lat_0 < 0 ? -90 : 90, lon_0, ...(isAtPole ? { k_0 } : { lat_ts: lat_0 }) },
    16: { proj: "sterea", ...origin, k_0 },
    17: { proj: "eqc", ...origin, lat_ts: lat_1 ?? 0 },
    18: { proj: "cass", ...origin },
    19: { proj: "gnom", ...origin },
    20: { proj: "mill", ...origin, R_A: "" },
    21: { proj: "ortho", ...origin },
    22: { proj: "poly", ...origin },
    23: { proj: "robin", lon_0 },
    24: { proj: "sinu", lon_0 },
    25: { proj: "vandg", lon_0, R_A: "" },
    26: { proj: "nzmg", ...origin },
    27: { proj: "tmerc", ...origin, k_0, axis: "wsu" },
    28: { proj: "cea", lon_0, lat_ts: lat_1 ?? 0 },
    9815: oblique,
  };
  const method = methods[keys.number("method") ?? 0];
  // The keys give these in the system's own unit, and PROJ takes them in metres.
  const x_0 = metres * (keys.number("falseEasting", "falseOriginEasting", "centreEasting") ?? 0);
  const y_0 = metres * (keys.number("falseNorthing", "falseOriginNorthing", "centreNorthing") ?? 0);
  return method && { ...method, x_0, y_0 };
}

async function codedProjection(code: number | undefined): Promise<Terms | undefined> {
  if (code === undefined) return undefined;
  if (code > UTM_NORTH && code <= UTM_NORTH + 60) return { proj: "utm", zone: code - UTM_NORTH };
  if (code > UTM_SOUTH && code <= UTM_SOUTH + 60) return { proj: "utm", zone: code - UTM_SOUTH, south: "" };
  const terms = parseTerms((await lookUp({ ProjectionGeoKey: code }))?.proj4 ?? "");
  return terms.proj === "longlat" ? undefined : terms;
}

const unitTerms = (metres: number): Terms => (metres === 1 ? { units: "m" } : { units: undefined, to_meter: metres });

export async function spellGeographic(keys: GeoKeyDirectory): Promise<string> {
  return printTerms({ proj: "longlat", ...(await datumTerms(keys)) });
}

export async function spellProjected(keys: GeoKeyDirectory): Promise<string> {
  const metres = await metresPerUnit(keys);
  const projection = methodTerms(keys, metres) ?? (await codedProjection(keys.code("projection")));
  if (!projection) return unknownSystem(`GeoTIFF projection ${keys.number("method", "projection")}`);
  return printTerms({ ...projection, ...(await datumTerms(keys)), ...unitTerms(metres) });
}

/** A file may name a system by its code, and yet measure in another unit, most often feet. */
export async function inUnitsOfFile(code: number, keys: GeoKeyDirectory): Promise<string> {
  const [terms, metres] = [await termsOfCode(code), await metresPerUnit(keys)];
  const named: Record<string, number | undefined> = { ft: 0.3048, "us-ft": 1200 / 3937, km: 1000 };
  const own = Number(terms?.to_meter ?? named[terms?.units ?? ""] ?? 1);
  return !terms || Math.abs(own / metres - 1) < 1e-9 ? `EPSG:${code}` : printTerms({ ...terms, ...unitTerms(metres) });
}
