import { describeValue, fromGeoTransform, type Layout, RasterGraphError, transformPoint } from "@rastergraph/core";
import { epsgCodeOf, isGeographic } from "@rastergraph/geometry";
import { TAGS } from "../../tiff/tags.js";
import type { Field } from "./directories.js";
import { encodeGeoKeys, type GeoKeys, MODEL, USER_DEFINED } from "./geo-keys.js";
import { keysOfProjString } from "./proj-keys.js";

const PIXEL_IS_AREA = 1;
const LONGEST_CRS = 30000;

const doubles = (tag: number, values: number[]): Field => ({ tag, type: "double", values });

/** A file starts at pixel (0, 0), so a node's origin moves into the transform. */
function transformFields({ geoTransform, minX, minY }: Layout): Field[] {
  if (!geoTransform) return [];
  const [, xPerColumn, xPerRow, , yPerColumn, yPerRow] = geoTransform;
  const { x, y } = transformPoint(fromGeoTransform(geoTransform), minX, minY);
  if (xPerRow === 0 && yPerColumn === 0 && xPerColumn > 0 && yPerRow < 0) {
    return [doubles(TAGS.ModelPixelScale, [xPerColumn, -yPerRow, 0]), doubles(TAGS.ModelTiepoint, [0, 0, 0, x, y, 0])];
  }
  const matrix = [
    [xPerColumn, xPerRow, 0, x],
    [yPerColumn, yPerRow, 0, y],
    [0, 0, 0, 0],
    [0, 0, 0, 1],
  ];
  return [doubles(TAGS.ModelTransformation, matrix.flat())];
}

/** How ArcGIS and GDAL store a system for which GeoTIFF has no keys. */
function keysOfWkt(wkt: string): GeoKeys {
  return { modelType: USER_DEFINED, projectedCitation: `ESRI PE String = ${wkt}` };
}

/** WKT in which only the extension counts. */
function wrapInWkt(definition: string): string {
  const base = 'GEOGCS["unknown",DATUM["unknown",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],';
  const units = 'UNIT["degree",0.0174532925199433]],PROJECTION["custom_proj4"],UNIT["metre",1],';
  return `PROJCS["unknown",${base}${units}EXTENSION["PROJ4","${definition}"]]`;
}

async function keysOfCrs(crs: string): Promise<GeoKeys> {
  const code = epsgCodeOf(crs);
  if (code !== undefined && code > 0 && code < USER_DEFINED) {
    // For a code that is not in our table, the block of numbers in which EPSG began its geographic systems decides.
    const isAngular = await isGeographic(crs).catch(() => code >= 4000 && code < 5000);
    return isAngular
      ? { modelType: MODEL.geographic, geographicType: code }
      : { modelType: MODEL.projected, projectedType: code };
  }
  if (crs.length <= LONGEST_CRS) {
    if (/^\s*[A-Z_]+\s*\[/i.test(crs)) return keysOfWkt(crs.trim());
    if (/^[^"]*\+proj=[^"]*$/.test(crs)) return (await keysOfProjString(crs)) ?? keysOfWkt(wrapInWkt(crs.trim()));
  }
  const expected = `an EPSG code below ${USER_DEFINED}, a PROJ string or WKT`;
  throw new RasterGraphError("UNKNOWN_CRS", `writeGeoTiff: the crs must be ${expected}; found ${describeValue(crs)}`);
}

export async function geoFieldsOf(layout: Layout): Promise<Field[]> {
  // Keys without a system would make GDAL report an unnamed one.
  const keys = layout.crs ? encodeGeoKeys({ rasterType: PIXEL_IS_AREA, ...(await keysOfCrs(layout.crs)) }) : [];
  return [...transformFields(layout), ...keys];
}
