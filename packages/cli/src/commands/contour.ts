import { contourBands, contourLines } from "@rastergraph/ops";
import { type Command, Option } from "commander";
import { type GeometryFlags, withGeometryFlags, writeGeometry } from "../output/geometry-output.js";
import { finiteNumber, finiteNumbers, wrongCall } from "../usage.js";

interface ContourFlags extends GeometryFlags {
  readonly interval?: number;
  readonly levels?: number[];
  readonly nodata?: number[];
  readonly filled?: boolean;
  readonly smooth?: boolean;
}

export function addContourCommand(program: Command): void {
  const command = program
    .command("contour")
    .description("contour lines, or filled bands, as GeoJSON")
    .addOption(
      new Option("--interval <n>", "draw at every multiple of this").argParser(finiteNumber).conflicts("levels"),
    )
    .option("--levels <list>", "draw at these values, such as 100,250,500", finiteNumbers)
    .option("--nodata <list>", "values that mark missing pixels, beside the raster's own", finiteNumbers)
    .option("--filled", "write the bands between the levels as polygons, with a min and a max")
    .addOption(new Option("--smooth", "round the lines with curves").conflicts("filled"));
  withGeometryFlags(command).action((raster: string, flags: ContourFlags) => {
    const { interval, levels, nodata, filled, smooth } = flags;
    if (interval === undefined && !levels) wrongCall("contour needs --interval N or --levels A,B");
    return writeGeometry(raster, flags, filled ? contourBands : contourLines, (image, band, isReprojected) =>
      image.apply("Contour", { band, interval, levels, nodata, smooth, simplify: !isReprojected }),
    );
  });
}
