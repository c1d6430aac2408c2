// Spells a PROJ string out in GeoTIFF's own keys, which every GIS reads.
import { type GeoKeys, MODEL, USER_DEFINED } from "./geo-keys.js";

/** The terms of a PROJ string. Reading one ticks it off, so that none can be dropped unnoticed. */
class Terms {
  readonly #values = new Map<string, string>();
  readonly #unread = new Set<string>();
  #hasBadNumber = false;

  constructor(definition: string) {
    for (const term of definition.trim().split(/\s+/)) {
      const [name, value = ""] = term.replace(/^\+/, "").split("=");
      if (["no_defs", "wktext", "type"].includes(name) || term === "+axis=enu" || this.#values.has(name)) continue;
      this.#values.set(name, value);
      this.#unread.add(name);
    }
  }

  get areAllRead(): boolean {
    return this.#unread.size === 0 && !this.#hasBadNumber;
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  text(name: string): string | undefined {
    this.#unread.delete(name);
    return this.#values.get(name);
  }

  numbers(name: string): number[] | undefined {
    const values = this.text(name)?.split(",").map(Number);
    this.#hasBadNumber ||= values?.some(Number.isNaN) ?? false;
    return values;
  }

  number(name: string, fallback = 0): number {
    return this.numbers(name)?.[0] ?? fallback;
  }

  scale(): number {
    return this.number("k_0", this.number("k", 1));
  }
}

type Measures = Partial<Record<keyof GeoKeys, number>>;
type Method = readonly [code: number, measures: Measures];

const origin = (terms: Terms): Measures => ({
  originLatitude: terms.number("lat_0"),
  originLongitude: terms.number("lon_0"),
});
const scaledOrigin = (terms: Terms): Measures => ({ ...origin(terms), scaleAtOrigin: terms.scale() });
const centre = (terms: Terms): Measures => ({
  centreLatitude: terms.number("lat_0"),
  centreLongitude: terms.number("lon_0"),
});
const meridian = (terms: Terms): Measures => ({ centreLongitude: terms.number("lon_0") });
const parallels = (terms: Terms): Measures => ({ parallel1: terms.number("lat_1"), parallel2: terms.number("lat_2") });

function lambertConic(terms: Terms): Method | undefined {
  const [first, latitude] = [terms.number("lat_1"), terms.number("lat_0", Number.NaN)];
  if (!terms.has("lat_2")) return latitude === first ? [9, scaledOrigin(terms)] : undefined;
  const falseOrigin = { falseOriginLatitude: latitude || 0, falseOriginLongitude: terms.number("lon_0") };
  return terms.scale() === 1 ? [8, { ...parallels(terms), ...falseOrigin }] : undefined;
}

function stereographic(terms: Terms): Method | undefined {
  const pole = terms.number("lat_0");
  if (Math.abs(pole) !== 90) return [14, { ...centre(terms), scaleAtOrigin: terms.scale() }];
  const [latitude, scale] = [terms.number("lat_ts", pole), terms.scale()];
  // The keys tell the pole by the sign of the latitude of true scale.
  if (latitude * pole <= 0 || (latitude !== pole && scale !== 1)) return undefined;
  return [15, { originLatitude: latitude, poleLongitude: terms.number("lon_0"), scaleAtOrigin: scale }];
}

function mercator(terms: Terms): Method | undefined {
  const [latitude, scale] = [terms.number("lat_ts"), terms.scale()];
  if (latitude === 0) return [7, scaledOrigin(terms)];
  return scale === 1 ? [7, { ...origin(terms), parallel1: latitude }] : undefined;
}

function obliqueMercator(terms: Terms): Method | undefined {
  if (!terms.has("alpha")) return undefined;
  const azimuth = terms.number("alpha");
  const line = { centreLatitude: terms.number("lat_0"), centreLongitude: terms.number("lonc"), azimuth };
  const measures = { ...line, gridAngle: terms.number("gamma", azimuth), scaleAtCentre: terms.scale() };
  return [terms.text("no_uoff") === undefined ? 9815 : 3, measures];
}

/** By PROJ's name: the code of GeoTIFF's method, and its parameters other than false easting and northing. */
const METHODS = new Map<string, (terms: Terms) => Method | undefined>([
  ["tmerc", (terms) => [1, scaledOrigin(terms)]],
  ["omerc", obliqueMercator],
  ["merc", mercator],
  ["lcc", lambertConic],
  ["laea", (terms) => [10, centre(terms)]],
  ["aea", (terms) => [11, { ...parallels(terms), ...origin(terms) }]],
  ["aeqd", (terms) => [12, centre(terms)]],
  ["eqdc", (terms) => [13, { ...parallels(terms), ...origin(terms) }]],
  ["stere", stereographic],
  ["sterea", (terms) => [16, scaledOrigin(terms)]],
  ["eqc", (terms) => [17, { ...centre(terms), parallel1: terms.number("lat_ts") }]],
  ["cass", (terms) => [18, origin(terms)]],
  ["gnom", (terms) => [19, centre(terms)]],
  ["mill", (terms) => [20, centre(terms)]],
  ["ortho", (terms) => [21, centre(terms)]],
  ["poly", (terms) => [22, origin(terms)]],
  ["robin", (terms) => [23, meridian(terms)]],
  ["sinu", (terms) => [24, meridian(terms)]],
  ["vandg", (terms) => [25, meridian(terms)]],
  ["nzmg", (terms) => [26, origin(terms)]],
  ["cea", (terms) => [28, { parallel1: terms.number("lat_ts"), originLongitude: terms.number("lon_0") }]],
]);

const UNITS = [
  { name: "m", code: 9001, metres: 1 },
  { name: "ft", code: 9002, metres: 0.3048 },
  { name: "us-ft", code: 9003, metres: 1200 / 3937 },
  { name: "km", code: 9036, metres: 1000 },
];
const DEGREE = 9102;
const DATUMS = new Map([
  ["WGS84", 4326],
  ["NAD83", 4269],
  ["NAD27", 4267],
]);
const UTM = { north: 16000, south: 16100 } as const;

async function ellipsoidKeys(terms: Terms): Promise<GeoKeys | undefined> {
  const name = terms.text("ellps");
  let size: { a?: number; b?: number; rf?: number } = {};
  if (terms.has("R")) size = { a: terms.number("R") };
  else if (terms.has("a")) size = { a: terms.number("a"), b: terms.number("b"), rf: terms.number("rf") };
  else if (name) {
    const { default: proj4 } = await import("proj4");
    const sizeOf = (ellipsoid: string): typeof size =>
      new proj4.Proj(`+proj=longlat +ellps=${ellipsoid}`) as typeof size;
    size = sizeOf(name);
    // proj4 takes a name that it does not know for WGS 84.
    if (name !== "WGS84" && size.b === sizeOf("WGS84").b) return undefined;
  }
  const { a, b, rf } = size;
  return a ? { semiMajorAxis: [a], ...(rf ? { inverseFlattening: [rf] } : { semiMinorAxis: [b || a] }) } : undefined;
}

async function datumKeys(terms: Terms): Promise<GeoKeys | undefined> {
  const shift = terms.numbers("towgs84");
  if (terms.has("datum")) {
    const code = DATUMS.get(terms.text("datum") as string);
    return code && !shift ? { geographicType: code, angularUnits: DEGREE } : undefined;
  }
  const ellipsoid = await ellipsoidKeys(terms);
  if (!ellipsoid) return undefined;
  const longitude = terms.number("pm");
  return {
    geographicType: USER_DEFINED,
    datum: USER_DEFINED,
    ellipsoid: USER_DEFINED,
    angularUnits: DEGREE,
    ...ellipsoid,
    ...(longitude !== 0 && { primeMeridian: USER_DEFINED }),
    primeMeridianLongitude: [longitude],
    ...(shift && { toWgs84: shift }),
  };
}

function projectionKeys(name: string, terms: Terms): GeoKeys | undefined {
  const unitName = terms.text("units") ?? "m";
  const metres = terms.number("to_meter", UNITS.find((unit) => unit.name === unitName)?.metres);
  if (!(metres > 0)) return undefined;
  const unit = UNITS.find((each) => Math.abs(each.metres / metres - 1) < 1e-14);
  const common: GeoKeys = {
    modelType: MODEL.projected,
    projectedType: USER_DEFINED,
    ...(unit ? { linearUnits: unit.code } : { linearUnits: USER_DEFINED, linearUnitSize: [metres] }),
  };
  if (name === "utm") {
    const zone = terms.number("zone");
    const first = terms.text("south") === undefined ? UTM.north : UTM.south;
    return Number.isInteger(zone) && zone >= 1 && zone <= 60 ? { ...common, projection: first + zone } : undefined;
  }
  const method = METHODS.get(name)?.(terms);
  if (!method) return undefined;
  // PROJ gives these in metres, and the keys in the system's own unit.
  const [x, y] = [terms.number("x_0") / metres, terms.number("y_0") / metres];
  const hasFalseOrigin = "falseOriginLatitude" in method[1];
  const shift = hasFalseOrigin
    ? { falseOriginEasting: x, falseOriginNorthing: y }
    : { falseEasting: x, falseNorthing: y };
  const measures = Object.entries({ ...method[1], ...shift }).map(([key, value]) => [key, [value]]);
  return { ...common, projection: USER_DEFINED, method: method[0], ...Object.fromEntries(measures) };
}

/** Undefined if the keys cannot say all that the string does. */
export async function keysOfProjString(definition: string): Promise<GeoKeys | undefined> {
  const terms = new Terms(definition);
  const name = terms.text("proj") ?? "";
  const datum = await datumKeys(terms);
  const system = /^(longlat|latlong)$/.test(name) ? { modelType: MODEL.geographic } : projectionKeys(name, terms);
  return datum && system && terms.areAllRead ? { ...datum, ...system } : undefined;
}
