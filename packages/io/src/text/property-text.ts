// A property's value as a file: for the command to write, and for the inspector to download.
import { alignedLines, type RenderedOp, type Table, toJsonLine } from "@rastergraph/core";
import { isJstsGeometry, type JstsGeometry } from "@rastergraph/geometry";
import { toGeoJSON } from "@rastergraph/geometry/api";
import { csvLines, jsonArrayLines } from "./table-text.js";

export const TABLE_FORMATS = ["table", "csv", "json"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** Statistics are tables. */
export function tableIn(value: unknown): Table | undefined {
  return Object(value).toTable?.();
}

export function isGeometryList(value: unknown): value is JstsGeometry[] {
  return Array.isArray(value) && value.every((item) => isJstsGeometry(item));
}

export function tableLines(table: Table, format: TableFormat): Iterable<string> {
  if (format !== "json") return format === "csv" ? csvLines(table) : alignedLines(table);
  const { columns, rows } = table;
  const objects = rows.map((row) => Object.fromEntries(columns.map((column, index) => [column, row[index] ?? null])));
  return [...jsonArrayLines(objects), "\n"];
}

function* geoJsonLines(geometries: JstsGeometry[], node: RenderedOp): Generator<string> {
  const { features, ...header } = toGeoJSON(geometries, node);
  yield `${toJsonLine(header).slice(0, -1)},"features":`;
  yield* jsonArrayLines(features);
  yield "}\n";
}

/** Typed arrays would be written as objects with a member for each index. */
function asLists(_key: string, value: unknown): unknown {
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

/** Any value as JSON. Geometry becomes GeoJSON, in the map coordinates of the node that it was traced from. */
export function jsonLines(value: unknown, node: RenderedOp): Iterable<string> {
  if (isGeometryList(value)) return geoJsonLines(value, node);
  return [`${toJsonLine(JSON.parse(JSON.stringify(value, asLists) ?? "null"))}\n`];
}
