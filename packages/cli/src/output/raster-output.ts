import { existsSync } from "node:fs";
import { extname } from "node:path";
import type { RenderedOp, RequestOptions } from "@rastergraph/core";
import { COMPRESSIONS, type Compression, writeGeoTiff } from "@rastergraph/io";
import { type Command, Option } from "commander";
import { wrongCall } from "../usage.js";
import { checkOutput, type OutputFlags, withOutputFlags } from "./destination.js";
import { warn } from "./text.js";

export interface RasterOutputFlags extends OutputFlags {
  readonly compress?: Lowercase<Compression>;
  readonly cog?: boolean;
}

export function withRasterOutputFlags(command: Command): Command {
  const compressions = COMPRESSIONS.map((name) => name.toLowerCase());
  return withOutputFlags(command, "the GeoTIFF to write")
    .addOption(new Option("--compress <name>", "the compression (default: deflate)").choices(compressions))
    .option("--cog", "write a cloud-optimised GeoTIFF, with overviews");
}

/** Gives the output's path. `writeRaster` calls it too; call it first where opening the inputs may take long. */
export function checkRasterOutput(flags: RasterOutputFlags): string {
  const output = flags.output ?? wrongCall("Name the raster to write, as in -o out.tif");
  if (!/^(\.(tiff?|gtiff?|geotiff?|btf|cog|tmp|part))?$/i.test(extname(output))) {
    wrongCall(
      `${output} would be a GeoTIFF, so its name should end in .tif. For other formats, use gdal_translate on that`,
    );
  }
  checkOutput(flags);
  return output;
}

/** GDAL prefers these to what the file itself says. They are the user's, so they stay. */
function warnOfSidecars(output: string): void {
  for (const sidecar of [".aux.xml", ".ovr", ".msk"].map((suffix) => output + suffix).filter(existsSync)) {
    warn(`${sidecar} describes an earlier file, and other programs will still use it. Delete it if it is out of date`);
  }
}

export async function writeRaster(node: RenderedOp, flags: RasterOutputFlags, options: RequestOptions): Promise<void> {
  const output = checkRasterOutput(flags);
  await writeGeoTiff(node, output, { ...options, compress: flags.compress, cog: flags.cog });
  warnOfSidecars(output);
}
