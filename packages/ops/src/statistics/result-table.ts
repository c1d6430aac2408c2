import { alignedLines, type Cell, type Table } from "@rastergraph/core";
import type { ResultView } from "./results.js";
import type { GroupKey } from "./sampler.js";
import { isPerClass } from "./statistic.js";

/** The groups of a result, each with the cells that name it. */
export interface NamedGroups {
  readonly columns: readonly string[];
  readonly groups: readonly { readonly key: GroupKey; readonly cells: readonly Cell[] }[];
}

const MOST_PRINTED_ROWS = 40;

export function tableOf(view: ResultView, { columns, groups }: NamedGroups): Table {
  const { bands, rangeLists, statistics } = view.kept;
  const isShown = [bands.length > 1, rangeLists.length > 1, statistics.some(isPerClass)];
  const shown = <T>(cells: readonly T[]): T[] => cells.filter((_, index) => isShown[index]);
  const rows: Cell[][] = [];
  for (const { key, cells } of groups) {
    const byLabels = new Map<string, Cell[]>();
    for (const { band, ranges, classValue, statistic, value } of bands.flatMap((each) => view.resultsOf(key, each))) {
      const labels = shown([band, ranges.join(" "), classValue]);
      const row = byLabels.get(String(labels)) ?? [...cells, ...labels, ...statistics.map(() => undefined)];
      row[cells.length + labels.length + statistics.indexOf(statistic)] = value;
      byLabels.set(String(labels), row);
    }
    for (const row of byLabels.values()) rows.push(row);
  }
  const names = statistics.map((statistic) => statistic.toLowerCase());
  return { columns: [...columns, ...shown(["band", "ranges", "class"]), ...names], rows };
}

export function previewOf(view: ResultView, { columns, groups }: NamedGroups): string {
  const table = tableOf(view, { columns, groups: groups.slice(0, MOST_PRINTED_ROWS) });
  const lines = [...alignedLines({ ...table, rows: table.rows.slice(0, MOST_PRINTED_ROWS) })];
  const isCut = Math.max(groups.length, table.rows.length) > MOST_PRINTED_ROWS;
  return lines.join("").trimEnd() + (isCut ? `\n… ${groups.length} group(s) in all. toTable() has every row` : "");
}
