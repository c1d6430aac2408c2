import { existsSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { create, describeValue, noDataFor, type RenderedOp, type RequestOptions } from "@rastergraph/core";
import { type GeoTiffOptions, openRaster } from "@rastergraph/io";
import { completeScript, preferringNoData, scriptTextOf } from "@rastergraph/jiffle";
import { DATA_TYPES, type DataType, isFloat, limitsOf } from "@rastergraph/kernel";
import { type Command, Option } from "commander";
import { type AlignFlags, alignWith, type NamedRaster, withAlignFlag } from "../align.js";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import {
  checkRasterOutput,
  isPng,
  type RasterOutputFlags,
  withRasterOutputFlags,
  writeRaster,
} from "../output/raster-output.js";
import { collect, toPairs } from "../pairs.js";
import { finiteNumber, rawOption, wholeNumber, wrongCall } from "../usage.js";

interface CalcFlags extends ComputeFlags, RasterOutputFlags, AlignFlags {
  readonly src?: readonly string[];
  readonly var?: readonly string[];
  readonly type?: DataType;
  readonly nodata?: number;
  readonly dest?: string;
  readonly destBands?: number;
  readonly seed?: number;
  readonly maxIterations?: number;
  readonly raw?: boolean;
}

const WIDER_THAN_FLOAT32: readonly DataType[] = ["int32", "uint32", "float64"];

function toVariables(items: readonly string[]): Record<string, number> {
  const entries = [...toPairs("--var", items, "NAME=NUMBER")].map(([name, text]) => {
    if (text.trim() === "" || Number.isNaN(Number(text))) wrongCall(`--var ${name} needs a number; found "${text}"`);
    return [name, Number(text)];
  });
  return Object.fromEntries(entries);
}

function readScript(given: string, sourceNames: readonly string[]): string {
  if (sourceNames.includes(given)) return given;
  if (existsSync(given) && !statSync(given).isDirectory()) return scriptTextOf(pathToFileURL(given));
  const looksLikePath = /^[^;(){}]*\.(jfl|jiffle|txt)$/i.test(given);
  return looksLikePath ? wrongCall(`There is no script file ${given}`) : given;
}

async function openSources(paths: ReadonlyMap<string, string>, flags: CalcFlags): Promise<Record<string, RenderedOp>> {
  const images: Record<string, RenderedOp> = {};
  let first: NamedRaster | undefined;
  for (const [name, path] of paths) {
    const raster = { name: `"${name}"`, image: await openRaster(path, { raw: flags.raw }) };
    images[name] = first ? alignWith(first, raster, flags) : raster.image;
    first ??= raster;
  }
  return images;
}

/** For integers: the value of the first source whose own fits, or else the end of the type that is far from 0. */
function usualNoDataOf(type: DataType, sources: readonly RenderedOp[]): number | undefined {
  if (isFloat(type) || type === "bit") return undefined;
  const [min, max] = limitsOf(type);
  const kept = sources.map(({ layout }) => noDataFor(type, layout.noData)).find((value) => value !== undefined);
  return kept ?? (min < 0 ? min : max);
}

async function calc(
  given: string,
  moreSources: readonly string[],
  flags: CalcFlags,
  options: RequestOptions,
): Promise<void> {
  const output = checkRasterOutput(flags);
  const isPicture = isPng(output);
  if (flags.nodata !== undefined && isPicture) wrongCall(`--nodata is for a GeoTIFF, which ${output} is not`);
  if (!flags.src) wrongCall("Name at least one raster, as in --src dem=dem.tif");
  const stray = moreSources.find((item) => !item.includes("="));
  if (stray !== undefined) wrongCall(`${describeValue(stray)} is not NAME=FILE. Is the script in quotes?`);
  const paths = toPairs("--src", [...flags.src, ...moreSources], "NAME=FILE", "src");
  const names = [...paths.keys()];
  const { script, destName } = completeScript(readScript(given, names), names, flags.dest);
  const variables = toVariables(flags.var ?? []);

  const images = await openSources(paths, flags);
  const needsDoubles = Object.values(images).some(({ dataType }) => WIDER_THAN_FLOAT32.includes(dataType));
  // As a hint, the type rounds and clamps. As destType it would truncate and wrap.
  const dataType = flags.type ?? (needsDoubles ? "float64" : "float32");
  const { destBands, seed, maxIterations, nodata } = flags;
  const node = create("Jiffle", { script, images, destName, destBands, variables, seed, maxIterations }, { dataType });
  const writing: GeoTiffOptions = nodata === undefined ? options : { ...options, noData: nodata };
  const write = (image: RenderedOp): Promise<void> => writeRaster(image, flags, writing);
  const usualNoData = nodata === undefined && !isPicture ? usualNoDataOf(dataType, Object.values(images)) : undefined;
  await (usualNoData === undefined ? write(node) : preferringNoData(node, usualNoData, write));
}

export function addCalcCommand(program: Command): void {
  const typeHelp =
    "the result's type; integers are rounded and clamped (default: float32, or float64 if a source needs it)";
  const command = program
    .command("calc")
    .description("compute a raster from others, by an expression or a Jiffle script")
    .argument("<script>", 'an expression such as "(nir - red) / (nir + red)", a script, or a file that holds one')
    .argument("[name=file...]", "more sources, as for --src")
    .option("--src <name=file>", "a raster, and its name in the script; the first gives the grid", collect)
    .addOption(new Option("--type <name>", typeHelp).choices(DATA_TYPES))
    .option("--nodata <value>", "write this for missing pixels (default: one that no result has)", finiteNumber)
    .option("--var <name=number>", "set a variable of the script's init block", collect)
    .option("--dest <name>", "the script's name for the result (default: from its images block, or dest)")
    .option("--dest-bands <n>", "the result's bands, for a script that computes which one it writes", wholeNumber)
    .option("--seed <n>", "the seed of rand and randInt (default: 0)", wholeNumber)
    .option(
      "--max-iterations <n>",
      "the most passes of loops at one pixel; -1 for no limit (default: 1000000)",
      finiteNumber,
    )
    .addOption(rawOption());
  withAlignFlag(command, "resample the other rasters onto the grid of the first");
  withComputeFlags(withRasterOutputFlags(command)).action((script: string, more: string[], flags: CalcFlags) =>
    compute(flags, (options) => calc(script, more, flags, options)),
  );
}
