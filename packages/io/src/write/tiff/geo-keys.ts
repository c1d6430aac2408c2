import { TAGS } from "../../tiff/tags.js";
import { type Field, textField } from "./directories.js";

/** Of the GeoTIFF standard. */
export const KEY = {
  modelType: 1024,
  rasterType: 1025,
  geographicType: 2048,
  datum: 2050,
  primeMeridian: 2051,
  angularUnits: 2054,
  ellipsoid: 2056,
  semiMajorAxis: 2057,
  semiMinorAxis: 2058,
  inverseFlattening: 2059,
  primeMeridianLongitude: 2061,
  toWgs84: 2062,
  projectedType: 3072,
  projectedCitation: 3073,
  projection: 3074,
  method: 3075,
  linearUnits: 3076,
  linearUnitSize: 3077,
  parallel1: 3078,
  parallel2: 3079,
  originLongitude: 3080,
  originLatitude: 3081,
  falseEasting: 3082,
  falseNorthing: 3083,
  falseOriginLongitude: 3084,
  falseOriginLatitude: 3085,
  falseOriginEasting: 3086,
  falseOriginNorthing: 3087,
  centreLongitude: 3088,
  centreLatitude: 3089,
  scaleAtOrigin: 3092,
  scaleAtCentre: 3093,
  azimuth: 3094,
  poleLongitude: 3095,
  gridAngle: 3096,
} as const;

export const USER_DEFINED = 32767;
export const MODEL = { projected: 1, geographic: 2 } as const;

/** A number is a code, and a list holds measures. */
export type GeoKeys = Partial<Record<keyof typeof KEY, number | readonly number[] | string>>;

const VERSION = [1, 1, 0];

export function encodeGeoKeys(keys: GeoKeys): Field[] {
  const entries = Object.entries(keys).map(([name, value]) => ({ id: KEY[name as keyof GeoKeys], value }));
  const directory = [...VERSION, entries.length];
  const doubles: number[] = [];
  let text = "";
  for (const { id, value } of entries.sort((a, b) => a.id - b.id)) {
    if (typeof value === "number") directory.push(id, 0, 1, value);
    else if (typeof value === "string") {
      directory.push(id, TAGS.GeoAsciiParams, value.length + 1, text.length);
      text += `${value.replace(/[^ -~]/g, " ")}|`;
    } else {
      directory.push(id, TAGS.GeoDoubleParams, value.length, doubles.length);
      doubles.push(...value);
    }
  }
  const fields: Field[] = [{ tag: TAGS.GeoKeyDirectory, type: "short", values: directory }];
  if (doubles.length > 0) fields.push({ tag: TAGS.GeoDoubleParams, type: "double", values: doubles });
  return text ? [...fields, textField(TAGS.GeoAsciiParams, text)] : fields;
}
