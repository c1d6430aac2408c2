// From traced geometry in image coordinates to map coordinates, for `toGeoJSON` and for text that is streamed.
import { type AffineTransform, fromGeoTransform, IDENTITY, type Layout } from "@rastergraph/core";
import { epsgCodeOf } from "./crs/names.js";
import type { Projector } from "./crs/projection.js";
import type { FeatureCollection } from "./geojson.js";
import { type PackedKind, signedArea } from "./packed.js";

/** The ground from `min` up to, but not including, `max`. The lowest and the highest band have an infinite end. */
export interface ContourBand {
  readonly min: number;
  readonly max: number;
}

export type UserData = number | ContourBand;

/** One kind of traced geometry. */
export interface Tracing {
  readonly name: string;
  readonly kind: PackedKind;
  /** Contours have sample (0, 0) at (0, 0), which is half a pixel from where the georeferencing has it. */
  readonly offset: number;
  propertiesOf(userData: unknown): Record<string, unknown>;
}

/** JSON has no infinities. */
const finite = (value: unknown): unknown => (typeof value === "number" && !Number.isFinite(value) ? null : value);

export const CONTOUR_LINES: Tracing = {
  name: "lines",
  kind: "lines",
  offset: 0.5,
  propertiesOf: (level) => ({ level }),
};

export const CONTOUR_BANDS: Tracing = {
  name: "bands",
  kind: "polygons",
  offset: 0.5,
  propertiesOf: (band) => ({ min: finite((band as ContourBand).min), max: finite((band as ContourBand).max) }),
};

export const REGION_POLYGONS: Tracing = {
  name: "regions",
  kind: "polygons",
  offset: 0,
  propertiesOf: (value) => ({ value: finite(value) }),
};

export type PathRole = "line" | "shell" | "hole";

/** Moves a path's coordinates, in place. Shells then run anticlockwise and holes clockwise, as RFC 7946 asks. */
export function moveToMap(
  path: Float64Array,
  role: PathRole,
  layout: Layout,
  offset: number,
  project?: Projector,
): void {
  const [a, b, c, d, e, f] = toMapTransform(layout);
  for (let i = 0; i < path.length; i += 2) {
    const column = path[i] + offset;
    const row = path[i + 1] + offset;
    path[i] = e + a * column + c * row;
    path[i + 1] = f + b * column + d * row;
    if (project) path.set(project(path[i], path[i + 1]), i);
  }
  if (role === "line" || signedArea(path) > 0 === (role === "shell")) return;
  path.reverse();
  for (let i = 0; i < path.length; i += 2) {
    const y = path[i];
    path[i] = path[i + 1];
    path[i + 1] = y;
  }
}

/** Names a system as GDAL does. One without a code goes by its definition, which GDAL reads too. */
export function crsMemberOf(crs: string): NonNullable<FeatureCollection["crs"]> {
  const code = epsgCodeOf(crs);
  const name = code === 4326 ? "urn:ogc:def:crs:OGC:1.3:CRS84" : code ? `urn:ogc:def:crs:EPSG::${code}` : crs;
  return { type: "name", properties: { name } };
}

export function toMapTransform({ geoTransform }: Layout): AffineTransform {
  return geoTransform ? fromGeoTransform(geoTransform) : IDENTITY;
}
