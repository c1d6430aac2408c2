import { describeValue, messageOf, RasterGraphError } from "@rastergraph/core";
import { EPSG_TABLE, PROJ4 } from "./libraries.js";
import { epsgCodeOf } from "./names.js";

/** The systems of most files, which so need no table. */
function commonDefinition(code: number): string | undefined {
  if (code === 4326) return "+proj=longlat +datum=WGS84";
  const zone = code % 100;
  if ((code - zone !== 32600 && code - zone !== 32700) || zone < 1 || zone > 60) return undefined;
  return `+proj=utm +zone=${zone}${code > 32700 ? " +south" : ""} +datum=WGS84`;
}

/** What proj4 takes for a system: a PROJ string or WKT. In a browser the table must have been loaded. */
export function definitionNow(crs: string): string {
  const code = epsgCodeOf(crs);
  if (code === undefined) return crs;
  const common = commonDefinition(code);
  if (common) return common;
  const { datums, systems } = EPSG_TABLE.now();
  const system = systems[code];
  if (system) return `${system[0]} ${datums[system[1]]}`;
  throw new RasterGraphError(
    "UNKNOWN_CRS",
    `EPSG:${code} is not a known map system. Give its PROJ string in its place`,
  );
}

export async function definitionOf(crs: string): Promise<string> {
  const code = epsgCodeOf(crs);
  if (code !== undefined && !commonDefinition(code)) await EPSG_TABLE.load();
  return definitionNow(crs);
}

export function definesDegrees(definition: string): boolean {
  return /\+proj=(longlat|latlong)|^\s*GEOGCR?S\[/i.test(definition);
}

export async function isGeographic(crs: string): Promise<boolean> {
  return definesDegrees(await definitionOf(crs));
}

/** Gives NaN for a point that has no image. */
export type Projector = (x: number, y: number) => readonly [x: number, y: number];

export interface Projection {
  readonly forward: Projector;
  readonly inverse: Projector;
}

/** Coordinates are easting then northing, or longitude then latitude, as in GeoTIFF and GeoJSON. */
export async function loadProjection(from: string, to: string): Promise<Projection> {
  await Promise.all([PROJ4.load(), definitionOf(from), definitionOf(to)]);
  return projectionNow(from, to);
}

/** As `loadProjection`. In a browser the libraries must have been loaded. */
export function projectionNow(from: string, to: string): Projection {
  const [proj4, source, target] = [PROJ4.now(), definitionNow(from), definitionNow(to)];
  // A few systems count westward or southward. Any other axis order is only nominal.
  const keepsAxes = [source, target].some((definition) => /\+axis=\w?[ws]/.test(definition));
  try {
    const converter = proj4(source, target);
    const guarded =
      (direction: "forward" | "inverse"): Projector =>
      (x, y) => {
        try {
          const [u, v] = converter[direction]([x, y], keepsAxes);
          if (Number.isFinite(u) && Number.isFinite(v)) return [u, v];
        } catch {
          // proj4 throws for some points outside a projection, and returns NaN for others.
        }
        return [Number.NaN, Number.NaN];
      };
    return { forward: guarded("forward"), inverse: guarded("inverse") };
  } catch (cause) {
    const problem = `There is no conversion from ${describeValue(from)} to ${describeValue(to)}: ${messageOf(cause)}`;
    throw new RasterGraphError("UNKNOWN_CRS", `${problem}. Reproject one of them first, with ogr2ogr or gdalwarp`, {
      cause,
    });
  }
}
