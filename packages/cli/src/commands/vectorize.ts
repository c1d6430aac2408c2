import { regionPolygons, VectorizeDescriptor } from "@rastergraph/ops";
import { type Command, Option } from "commander";
import { type GeometryFlags, withGeometryFlags, writeGeometry } from "../output/geometry-output.js";
import { finiteNumber, finiteNumbers, wrongCall } from "../usage.js";

const FILTER_METHODS = {
  largest: VectorizeDescriptor.FILTER_MERGE_LARGEST,
  random: VectorizeDescriptor.FILTER_MERGE_RANDOM,
  delete: VectorizeDescriptor.FILTER_DELETE,
};

interface VectorizeFlags extends GeometryFlags {
  readonly nodata?: number[];
  readonly diagonal?: boolean;
  readonly minPixels?: number;
  readonly filter?: keyof typeof FILTER_METHODS;
}

export function addVectorizeCommand(program: Command): void {
  const filterHelp = "merge a small region into its largest neighbour or a random one, or delete it (default: largest)";
  const command = program
    .command("vectorize")
    .description("regions of equal value as GeoJSON polygons")
    .option("--nodata <list>", "values that get no polygon, beside the raster's no-data", finiteNumbers)
    .option("--diagonal", "connect pixels that meet at a corner too (8-connectivity)")
    .option("--min-pixels <n>", "filter out smaller regions", finiteNumber)
    .addOption(new Option("--filter <method>", filterHelp).choices(Object.keys(FILTER_METHODS)));
  withGeometryFlags(command).action((raster: string, flags: VectorizeFlags) => {
    const { nodata, diagonal, minPixels, filter } = flags;
    if (filter && minPixels === undefined) wrongCall("--filter needs --min-pixels");
    return writeGeometry(raster, flags, regionPolygons, (image, band, isReprojected) =>
      image.apply("Vectorize", {
        band,
        diagonal,
        outsideValues: nodata,
        filterThreshold: minPixels,
        filterMethod: filter && FILTER_METHODS[filter],
        removeCollinear: !isReprojected,
      }),
    );
  });
}
