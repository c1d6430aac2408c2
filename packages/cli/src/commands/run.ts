import { extname } from "node:path";
import {
  alignedLines,
  findName,
  offerNames,
  type RenderedOp,
  type RequestOptions,
  type Table,
} from "@rastergraph/core";
import { toGeoJSON } from "@rastergraph/geometry/api";
import { type Command, Option } from "commander";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import { checkOutput, writeText } from "../output/destination.js";
import {
  checkRasterOutput,
  type RasterOutputFlags,
  withRasterOutputFlags,
  writeRaster,
} from "../output/raster-output.js";
import { csvLines, jsonArrayLines } from "../output/tables.js";
import { toJsonLine } from "../output/text.js";
import { openPipelineFile, type PipelineFlags, withPipelineFlags } from "../pipeline-input.js";
import { wrongCall } from "../usage.js";

const FORMATS = ["table", "csv", "json"] as const;

interface RunFlags extends ComputeFlags, RasterOutputFlags, PipelineFlags {
  readonly property?: string;
  readonly format?: (typeof FORMATS)[number];
}

function* geoJsonLines(geometries: Parameters<typeof toGeoJSON>[0], node: RenderedOp): Generator<string> {
  const { features, ...header } = toGeoJSON(geometries, node);
  yield `${toJsonLine(header).slice(0, -1)},"features":`;
  yield* jsonArrayLines(features);
  yield "}\n";
}

/** Typed arrays would be written as objects with a member for each index. */
function asLists(_key: string, value: unknown): unknown {
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

function linesOf(
  value: unknown,
  node: RenderedOp,
  { property, format: given, output = "" }: RunFlags,
): Iterable<string> {
  const format = given ?? FORMATS.find((each) => `.${each}` === extname(output).toLowerCase());
  const table: Table | undefined = Object(value).toTable?.();
  if (table && format !== "json") return format === "csv" ? csvLines(table) : alignedLines(table);
  if (table) {
    const { columns, rows } = table;
    const objects = rows.map((row) => Object.fromEntries(columns.map((column, index) => [column, row[index] ?? null])));
    return [...jsonArrayLines(objects), "\n"];
  }
  if (format && format !== "json") wrongCall(`The property ${property} is no table, so it can only be written as JSON`);
  const isGeometry = Array.isArray(value) && value.every((item) => typeof item?.getGeometryType === "function");
  return isGeometry
    ? geoJsonLines(value, node)
    : [`${toJsonLine(JSON.parse(JSON.stringify(value, asLists) ?? "null"))}\n`];
}

async function run(path: string, flags: RunFlags, options: RequestOptions): Promise<void> {
  const { property, output, format } = flags;
  if (property === undefined && format) wrongCall("--format is for a --property");
  if (property === undefined && output !== undefined) checkRasterOutput(flags);
  checkOutput(flags);
  const node = await openPipelineFile(path, flags, options);
  const names = node.getPropertyNames();
  if (property === undefined) {
    const choice = names.length > 0 ? `, or --property with one of ${names.join(", ")}` : "";
    if (output === undefined) wrongCall(`Say what to compute: -o out.tif for the pixels${choice}`);
    return writeRaster(node, flags, options);
  }
  if (!findName(property, names)) wrongCall(`The result has no property "${property}". ${offerNames(property, names)}`);
  await writeText(flags, linesOf(await node.getProperty(property, options), node, flags));
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("run a saved pipeline, for its pixels or one of its properties")
    .argument("<pipeline>", "the JSON file")
    .option("--property <name>", "write this property, and not the pixels; geometry is written as GeoJSON")
    .addOption(
      new Option("--format <name>", "for statistics; by default from the output's extension, or else table").choices(
        FORMATS,
      ),
    );
  withComputeFlags(withRasterOutputFlags(withPipelineFlags(command))).action((path: string, flags: RunFlags) =>
    compute(flags, (options) => run(path, flags, options)),
  );
}
