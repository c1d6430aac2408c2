import type { GeoTransform } from "@rastergraph/core";
import type { RasterFacts } from "../raster/description.js";
import { centreToCorner, isUsableTransform } from "../raster/numbers.js";
import { crsOfPrj } from "../raster/prj.js";
import { MODEL } from "../write/tiff/geo-keys.js";
import type { Directory } from "./directory.js";
import { GeoKeyDirectory } from "./geo-keys.js";

const PIXEL_IS_POINT = 2;
const METRE = 9001;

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

/** `EPSG:n`, or a PROJ string or WKT for a system that the file spells out. */
async function readCrs(name: string, keys: GeoKeyDirectory): Promise<string | undefined> {
  const spelling = () => import("./spelled-crs.js");
  const model = keys.number("modelType");
  const [projected, geographic] = [keys.code("projectedType"), keys.code("geographicType")];
  if (model !== MODEL.geographic && projected) {
    const isInMetres = (keys.number("linearUnits") ?? METRE) === METRE;
    return isInMetres ? `EPSG:${projected}` : (await spelling()).inUnitsOfFile(projected, keys);
  }
  const isProjected = model !== MODEL.geographic && (keys.code("projection") ?? keys.code("method")) !== undefined;
  if (isProjected) return (await spelling()).spellProjected(keys);
  const citations = (["projectedCitation", "citation", "geographicCitation"] as const).map((key) => keys.text(key));
  const wkt = citations.map((text) => /ESRI PE String = (.+)/s.exec(text)?.[1]).find((text) => text);
  if (wkt && !(model === MODEL.geographic && geographic)) return crsOfPrj(name, wkt);
  if (model !== MODEL.geographic && model !== undefined) return undefined;
  if (geographic) return `EPSG:${geographic}`;
  const hasDatum = (keys.code("datum") ?? keys.code("ellipsoid") ?? keys.number("semiMajorAxis")) !== undefined;
  return hasDatum ? (await spelling()).spellGeographic(keys) : undefined;
}

export async function readGeoreferencing(directory: Directory): Promise<Pick<RasterFacts, "geoTransform" | "crs">> {
  const keys = new GeoKeyDirectory(directory);
  const crs = await readCrs(directory.file.name, keys);
  const transform = transformInTags(directory);
  if (!transform || !isUsableTransform(transform)) return { crs };
  return { crs, geoTransform: keys.number("rasterType") === PIXEL_IS_POINT ? centreToCorner(transform) : transform };
}
