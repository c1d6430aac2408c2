// The only module that touches jsts, whose own types are too loose to use directly.
// biome-ignore-all lint/suspicious/noExplicitAny: the adapter is where the looseness ends
import GeometryFactory from "jsts/org/locationtech/jts/geom/GeometryFactory.js";
import GeoJSONWriter from "jsts/org/locationtech/jts/io/GeoJSONWriter.js";
import WKTReader from "jsts/org/locationtech/jts/io/WKTReader.js";
import type { Geometry } from "./geojson.js";

/** A geometry of the jsts package. */
export interface JstsGeometry {
  getGeometryType(): string;
  getUserData(): unknown;
}

export function isJstsGeometry(value: unknown): value is JstsGeometry {
  return typeof (value as JstsGeometry | undefined)?.getGeometryType === "function";
}

export function readWkt(text: string): JstsGeometry {
  return new (WKTReader as any)(new GeometryFactory()).read(text);
}

export function jstsToGeoJson(geometry: JstsGeometry): Geometry {
  return new (GeoJSONWriter as any)().write(geometry);
}
