import { parse } from "node:path";
import {
  alignedLines,
  type Cell,
  create,
  RasterGraphError,
  type RenderedOp,
  type RequestOptions,
} from "@rastergraph/core";
import { describeExtent } from "@rastergraph/geometry";
import { csvLines, jsonArrayLines, openRaster } from "@rastergraph/io";
import { isFloat } from "@rastergraph/kernel";
import { CLASSIFIED_STATS_PROPERTY, type ClassifiedStats, type Statistic } from "@rastergraph/ops";
import type { Command } from "commander";
import { type AlignFlags, alignWith, type NamedRaster, withAlignFlag } from "../align.js";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import { checkOutput, type OutputFlags, withOutputFlags, writeText } from "../output/destination.js";
import { collect } from "../pairs.js";
import {
  chooseFormat,
  type Figures,
  keysOf,
  type StatisticsFlags,
  tabulate,
  toFigures,
  withStatisticsFlags,
} from "../statistics.js";
import { checkBand, wrongCall } from "../usage.js";

const FORMATS = ["table", "csv", "json"] as const;
type Format = (typeof FORMATS)[number];

/** The others would blend class numbers into ones that mean nothing. */
const ALIGN_METHODS = ["nearest", "mode"];

interface CrosstabFlags extends ComputeFlags, OutputFlags, AlignFlags, StatisticsFlags<Format> {
  readonly pivot?: readonly string[];
}

interface Row {
  readonly labels: readonly Cell[];
  readonly figures: Figures[];
}

async function openClasses(path: string, values: NamedRaster, flags: AlignFlags): Promise<RenderedOp> {
  const image = await openRaster(path, { raw: true });
  if (isFloat(image.dataType)) {
    const problem = `${path} holds ${image.dataType}, but classes must be integers`;
    throw new RasterGraphError("INVALID_SOURCE", `${problem}. Make classes from it with "rastergraph reclass"`);
  }
  return alignWith(values, { name: path, image }, flags);
}

/** A name that is taken gets a number, so that no column hides another. */
function distinctNames(names: readonly string[], taken: readonly string[]): string[] {
  const used = new Set(taken);
  return names.map((name) => {
    let free = name;
    for (let copy = 2; used.has(free); copy++) free = `${name}_${copy}`;
    used.add(free);
    return free;
  });
}

const nameOf = (path: string): string => parse(path.replace(/^(https?:[^?#]*).*/i, "$1")).name;

function rowsOf(stats: ClassifiedStats, { stats: statistics, pivot: pivots = [] }: CrosstabFlags): Row[] {
  const pivotNames = distinctNames(pivots.map(nameOf), []);
  return stats.results().flatMap((byKey, pivot) =>
    Array.from(byKey, ([key, results]) => ({
      labels: pivots.length > 0 ? [pivotNames[pivot], ...key] : key,
      figures: toFigures(results, statistics),
    })),
  );
}

function* report(
  format: Format,
  labels: readonly string[],
  statistics: readonly Statistic[],
  rows: readonly Row[],
): Generator<string> {
  if (format === "json") {
    const keys = [...distinctNames(labels, keysOf(statistics)), ...keysOf(statistics)];
    const toObject = (row: Row): object =>
      Object.fromEntries([...row.labels, ...row.figures].map((cell, i) => [keys[i], cell]));
    yield* jsonArrayLines(rows.map(toObject));
    yield "\n";
    return;
  }
  const figures = tabulate(
    statistics,
    rows.map((row) => row.figures),
  );
  yield* (format === "csv" ? csvLines : alignedLines)({
    columns: [...distinctNames(labels, figures.columns), ...figures.columns],
    rows: rows.map((row, index) => [...row.labels, ...figures.rows[index]]),
  });
}

async function crosstab(
  path: string,
  classPaths: readonly string[],
  flags: CrosstabFlags,
  options: RequestOptions,
): Promise<void> {
  const { band = 0, raw, align, pivot: pivotPaths = [] } = flags;
  if (align !== undefined && !ALIGN_METHODS.includes(align))
    wrongCall(`--align ${align} would blend classes. Use ${ALIGN_METHODS.join(" or ")}`);
  checkOutput(flags);
  const dataImage = await openRaster(path, { raw });
  checkBand(band, dataImage.numBands, path);
  const open = (paths: readonly string[]): Promise<RenderedOp[]> =>
    Promise.all(paths.map((each) => openClasses(each, { name: path, image: dataImage }, flags)));
  const [classifiers, pivotClassifiers] = [await open(classPaths), await open(pivotPaths)];
  const node = create("ClassifiedStats", {
    dataImage,
    classifiers,
    pivotClassifiers,
    bands: [band],
    stats: flags.stats,
  });
  const rows = rowsOf(await node.getProperty(CLASSIFIED_STATS_PROPERTY, options), flags);
  if (rows.length === 0) {
    const problem = `No pixel of ${path}, which spans ${describeExtent(dataImage.layout)}, has a class in every raster`;
    throw new RasterGraphError("NO_OVERLAP", `${problem}. "rastergraph info --stats" shows their extents and no-data`);
  }
  const labels = [...(pivotPaths.length > 0 ? ["pivot", "pivot_class"] : []), ...classPaths.map(nameOf)];
  await writeText(flags, report(chooseFormat(flags, FORMATS), labels, flags.stats, rows));
}

export function addCrosstabCommand(program: Command): void {
  const command = program
    .command("crosstab")
    .description("statistics of a raster for each combination of classes")
    .argument("<raster>", "the values")
    .argument("<classes...>", "rasters of integers; each gives a column, named after its file")
    .option(
      "--pivot <raster>",
      "cross the classes with this raster too; given several times, with each in turn",
      collect,
    );
  withAlignFlag(
    withStatisticsFlags(command, FORMATS),
    "resample the classes to the grid of the values: nearest or mode",
  );
  withComputeFlags(withOutputFlags(command)).action((raster: string, classes: string[], flags: CrosstabFlags) =>
    compute(flags, (options) => crosstab(raster, classes, flags, options)),
  );
}
