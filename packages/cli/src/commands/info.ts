import { create, type Layout, type RenderedOp, type RequestOptions } from "@rastergraph/core";
import { describeExtent } from "@rastergraph/geometry";
import { openRaster } from "@rastergraph/io";
import { ZONAL_STATS_PROPERTY } from "@rastergraph/ops";
import type { Command } from "commander";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import { writeText } from "../output/destination.js";
import { alignedLines } from "../output/tables.js";
import { printable, toJsonLine } from "../output/text.js";

interface InfoFlags extends ComputeFlags {
  readonly stats?: boolean;
  readonly json?: boolean;
  readonly raw?: boolean;
}

const STATISTICS = ["COUNT", "MIN", "MAX", "SUM", "MEAN"] as const;
const COLUMNS = STATISTICS.map((name) => name.toLowerCase());

/** A row for each band. */
async function measureBands(dataImage: RenderedOp, options: RequestOptions): Promise<number[][]> {
  const bands = Array.from({ length: dataImage.numBands }, (_, band) => band);
  const stats = await create("ZonalStats", { dataImage, bands, stats: STATISTICS }).getProperty(
    ZONAL_STATS_PROPERTY,
    options,
  );
  return bands.map((band) =>
    stats
      .band(band)
      .results()
      .map(({ value }) => value),
  );
}

function* describe(layout: Layout, bands: number[][] | undefined): Generator<string> {
  const { width, height, numBands, dataType, tileWidth, tileHeight, noData, hasMask, geoTransform, crs } = layout;
  const facts = {
    Size: `${width} x ${height}, ${numBands} band${numBands === 1 ? "" : "s"} of ${dataType}`,
    Tiles: `${tileWidth} x ${tileHeight}`,
    "No-data": [noData, hasMask ? "masked" : undefined].filter((fact) => fact !== undefined).join(", ") || "none",
    CRS: crs ?? "none",
    Transform: geoTransform?.join(", ") ?? "none",
    ...(geoTransform && { Extent: describeExtent(layout) }),
  };
  for (const [label, fact] of Object.entries(facts)) yield `${label.padEnd(11)}${printable(fact)}\n`;
  if (!bands) return;
  yield "\n";
  yield* alignedLines({ columns: ["band", ...COLUMNS], rows: bands.map((row, band) => [band + 1, ...row]) });
}

function toJson(layout: Layout, bands: number[][] | undefined): string {
  // JSON has no NaN or infinity, and null would say that there is no no-data value.
  const noData = layout.noData === undefined || Number.isFinite(layout.noData) ? layout.noData : String(layout.noData);
  const stats = bands?.map((row) => Object.fromEntries(row.map((value, column) => [COLUMNS[column], value])));
  return `${toJsonLine({ ...layout, noData, stats })}\n`;
}

export function addInfoCommand(program: Command): void {
  const command = program
    .command("info")
    .description("show a raster's size, type and georeferencing")
    .argument("<file>", "a raster's path or URL")
    .option("--stats", "also measure each band")
    .option("--json", "print JSON")
    .option("--raw", "use the stored values, without scale and offset");
  withComputeFlags(command).action((file: string, flags: InfoFlags) =>
    compute(flags, async (options) => {
      const image = await openRaster(file, { raw: flags.raw });
      const bands = flags.stats ? await measureBands(image, options) : undefined;
      await writeText({}, flags.json ? [toJson(image.layout, bands)] : describe(image.layout, bands));
    }),
  );
}
