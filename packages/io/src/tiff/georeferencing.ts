import { determinantOf, fromGeoTransform, type GeoTransform } from "@rastergraph/core";
import { definitionOf } from "@rastergraph/geometry";
import type { Directory } from "./directory.js";

const USER_DEFINED = 32767;
const PIXEL_IS_POINT = 2;
const GEOGRAPHIC_MODEL = 2;

function transformInTags(directory: Directory): GeoTransform | undefined {
  const matrix = directory.numbers("ModelTransformation");
  const scale = directory.numbers("ModelPixelScale");
  const tie = directory.numbers("ModelTiepoint");
  if (scale && tie && scale[0] !== 0 && scale[1] !== 0) {
    // GDAL takes a negative y scale for a writer's slip, and so must we, to agree with it.
    const [dx, dy] = [scale[0], -Math.abs(scale[1])];
    return [tie[3] - tie[0] * dx, dx, 0, tie[4] - tie[1] * dy, 0, dy];
  }
  return matrix?.length === 16 ? [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]] : undefined;
}

/** Always for the outer corner of the first pixel, also where the file gives its centre. */
export function readGeoTransform(directory: Directory): GeoTransform | undefined {
  const transform = transformInTags(directory);
  if (!transform?.every(Number.isFinite) || determinantOf(fromGeoTransform(transform)) === 0) return undefined;
  if (directory.geoKeys().GTRasterTypeGeoKey !== PIXEL_IS_POINT) return transform;
  const [x, a, b, y, c, d] = transform;
  return [x - (a * 0.5 + b * 0.5), a, b, y - (c * 0.5 + d * 0.5), c, d];
}

function isCode(value: unknown): value is number {
  return typeof value === "number" && value > 0 && value < USER_DEFINED;
}

/** `EPSG:n`, or a PROJ string for a system that the file spells out. */
export async function readCrs(directory: Directory): Promise<string | undefined> {
  const keys = directory.geoKeys();
  const { ProjectedCSTypeGeoKey: projected, GeographicTypeGeoKey: geographic, GTModelTypeGeoKey: model } = keys;
  const isProjected = model !== GEOGRAPHIC_MODEL && (isCode(keys.ProjectionGeoKey) || "ProjCoordTransGeoKey" in keys);
  if (model !== GEOGRAPHIC_MODEL && isCode(projected)) return `EPSG:${projected}`;
  const isGeographic = model === GEOGRAPHIC_MODEL || (model === undefined && !isProjected && geographic !== undefined);
  if (isGeographic && isCode(geographic)) return `EPSG:${geographic}`;
  if (!isProjected && !(isGeographic && geographic !== undefined)) return undefined;

  const { toProj4 } = await import("geotiff-geokeys-to-proj4");
  const terms = toProj4(keys as never)
    .proj4.split(" ")
    .filter((term) => term && !/^\+(axis|no_defs|pm=0$)/.test(term));
  // The converter knows ellipsoids, but not how their datums lie against WGS 84.
  const datum =
    isCode(geographic) && !terms.some((term) => term.startsWith("+towgs84")) ? await shiftOf(geographic) : [];
  return [...terms, ...datum].join(" ");
}

async function shiftOf(code: number): Promise<string[]> {
  const definition = await definitionOf(`EPSG:${code}`).catch(() => "");
  return definition.split(" ").filter((term) => term.startsWith("+towgs84"));
}
