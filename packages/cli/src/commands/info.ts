import { alignedLines, create, printable, type RenderedOp, type RequestOptions, toJsonLine } from "@rastergraph/core";
import { describeExtent } from "@rastergraph/geometry";
import { type InspectedRaster, inspectRaster } from "@rastergraph/io";
import { ZONAL_STATS_PROPERTY } from "@rastergraph/ops";
import type { Command } from "commander";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import { writeText } from "../output/destination.js";
import { rawOption, wholeNumber } from "../usage.js";

interface InfoFlags extends ComputeFlags {
  readonly stats?: boolean;
  readonly json?: boolean;
  readonly raw?: boolean;
  readonly overview?: number;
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

const describeSize = ({ width, height }: { width: number; height: number }): string => `${width} x ${height}`;

function describeStorage({ formatName, file: { format } }: InspectedRaster): string {
  if (formatName !== "GeoTIFF") return formatName;
  const { codec, kind, bits, isTiled, tileWidth, tileHeight, height } = format;
  const rows = Math.min(height, tileHeight);
  const blocks = isTiled ? `tiles of ${tileWidth} x ${tileHeight}` : `strips of ${rows} row${rows === 1 ? "" : "s"}`;
  return `${formatName}, ${kind}${bits}, ${codec}, ${blocks}`;
}

function describeNoData({ node, file: { storedNoData, mask, alphaBand, noDataColour } }: InspectedRaster): string {
  const ways = [
    storedNoData !== undefined && `${storedNoData}${Object.is(storedNoData, node.layout.noData) ? "" : " as stored"}`,
    mask && "a mask",
    alphaBand !== undefined && `alpha in band ${alphaBand + 1}`,
    noDataColour && `the colour ${noDataColour.join(" ")}`,
  ];
  return ways.filter((way) => way).join(", ") || "none";
}

function describeScalings({ scalings, file }: InspectedRaster): string | undefined {
  const each = scalings?.map(({ scale, offset }) => `x ${scale} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`);
  return (
    each && `${(new Set(each).size === 1 ? each.slice(0, 1) : each).join(", ")} (${file.scalings ? "" : "not "}applied)`
  );
}

function* describe(raster: InspectedRaster, bands: number[][] | undefined): Generator<string> {
  const { layout } = raster.node;
  const { numBands, dataType, tileWidth, tileHeight, geoTransform, crs, palette } = layout;
  const facts = {
    Size: `${describeSize(layout)}, ${numBands} band${numBands === 1 ? "" : "s"} of ${dataType}`,
    Format: describeStorage(raster),
    Tiles: `${tileWidth} x ${tileHeight}`,
    "No-data": describeNoData(raster),
    Scaling: describeScalings(raster),
    Palette: palette && `${palette.length} colours`,
    CRS: crs ?? "none",
    Transform: geoTransform?.join(", ") ?? "none",
    Extent: geoTransform && describeExtent(layout),
    Overviews: raster.overviews.map(describeSize).join(", "),
    "Side files": raster.sideFiles.join(", "),
  };
  for (const [label, fact] of Object.entries(facts)) if (fact) yield `${label.padEnd(12)}${printable(fact)}\n`;
  if (!bands) return;
  yield "\n";
  yield* alignedLines({ columns: ["band", ...COLUMNS], rows: bands.map((row, band) => [band + 1, ...row]) });
}

function toJson(
  { node: { layout }, formatName, overviews, scalings, sideFiles }: InspectedRaster,
  bands: number[][] | undefined,
): string {
  // JSON has no NaN or infinity, and null would say that there is no no-data value.
  const noData = layout.noData === undefined || Number.isFinite(layout.noData) ? layout.noData : String(layout.noData);
  const stats = bands?.map((row) => Object.fromEntries(row.map((value, column) => [COLUMNS[column], value])));
  return `${toJsonLine({ ...layout, noData, format: formatName, overviews, scalings, sideFiles, stats })}\n`;
}

export function addInfoCommand(program: Command): void {
  const command = program
    .command("info")
    .description("show a raster's size, type and georeferencing")
    .argument("<file>", "a raster's path or URL")
    .option("--stats", "also measure each band")
    .option("--json", "print JSON")
    .addOption(rawOption())
    .option("--overview <level>", "show an overview, where 1 is the largest", wholeNumber);
  withComputeFlags(command).action((file: string, flags: InfoFlags) =>
    compute(flags, async (options) => {
      const raster = await inspectRaster(file, { raw: flags.raw, overview: flags.overview, signal: options.signal });
      const bands = flags.stats ? await measureBands(raster.node, options) : undefined;
      await writeText({}, flags.json ? [toJson(raster, bands)] : describe(raster, bands));
    }),
  );
}
