import { create, messageOf, RasterGraphError, type RenderedOp, type RequestOptions } from "@rastergraph/core";
import { openRaster, readTable } from "@rastergraph/io";
import { DATA_TYPES, type DataType, integerTypeFor, isFloat, limitsOf } from "@rastergraph/kernel";
import type { RangeLookupTable } from "@rastergraph/ops";
import { type Command, InvalidArgumentError, Option } from "commander";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import {
  checkRasterOutput,
  type RasterOutputFlags,
  withRasterOutputFlags,
  writeRaster,
} from "../output/raster-output.js";
import { warn } from "../output/text.js";
import { NO_DATA_WORD } from "../reclass/cells.js";
import { toClassTable } from "../reclass/class-table.js";
import { bandNumber, checkBand, rawOption } from "../usage.js";

interface ReclassFlags extends ComputeFlags, RasterOutputFlags {
  readonly table: string;
  readonly default?: number | "keep";
  readonly sharedEnd: "min" | "max";
  readonly type?: DataType;
  readonly band?: number;
  readonly raw?: boolean;
}

const UNMATCHED = /RangeLookup: (no range holds .*\))\. /;

function defaultResult(text: string): number | "keep" {
  if (text.toLowerCase() === "keep") return "keep";
  if (NO_DATA_WORD.test(text)) return Number.NaN;
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Expected a number, "nodata" or "keep".');
}

/** With a no-data value that no sample of the image's own type can be. */
function withSpareNoData(source0: RenderedOp): RenderedOp {
  const [min, max] = limitsOf(source0.dataType);
  const [spare, dataType] = isFloat(source0.dataType) ? [Number.NaN] : [min - 1, integerTypeFor(min - 1, max)];
  return create("Mask", { source0, noData: [spare], destinationNoData: spare }, { dataType });
}

/** The classes where a range matches, and the source's own values elsewhere. */
function keepingOthers(source0: RenderedOp, table: RangeLookupTable, dataType?: DataType): RenderedOp {
  const classes = create("RangeLookup", { source0, table, default: Number.NaN }, { dataType });
  const matches = { entries: table.entries.map(({ range }) => ({ range, value: Number.NaN })) };
  const zeroElsewhere = create("RangeLookup", { source0, table: matches, default: 0 });
  const others = create("Add", { source0, source1: zeroElsewhere }, { dataType: source0.dataType });
  const isNoDataAClass = table.entries.some(({ value }) => value === source0.layout.noData);
  return create(
    "Overlay",
    { source0: isNoDataAClass ? withSpareNoData(others) : others, source1: classes },
    { dataType },
  );
}

async function reclass(raster: string, flags: ReclassFlags, options: RequestOptions): Promise<void> {
  checkRasterOutput(flags);
  let source0 = await openRaster(raster, { raw: flags.raw });
  if (flags.band !== undefined) {
    checkBand(flags.band, source0.numBands, raster);
    source0 = source0.apply("BandSelect", { bandIndices: [flags.band] });
  }
  const toSample = source0.dataType === "float32" ? Math.fround : Number;
  const table = toClassTable(await readTable(flags.table), { sharedEnd: flags.sharedEnd, toSample, warn });
  // A missing pixel stays missing, declared or not, unless a row says otherwise.
  if (isFloat(source0.dataType)) table.add(Number.NaN, Number.NaN);
  const node =
    flags.default === "keep"
      ? keepingOthers(source0, table, flags.type)
      : create("RangeLookup", { source0, table, default: flags.default }, { dataType: flags.type });
  await writeRaster(node, flags, options).catch((cause) => {
    const problem = UNMATCHED.exec(messageOf(cause))?.[1];
    if (!problem) throw cause;
    const remedy = "Add a row, or say what such values become: --default NUMBER, --default nodata or --default keep";
    throw new RasterGraphError("UNMATCHED_VALUE", `In ${flags.table}, ${problem}. ${remedy}`, { cause });
  });
}

export function addReclassCommand(program: Command): void {
  const sharedEnd = "a value at which two rows meet goes to the row that has it as its";
  const command = program
    .command("reclass")
    .description("replace ranges of values with classes, by a table")
    .argument("<raster>", "a raster's path or URL")
    .requiredOption("--table <file>", 'a CSV with the columns "min,max,value" or "old,new"')
    .option("--default <value>", 'for values in no range: a number, "nodata" or "keep" (default: fail)', defaultResult)
    .addOption(new Option("--shared-end <end>", sharedEnd).choices(["min", "max"]).default("min"))
    .addOption(new Option("--type <name>", "the result's type (default: the smallest that fits)").choices(DATA_TYPES))
    .option("--band <n>", "only this band, counted from 1 (default: all)", bandNumber)
    .addOption(rawOption());
  withComputeFlags(withRasterOutputFlags(command)).action((raster: string, flags: ReclassFlags) =>
    compute(flags, (options) => reclass(raster, flags, options)),
  );
}
