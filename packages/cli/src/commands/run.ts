import { findName, offerNames, ownerOfProperty, type RenderedOp, type RequestOptions } from "@rastergraph/core";
import { jsonLines, TABLE_FORMATS, type TableFormat, tableIn, tableLines } from "@rastergraph/io";
import { type Command, Option } from "commander";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import { checkOutput, writeText } from "../output/destination.js";
import {
  checkRasterOutput,
  type RasterOutputFlags,
  withRasterOutputFlags,
  writeRaster,
} from "../output/raster-output.js";
import { openPipelineFile, type PipelineFlags, withPipelineFlags } from "../pipeline-input.js";
import { namedFormat } from "../statistics.js";
import { wrongCall } from "../usage.js";

interface RunFlags extends ComputeFlags, RasterOutputFlags, PipelineFlags {
  readonly property?: string;
  readonly format?: TableFormat;
}

function linesOf(value: unknown, node: RenderedOp, flags: RunFlags): Iterable<string> {
  const format = namedFormat(flags, TABLE_FORMATS);
  const table = tableIn(value);
  if (table) return tableLines(table, format ?? "table");
  if (format && format !== "json")
    wrongCall(`The property ${flags.property} is no table, so it can only be written as JSON`);
  return jsonLines(value, node);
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
  await writeText(flags, linesOf(await node.getProperty(property, options), ownerOfProperty(node, property), flags));
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("run a saved pipeline, for its pixels or one of its properties")
    .argument("<pipeline>", "the JSON file")
    .option("--property <name>", "write this property, and not the pixels; geometry is written as GeoJSON")
    .addOption(
      new Option("--format <name>", "for statistics; by default from the output's extension, or else table").choices(
        TABLE_FORMATS,
      ),
    );
  withComputeFlags(withRasterOutputFlags(withPipelineFlags(command))).action((path: string, flags: RunFlags) =>
    compute(flags, (options) => run(path, flags, options)),
  );
}
