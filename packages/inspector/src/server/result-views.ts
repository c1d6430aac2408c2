// How each kind of value is shown and downloaded.
import { type Cell, cellText, isEmptyCell, type Layout, param, stateOf, type Table } from "@rastergraph/core";
import {
  featuresOfShapes,
  type JstsGeometry,
  type JstsPolygon,
  type MapShapes,
  placeOnImage,
  shapesOf,
} from "@rastergraph/geometry";
import { toGeoJSON } from "@rastergraph/geometry/api";
import { isGeometryList, jsonLines, tableIn, tableLines } from "@rastergraph/io";
import { Histogram } from "@rastergraph/ops";
import type { CellView, DownloadFormat, HistogramView, ResultView, TableView } from "../messages.js";
import type { Result } from "./results.js";

/** What a page can hold without stalling. A download has everything. */
const MOST = { rows: 100_000, vertices: 1_000_000, characters: 100_000, bins: 4096 };

export function cellOf(cell: Cell): CellView {
  if (isEmptyCell(cell)) return null;
  return typeof cell === "number" && Number.isFinite(cell) ? cell : cellText(cell);
}

function tableOfRecords(records: readonly Readonly<Record<string, unknown>>[]): Table {
  const columns = [...new Set(records.flatMap(Object.keys))];
  return { columns, rows: records.map((record) => columns.map((column) => record[column])) };
}

function tableOfHistogram(histogram: Histogram): Table {
  const rows = histogram
    .getBins()
    .flatMap((counts, band) => counts.map((count, bin) => [band, histogram.getBinLowValue(band, bin), count]));
  return { columns: ["band", "from", "count"], rows };
}

function tableOf(value: unknown): Table | undefined {
  if (value instanceof Histogram) return tableOfHistogram(value);
  if (!Array.isArray(value) || value.length === 0) return tableIn(value);
  const isRecord = (item: unknown): boolean => Boolean(item) && Object.getPrototypeOf(item) === Object.prototype;
  return value.every(isRecord) ? tableOfRecords(value) : undefined;
}

function tableViewOf({ columns, rows }: Table, notes: string[]): TableView {
  if (rows.length > MOST.rows) notes.push(`The table has the first ${MOST.rows} of ${rows.length} rows.`);
  return { columns, rows: rows.slice(0, MOST.rows).map((row) => row.map(cellOf)) };
}

/** Neighbouring bins are joined where there are more than a chart can draw. */
function histogramViewOf(histogram: Histogram, band: number): HistogramView {
  const [low, high, numBins] = [histogram.getLowValue(band), histogram.getHighValue(band), histogram.getNumBins(band)];
  const joined = Math.ceil(numBins / MOST.bins);
  const counts = Array.from({ length: Math.ceil(numBins / joined) }, (_, bar) =>
    histogram.getSubTotal(band, bar * joined, Math.min(numBins, (bar + 1) * joined) - 1),
  );
  return { low, high: low + ((high - low) * counts.length * joined) / numBins, counts };
}

async function overlayOf(shapes: MapShapes, layout: Layout): Promise<ResultView["geometries"]> {
  return featuresOfShapes((await placeOnImage(shapes, layout)).shapes).features.map(({ geometry }) => geometry);
}

async function tracedView(
  all: JstsGeometry[],
  { owner }: Result,
  layout: Layout,
  notes: string[],
): Promise<ResultView> {
  let vertices = 0;
  const verticesOf = (geometry: JstsGeometry): number => (geometry as JstsPolygon).getNumPoints();
  const shown = all.slice(0, MOST.rows).filter((geometry) => {
    const fits = vertices + verticesOf(geometry) <= MOST.vertices;
    if (fits) vertices += verticesOf(geometry);
    return fits;
  });
  if (shown.length < all.length) notes.push(`The page shows ${shown.length} of ${all.length} geometries.`);
  const { features } = toGeoJSON(shown, owner);
  const records = features.map(({ properties }, feature) => ({
    feature,
    ...properties,
    vertices: verticesOf(shown[feature]),
  }));
  const crs = owner.layout.geoTransform && layout.crs ? owner.layout.crs : undefined;
  const geometries = await overlayOf({ ...shapesOf(features), crs }, layout);
  return { notes, downloads: ["geojson"], table: tableViewOf(tableOfRecords(records), notes), geometries };
}

/** The polygons that a table of zonal statistics is about. */
function zonesOf({ owner }: Result, { columns }: Table, notes: string[]): MapShapes | undefined {
  const { descriptor, definition } = stateOf(owner);
  if (columns[0] !== "zone" || descriptor.parameters.zones?.definition.kind !== "features") return undefined;
  const zones = definition.parameters.zones as MapShapes | undefined;
  if (!zones || zones.coordinates.length <= 2 * MOST.vertices) return zones;
  notes.push("The zones have too many vertices to draw.");
  return undefined;
}

/** `layout` is that of the node on the map, which may have inherited the value. */
export async function viewOf(result: Result, layout: Layout): Promise<ResultView> {
  const { value, owner, warnings } = result;
  const notes = [...warnings];
  if (isGeometryList(value) && value.length > 0) return tracedView(value, result, layout, notes);
  const downloads = ["csv", "json"] as const;
  if (value instanceof Histogram) {
    return { notes, downloads, histograms: value.getNumBins().map((_, band) => histogramViewOf(value, band)) };
  }
  const table = tableOf(value);
  if (table) {
    const zones = zonesOf(result, table, notes);
    return {
      notes,
      downloads,
      table: tableViewOf(table, notes),
      geometries: zones && (await overlayOf(zones, layout)),
    };
  }
  const text = [...jsonLines(value, owner)].join("");
  if (text.length > MOST.characters) notes.push("The page shows only the start.");
  return { notes, downloads: ["json"], text: text.slice(0, MOST.characters) };
}

const FORMAT = param.choice<DownloadFormat>("The kind of file", ["csv", "json", "geojson"]);

/** The same text as `rastergraph run --property` writes. */
export function downloadOf({ value, owner }: Result, given: string | null): Iterable<string> {
  const format = FORMAT.read("The download", "format", given) === "csv" ? "csv" : "json";
  const table = format === "csv" ? tableOf(value) : tableIn(value);
  return table ? tableLines(table, format) : jsonLines(value, owner);
}
