import type { FeatureCollection } from "@rastergraph/geometry";
import { isPerClass, type Statistic, type ZonalStats } from "@rastergraph/ops";
import { alignedLines, type Cell, csvLines, jsonArrayLines, type Table } from "../output/tables.js";
import { toJsonLine } from "../output/text.js";

export const ZONAL_FORMATS = ["table", "csv", "json", "geojson"] as const;
export type ZonalFormat = (typeof ZONAL_FORMATS)[number];

export interface ZonalReport {
  readonly stats: ZonalStats;
  readonly statistics: readonly Statistic[];
  readonly zones: FeatureCollection | undefined;
  readonly idField: string | undefined;
}

/** A figure, or for a statistic of classes a figure for each class. */
type Value = number | Record<string, number>;

function valuesOf({ stats, statistics }: ZonalReport, zone: number): Value[] {
  const results = stats.zone(zone).results();
  return statistics.map((statistic) => {
    const own = results.filter((result) => result.statistic === statistic);
    return isPerClass(statistic)
      ? Object.fromEntries(own.map(({ classValue, value }) => [classValue, value]))
      : own[0].value;
  });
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

function keysOf({ statistics }: ZonalReport): string[] {
  return statistics.map((statistic) => statistic.toLowerCase());
}

/** Each class gets a column of its own. */
function toTable(report: ZonalReport): Table {
  const zones = report.stats.getZones();
  const values = zones.map((zone) => valuesOf(report, zone));
  const columns = keysOf(report).flatMap((key, index) => {
    if (!isPerClass(report.statistics[index])) return [{ title: key, read: (row: Value[]): Cell => row[index] }];
    const classes = [...new Set(values.flatMap((row) => Object.keys(row[index])))].sort(
      (a, b) => Number(a) - Number(b),
    );
    return classes.map((name) => ({
      title: `${key}_${name}`,
      read: (row: Value[]): Cell => (row[index] as Record<string, number>)[name] ?? 0,
    }));
  });
  const titles = columns.map(({ title }) => title);
  return {
    columns: [freeName(report.idField ?? "zone", titles), ...titles],
    rows: zones.map((zone, row) => [labelOf(report, zone), ...columns.map(({ read }) => read(values[row]))]),
  };
}

function* toObjects(report: ZonalReport, asFeatures: boolean): Generator<unknown> {
  const keys = keysOf(report);
  for (const zone of report.stats.getZones()) {
    const figures = valuesOf(report, zone).map((value, index) => [keys[index], value]);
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
