/** x, y, and any further numbers, which are ignored. */
export type Position = readonly number[];

export type Geometry =
  | { readonly type: "Point"; readonly coordinates: Position }
  | { readonly type: "MultiPoint" | "LineString"; readonly coordinates: readonly Position[] }
  | { readonly type: "MultiLineString" | "Polygon"; readonly coordinates: readonly (readonly Position[])[] }
  | { readonly type: "MultiPolygon"; readonly coordinates: readonly (readonly (readonly Position[])[])[] }
  | { readonly type: "GeometryCollection"; readonly geometries: readonly Geometry[] };

export interface Feature {
  readonly type: "Feature";
  readonly id?: string | number;
  readonly geometry: Geometry | null;
  readonly properties?: Readonly<Record<string, unknown>> | null;
}

export interface FeatureCollection {
  readonly type: "FeatureCollection";
  readonly features: readonly Feature[];
  /** As GDAL writes it. Without it, coordinates are taken for longitude and latitude. */
  readonly crs?: { readonly type: string; readonly properties: Readonly<Record<string, unknown>> } | null;
}

const GEOMETRY_TYPES = [
  "Point",
  "MultiPoint",
  "LineString",
  "MultiLineString",
  "Polygon",
  "MultiPolygon",
  "GeometryCollection",
];

/** Wraps a feature or a bare geometry, and gives undefined for what is not GeoJSON. It checks only the outer layer. */
export function asFeatureCollection(value: unknown): FeatureCollection | undefined {
  const { type, features, crs } = Object(value);
  if (type === "FeatureCollection") return Array.isArray(features) ? (value as FeatureCollection) : undefined;
  if (type !== "Feature" && !GEOMETRY_TYPES.includes(type)) return undefined;
  const feature = (type === "Feature" ? value : { type: "Feature", geometry: value, properties: {} }) as Feature;
  return { type: "FeatureCollection", ...(crs && { crs }), features: [feature] };
}
