import { extname } from "node:path";
import type { RenderedOp, RequestOptions } from "@rastergraph/core";
import { COMPRESSIONS, type Compression, RAMP_NAMES, type RampName, writeGeoTiff, writePng } from "@rastergraph/io";
import { type Command, InvalidArgumentError, Option } from "commander";
import { bandNumber, checkBand, finiteNumber, wholeNumber, wrongCall } from "../usage.js";
import { checkOutput, type OutputFlags, withOutputFlags } from "./destination.js";

export interface RasterOutputFlags extends OutputFlags {
  readonly compress?: Lowercase<Compression>;
  readonly cog?: boolean;
  readonly ramp?: RampName | readonly string[];
  readonly stretch?: readonly [low: number, high: number];
  readonly bands?: readonly number[];
  readonly maxSize?: number;
}

const itemsOf = (text: string): string[] => text.split(",").map((item) => item.trim());

function twoNumbers(text: string): number[] {
  if (itemsOf(text).length === 2) return itemsOf(text).map(finiteNumber);
  throw new InvalidArgumentError("Expected two numbers, as in 0,255.");
}

export function withRasterOutputFlags(command: Command): Command {
  const compressions = COMPRESSIONS.map((name) => name.toLowerCase());
  return withOutputFlags(command, "the GeoTIFF to write, or a .png for a picture")
    .addOption(new Option("--compress <name>", "the compression (default: deflate)").choices(compressions))
    .option("--cog", "write a cloud-optimised GeoTIFF, with overviews")
    .option("--ramp <name>", `a PNG's colours: ${RAMP_NAMES.join(", ")}, or a list such as ffffff,0044cc`, (text) =>
      text.includes(",") ? itemsOf(text) : text,
    )
    .option("--stretch <low,high>", "the values at the ends of a PNG's colours (default: automatic)", twoNumbers)
    .option("--bands <list>", "the band that a PNG shows, or its red, green and blue, counted from 1", (text) =>
      itemsOf(text).map(bandNumber),
    )
    .option("--max-size <pixels>", "shrink a PNG until neither side is longer", wholeNumber);
}

export const isPng = (path: string): boolean => extname(path).toLowerCase() === ".png";

function checkFlagsSuit(output: string, { compress, cog, ramp, stretch, bands, maxSize }: RasterOutputFlags): void {
  const [other, foreign] = isPng(output)
    ? ["GeoTIFF", { compress, cog }]
    : ["PNG", { ramp, stretch, bands, "max-size": maxSize }];
  for (const [flag, value] of Object.entries(foreign)) {
    if (value !== undefined) wrongCall(`--${flag} is for a ${other}, which ${output} is not`);
  }
}

/** Gives the output's path. `writeRaster` calls it too; call it first where opening the inputs may take long. */
export function checkRasterOutput(flags: RasterOutputFlags): string {
  const output = flags.output ?? wrongCall("Name the raster to write, as in -o out.tif");
  if (!/^(\.(png|tiff?|gtiff?|geotiff?|btf|cog|tmp|part))?$/i.test(extname(output))) {
    wrongCall(`${output} should end in .tif or .png. For other formats, write a .tif and use gdal_translate on that`);
  }
  checkFlagsSuit(output, flags);
  checkOutput(flags);
  return output;
}

export async function writeRaster(node: RenderedOp, flags: RasterOutputFlags, options: RequestOptions): Promise<void> {
  const output = checkRasterOutput(flags);
  const { compress, cog, ramp, stretch, bands, maxSize } = flags;
  for (const band of bands ?? []) checkBand(band, node.numBands, "the raster");
  if (isPng(output)) await writePng(node, output, { ...options, ramp, stretch, bands, maxSize });
  else await writeGeoTiff(node, output, { ...options, compress, cog });
}
