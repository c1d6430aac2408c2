import { create, offerNames, RasterGraphError, type RenderedOp, type RequestOptions } from "@rastergraph/core";
import { type FeatureCollection, PathStore } from "@rastergraph/geometry";
import { isRasterFile, openRaster } from "@rastergraph/io";
import { ZONAL_STATS_PROPERTY, type ZonalStats } from "@rastergraph/ops";
import { type Command, Option } from "commander";
import { type AlignFlags, alignWith, withAlignFlag } from "../align.js";
import { type ComputeFlags, compute, startWorkersWhileReading, withComputeFlags } from "../computing.js";
import { type FeatureFlags, openFeatures, withFeatureFlags } from "../features.js";
import { checkOutput, type OutputFlags, withOutputFlags, writeText } from "../output/destination.js";
import { warn } from "../output/text.js";
import { chooseFormat, type StatisticsFlags, withStatisticsFlags } from "../statistics.js";
import { checkBand, wrongCall } from "../usage.js";
import { ZONAL_FORMATS, type ZonalFormat, zonalReport } from "./zonal-report.js";

interface ZonalFlags extends AlignFlags, ComputeFlags, FeatureFlags, OutputFlags, StatisticsFlags<ZonalFormat> {
  readonly coverage?: "center" | "touched" | "exact";
  readonly weights?: string;
  readonly id?: string;
}

function checkIdField(id: string, { features }: FeatureCollection): void {
  const fields = new Set(features.flatMap((feature) => Object.keys(feature?.properties ?? {})));
  if (features.some((feature) => feature?.id !== undefined)) fields.add("id");
  if (!fields.has(id)) wrongCall(`--id: the zones have no field "${id}". ${offerNames(id, [...fields])}`);
}

function warnOfMissedZones(stats: ZonalStats, { coverage = "center" }: ZonalFlags): void {
  const missed = stats.getZones().filter((zone) => !stats.zone(zone).results()[0]?.numOffered).length;
  if (missed === 0 || coverage !== "center") return;
  warn(`${missed} zone(s) hold no pixel centre. If they are small, and not off the raster, try --coverage exact`);
}

async function openZones(
  path: string | undefined,
  flags: FeatureFlags,
  paths: PathStore,
): Promise<{ zoneImage?: RenderedOp; zones?: FeatureCollection }> {
  if (path === undefined) return {};
  return (await isRasterFile(path))
    ? { zoneImage: await openRaster(path, { raw: true }) }
    : { zones: await openFeatures(path, flags, paths) };
}

async function zonal(
  rasterPath: string,
  zonesPath: string | undefined,
  flags: ZonalFlags,
  options: RequestOptions,
): Promise<void> {
  const { id, band = 0, raw, stats: statistics } = flags;
  const format = chooseFormat(flags, ZONAL_FORMATS);
  checkOutput(flags);
  const dataImage = await openRaster(rasterPath, { raw });
  checkBand(band, dataImage.numBands, rasterPath);
  startWorkersWhileReading(zonesPath, dataImage);
  const paths = new PathStore();
  const { zones, zoneImage } = await openZones(zonesPath, flags, paths);
  const polygonFlags = {
    "--id": id,
    "--layer": flags.layer,
    "--coverage": flags.coverage?.replace("center", ""),
    "--format geojson": format === "geojson",
  };
  for (const [flag, isGiven] of Object.entries(polygonFlags))
    if (isGiven && !zones) wrongCall(`${flag} needs zones from a vector file`);
  if (zones && id !== undefined) checkIdField(id, zones);

  if (flags.align && flags.weights === undefined && !zoneImage)
    wrongCall("--align needs --weights, or zones from a raster");
  const weightImage = flags.weights === undefined ? undefined : await openRaster(flags.weights, { raw });
  const like = { name: rasterPath, image: dataImage };
  // Zones are classes, and in the raster's own system ZonalStats lays them over it by itself.
  const isForeign =
    zoneImage && dataImage.layout.crs && (zoneImage.layout.crs ?? dataImage.layout.crs) !== dataImage.layout.crs;
  const nearest = { align: flags.align && "nearest" };
  const coverage = flags.coverage?.toUpperCase() as Uppercase<NonNullable<typeof flags.coverage>> | undefined;
  const node = create("ZonalStats", {
    dataImage,
    zoneImage: isForeign ? alignWith(like, { name: "the zones", image: zoneImage }, nearest) : zoneImage,
    zones,
    weightImage: weightImage && alignWith(like, { name: "the weights", image: weightImage }, flags),
    coverage,
    bands: [band],
    stats: statistics,
  });
  // The node has its own copy, and only GeoJSON repeats the geometry.
  if (format !== "geojson") paths.discard();
  // The library warns of zones that all miss the raster. Here that fails the job, since the table would be empty.
  node.on("warning", () => undefined);
  const stats = await node.getProperty(ZONAL_STATS_PROPERTY, options);
  if (stats.warnings.length > 0) throw new RasterGraphError("NO_OVERLAP", stats.warnings.join("\n"));
  await writeText(flags, zonalReport(format, { stats, statistics, zones, idField: id }));
  if (zones) warnOfMissedZones(stats, flags);
}

export function addZonalCommand(program: Command): void {
  const command = program
    .command("zonal")
    .description("statistics of a raster within zones")
    .argument("<raster>", "the values")
    .argument("[zones]", "a vector file, or a raster of integers; without it, the whole raster is one zone")
    .addOption(
      new Option("--coverage <rule>", "which pixels a polygon takes (default: center)").choices([
        "center",
        "touched",
        "exact",
      ]),
    )
    .option("--weights <raster>", "weigh each pixel by this raster")
    .option("--id <field>", "name each zone by this attribute");
  withAlignFlag(command, "resample the weights onto the raster's grid, and a raster of zones by nearest");
  withStatisticsFlags(command, ZONAL_FORMATS);
  withComputeFlags(withOutputFlags(withFeatureFlags(command))).action(
    (raster: string, zones: string | undefined, flags: ZonalFlags) =>
      compute(flags, (options) => zonal(raster, zones, flags, options)),
  );
}
