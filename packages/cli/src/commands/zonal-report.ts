import { alignedLines, type Cell, type Table, toJsonLine } from "@rastergraph/core";
import type { FeatureCollection } from "@rastergraph/geometry";
import { csvLines, jsonArrayLines } from "@rastergraph/io";
import type { Statistic, ZonalStats } from "@rastergraph/ops";
import { type Figures, keysOf, tabulate, toFigures } from "../statistics.js";

export const ZONAL_FORMATS = ["table", "csv", "json", "geojson"] as const;
export type ZonalFormat = (typeof ZONAL_FORMATS)[number];

export interface ZonalReport {
  readonly stats: ZonalStats;
  readonly statistics: readonly Statistic[];
  readonly zones: FeatureCollection | undefined;
  readonly idField: string | undefined;
}

function figuresOf({ stats, statistics }: ZonalReport, zone: number): Figures[] {
  return toFigures(stats.zone(zone).results(), statistics);
}

function labelOf({ zones, idField }: ZonalReport, zone: number): Cell {
  if (!zones || idField === undefined) return zone;
  const { properties, id } = zones.features[zone];
  if (properties && Object.hasOwn(properties, idField)) return properties[idField];
  return (idField === "id" ? id : undefined) ?? null;
}

/** An attribute that is named like a statistic keeps its value under another name, so that neither is lost. */
function freeName(name: string, taken: readonly string[]): string {
  return taken.includes(name) ? freeName(`${name}_zone`, taken) : name;
}

function toTable(report: ZonalReport): Table {
  const zones = report.stats.getZones();
  const { columns, rows } = tabulate(
    report.statistics,
    zones.map((zone) => figuresOf(report, zone)),
  );
  return {
    columns: [freeName(report.idField ?? "zone", columns), ...columns],
    rows: zones.map((zone, row) => [labelOf(report, zone), ...rows[row]]),
  };
}

function* toObjects(report: ZonalReport, asFeatures: boolean): Generator<unknown> {
  const keys = keysOf(report.statistics);
  for (const zone of report.stats.getZones()) {
    const figures = figuresOf(report, zone).map((value, index) => [keys[index], value]);
    const feature = asFeatures ? report.zones?.features[zone] : undefined;
    const attributes = feature
      ? Object.entries(feature.properties ?? {})
      : [[report.idField ?? "zone", labelOf(report, zone)] as const];
    const taken = [...keys, ...attributes.map(([name]) => name)];
    const kept = attributes.map(([name, value]) => [keys.includes(name) ? freeName(name, taken) : name, value]);
    const properties = Object.fromEntries([...kept, ...figures]);
    yield feature ? { ...feature, properties } : properties;
  }
}

export function* zonalReport(format: ZonalFormat, report: ZonalReport): Generator<string> {
  if (format === "table" || format === "csv")
    return yield* (format === "csv" ? csvLines : alignedLines)(toTable(report));
  const crs = report.zones?.crs ? `"crs":${toJsonLine(report.zones.crs)},` : "";
  if (format === "geojson") yield `{"type":"FeatureCollection",${crs}"features":`;
  yield* jsonArrayLines(toObjects(report, format === "geojson"));
  yield format === "geojson" ? "}\n" : "\n";
}
