import { openRaster } from "@rastergraph/io";
import type { Command } from "commander";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import {
  checkRasterOutput,
  type RasterOutputFlags,
  withRasterOutputFlags,
  writeRaster,
} from "../output/raster-output.js";
import { rawOption } from "../usage.js";

interface ConvertFlags extends ComputeFlags, RasterOutputFlags {
  readonly raw?: boolean;
}

export function addConvertCommand(program: Command): void {
  const command = program
    .command("convert")
    .description("write a raster as a GeoTIFF, or draw it as a PNG")
    .argument("<raster>", "a raster's path or URL")
    .addOption(rawOption());
  withComputeFlags(withRasterOutputFlags(command)).action((raster: string, flags: ConvertFlags) =>
    compute(flags, async (options) => {
      checkRasterOutput(flags);
      await writeRaster(await openRaster(raster, { raw: flags.raw }), flags, options);
    }),
  );
}
