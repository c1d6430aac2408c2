// What the commands that print statistics share: their flags, and how results become columns.
import { extname } from "node:path";
import { type Cell, messageOf, type Table } from "@rastergraph/core";
import { isPerClass, parseStatistic, type Statistic, type ZonalResult } from "@rastergraph/ops";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { OutputFlags } from "./output/destination.js";
import { bandOption, rawOption } from "./usage.js";

export interface StatisticsFlags<Format> {
  readonly stats: readonly Statistic[];
  readonly band?: number;
  readonly raw?: boolean;
  readonly format?: Format;
}

const DEFAULT_STATISTICS = "count,min,max,mean,sdev";
const KNOWN_STATISTICS =
  "count, min, max, range, sum, mean, sdev, variance, median, approx_median, p0 to p100, mode, variety, class_count, class_share";

function statisticList(text: string): Statistic[] {
  try {
    return [...new Set(text.split(",").map((name) => parseStatistic(name.trim())))];
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

export function withStatisticsFlags(command: Command, formats: readonly string[]): Command {
  return command
    .addOption(
      new Option("--stats <list>", `any of ${KNOWN_STATISTICS}`)
        .argParser(statisticList)
        .default(statisticList(DEFAULT_STATISTICS), DEFAULT_STATISTICS),
    )
    .addOption(bandOption())
    .addOption(rawOption())
    .addOption(new Option("--format <name>", "by default from the output's extension, or else table").choices(formats));
}

/** The format that the flag names, or else the output's extension. */
export function namedFormat<Format extends string>(
  { format, output = "" }: Pick<StatisticsFlags<Format>, "format"> & OutputFlags,
  formats: readonly Format[],
): Format | undefined {
  return format ?? formats.find((each) => `.${each}` === extname(output).toLowerCase());
}

export function chooseFormat<Format extends string>(
  flags: StatisticsFlags<Format> & OutputFlags,
  formats: readonly Format[],
): Format | "table" {
  return namedFormat(flags, formats) ?? "table";
}

/** A figure, or for a statistic of classes a figure for each class. */
export type Figures = number | Record<string, number>;

/** The results of one group, as one entry for each statistic. */
export function toFigures(
  results: readonly Pick<ZonalResult, "statistic" | "value" | "classValue">[],
  statistics: readonly Statistic[],
): Figures[] {
  return statistics.map((statistic) => {
    const own = results.filter((result) => result.statistic === statistic);
    return isPerClass(statistic)
      ? Object.fromEntries(own.map(({ classValue, value }) => [classValue, value]))
      : own[0].value;
  });
}

export function keysOf(statistics: readonly Statistic[]): string[] {
  return statistics.map((statistic) => statistic.toLowerCase());
}

/** Each class gets a column of its own. */
export function tabulate(statistics: readonly Statistic[], rows: readonly Figures[][]): Table {
  const columns = keysOf(statistics).flatMap((key, index) => {
    if (!isPerClass(statistics[index])) return [{ title: key, read: (row: Figures[]): Cell => row[index] }];
    const classes = [...new Set(rows.flatMap((row) => Object.keys(row[index])))].sort((a, b) => Number(a) - Number(b));
    return classes.map((name) => ({
      title: `${key}_${name}`,
      read: (row: Figures[]): Cell => (row[index] as Record<string, number>)[name] ?? 0,
    }));
  });
  return { columns: columns.map(({ title }) => title), rows: rows.map((row) => columns.map(({ read }) => read(row))) };
}
