import { describeValue, messageOf, RasterGraphError } from "@rastergraph/core";
import { epsgCodeOf } from "./names.js";

/** Made by scripts/make-epsg-table.py. A system is its projection's terms and the position of its datum's. */
interface EpsgTable {
  readonly datums: readonly string[];
  readonly systems: Readonly<Record<string, readonly [projection: string, datum: number] | undefined>>;
}

/** The systems of most files, which so need no table. */
function commonDefinition(code: number): string | undefined {
  if (code === 4326) return "+proj=longlat +datum=WGS84";
  const zone = code % 100;
  if ((code - zone !== 32600 && code - zone !== 32700) || zone < 1 || zone > 60) return undefined;
  return `+proj=utm +zone=${zone}${code > 32700 ? " +south" : ""} +datum=WGS84`;
}

/** What proj4 takes for a system: a PROJ string or WKT. */
export async function definitionOf(crs: string): Promise<string> {
  const code = epsgCodeOf(crs);
  if (code === undefined) return crs;
  const common = commonDefinition(code);
  if (common) return common;
  const { datums, systems } = (await import("./epsg.json")).default as unknown as EpsgTable;
  const system = systems[code];
  if (system) return `${system[0]} ${datums[system[1]]}`;
  throw new RasterGraphError(
    "UNKNOWN_CRS",
    `EPSG:${code} is not a known map system. Give its PROJ string in its place`,
  );
}

export async function isGeographic(crs: string): Promise<boolean> {
  return /\+proj=(longlat|latlong)|^\s*GEOGCR?S\[/i.test(await definitionOf(crs));
}

/** Gives NaN for a point that has no image. */
export type Projector = (x: number, y: number) => readonly [x: number, y: number];

export interface Projection {
  readonly forward: Projector;
  readonly inverse: Projector;
}

/** Coordinates are easting then northing, or longitude then latitude, as in GeoTIFF and GeoJSON. */
export async function loadProjection(from: string, to: string): Promise<Projection> {
  const [{ default: proj4 }, source, target] = await Promise.all([
    import("proj4"),
    definitionOf(from),
    definitionOf(to),
  ]);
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
