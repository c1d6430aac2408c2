import type { Feature, FeatureCollection } from "@rastergraph/geometry";
import type { SqlValue } from "sql.js";
import { identifySystem } from "../prj/identify-wkt.js";
import {
  chooseLayer,
  collectionOf,
  Damage,
  fromBigInt,
  NeedsConversion,
  toHex,
  type VectorFile,
} from "../vector-file.js";
import { type Query, type Row, withDatabase } from "./database.js";
import { readGeometryBlob } from "./geometry-blob.js";

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const textIn = (row: Row | undefined, column: string): string => String(row?.get(column) ?? "");

function listLayers(query: Query): Row[] {
  const tables = [...query("SELECT name FROM sqlite_master WHERE type = 'table'")].map((row) => textIn(row, "name"));
  if (!tables.includes("gpkg_contents")) throw new NeedsConversion("is an SQLite database, but not a GeoPackage");
  return tables.includes("gpkg_geometry_columns") ? [...query("SELECT * FROM gpkg_geometry_columns")] : [];
}

/** Only a WITH clause can make a query run for ever. */
function checkViewsEnd(query: Query, name: string): void {
  const views = [...query("SELECT name, sql FROM sqlite_master WHERE type = 'view'")];
  const isView = views.some((view) => [name, "gpkg_spatial_ref_sys"].includes(textIn(view, "name").toLowerCase()));
  if (isView && views.some((view) => /\bwith\b/i.test(textIn(view, "sql")))) {
    throw new NeedsConversion("has its layer in a view that may be recursive");
  }
}

function toProperty(value: SqlValue, isBoolean: boolean): unknown {
  if (typeof value === "bigint") return isBoolean ? value !== 0n : fromBigInt(value);
  return value instanceof Uint8Array ? toHex(value) : value;
}

function readRows(query: Query, table: string, geometryColumn: string): Feature[] {
  const columns = [...query("SELECT name, upper(type) AS type, pk FROM pragma_table_info(?)", table)];
  const namesOf = (test: (column: Row) => boolean): string[] => columns.filter(test).map((row) => textIn(row, "name"));
  const [shape] = namesOf((column) => textIn(column, "name").toLowerCase() === geometryColumn.toLowerCase());
  if (shape === undefined) throw new Damage(`the table ${quoted(table)} or its geometry column is missing`);
  const [key] = namesOf((column) => column.get("pk") === 1n && column.get("type") === "INTEGER");
  const booleans = new Set(namesOf((column) => column.get("type") === "BOOLEAN"));
  const rows = query(`SELECT * FROM ${quoted(table)}${key === undefined ? "" : ` ORDER BY ${quoted(key)}`}`);
  return Array.from(rows, (row, index): Feature => {
    const [id, blob] = [row.get(key), row.get(shape)];
    if (blob !== null && !(blob instanceof Uint8Array))
      throw new Damage(`the geometry of feature ${index} is not binary`);
    const fields = [...row].filter(([name]) => name !== shape && name !== key);
    return {
      type: "Feature",
      ...(typeof id === "bigint" && { id: fromBigInt(id) }),
      properties: Object.fromEntries(fields.map(([name, value]) => [name, toProperty(value, booleans.has(name))])),
      geometry: blob && readGeometryBlob(blob, `the geometry of feature ${index}`),
    };
  });
}

async function systemOf(query: Query, id: string): Promise<string | undefined> {
  // The standard keeps 0 and -1 for systems that are not known.
  if (id === "0" || id === "-1") return undefined;
  const [row] = query("SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?", id);
  if (!row) throw new Damage(`its coordinate system, number ${id}, is missing`);
  const wkt = ["definition", "definition_12_063"]
    .map((column) => textIn(row, column))
    .find((text) => text.includes("["));
  return identifySystem(textIn(row, "organization"), Number(row.get("organization_coordsys_id")), wkt ?? "");
}

export function readGeoPackage(file: VectorFile, wanted: string | undefined): Promise<FeatureCollection> {
  return withDatabase(file, async (query) => {
    const layers = new Map(listLayers(query).map((row) => [textIn(row, "table_name"), row]));
    const table = chooseLayer(file.name, [...layers.keys()], wanted);
    checkViewsEnd(query, table.toLowerCase());
    const features = readRows(query, table, textIn(layers.get(table), "column_name"));
    return collectionOf(features, await systemOf(query, textIn(layers.get(table), "srs_id")));
  });
}
