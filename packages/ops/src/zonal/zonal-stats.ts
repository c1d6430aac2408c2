import {
  boundsOf,
  checkSameGrid,
  defineOperator,
  type NodeContext,
  type PropertyContext,
  param,
  RasterGraphError,
  type Rectangle,
} from "@rastergraph/core";
import { describeExtent, featuresParameter, indexShapes, placeOnImage, ShapeFinder } from "@rastergraph/geometry";
import { isFloat } from "@rastergraph/kernel";
import { JobInputs } from "../statistics/job-inputs.js";
import { measure } from "../statistics/measure.js";
import {
  checkSelection,
  rangesBySeries,
  SELECTION_PARAMETERS,
  toSelection,
} from "../statistics/selection-parameters.js";
import { toZonalStats, type ZonalStats } from "./zonal-stats-result.js";
import { type Zoning, zonalTask } from "./zonal-task.js";
import { alignZoneImage } from "./zone-image.js";

export const ZONAL_STATS_PROPERTY = "ZonalStatsProperty";

const sources = {
  dataImage: { help: "The values to measure" },
  zoneImage: { help: "Integers that name each pixel's zone. Without any zones, all pixels are zone 0", optional: true },
  weightImage: { help: "How much each pixel counts: one band, on the grid of the data", optional: true },
} as const;

const parameters = {
  ...SELECTION_PARAMETERS,
  zoneTransform: param
    .transform("From data pixels to zone pixels, as [m00, m10, m01, m11, m02, m12]; by default from the georeferencing")
    .optional(),
  zones: featuresParameter("Polygons in place of a zone image. Zone n is feature n").optional(),
  coverage: param.choice("Which pixels a polygon takes", ["CENTER", "TOUCHED", "EXACT"]).default("CENTER"),
};

type Sources = typeof sources;
type Parameters = typeof parameters;

function validate({ sources, parameters }: NodeContext<Sources, Parameters>): string | undefined {
  const { dataImage, zoneImage, weightImage } = sources;
  const refuseSource = (problem: string): never => {
    throw new RasterGraphError("INVALID_SOURCE", `ZonalStats: ${problem}`);
  };
  if (zoneImage && isFloat(zoneImage.dataType))
    refuseSource(`"zoneImage" must hold integers; found ${zoneImage.dataType}`);
  if (weightImage && weightImage.numBands > 1)
    refuseSource(`"weightImage" must have one band; found ${weightImage.numBands}`);
  if (zoneImage && parameters.zones) return 'give "zoneImage" or "zones", not both';
  if (parameters.zoneTransform && !zoneImage) return '"zoneTransform" needs a "zoneImage"';
  if (parameters.coverage !== "CENTER" && !parameters.zones)
    return `the coverage ${parameters.coverage} needs polygon "zones"`;

  // A zone image may have any grid in the same system, because the transform to it can be derived.
  const zoneSystem = zoneImage?.layout.crs;
  const needsReprojection =
    !parameters.zoneTransform && zoneSystem && zoneSystem !== (dataImage.layout.crs ?? zoneSystem);
  const paired = {
    dataImage,
    weightImage,
    roi: parameters.roi?.getAsImage(),
    zoneImage: needsReprojection ? zoneImage : undefined,
  };
  checkSameGrid(
    "ZonalStats",
    Object.entries(paired).flatMap(([name, target]) => (target ? [{ name, target }] : [])),
  );
  return checkSelection(parameters, dataImage.layout);
}

interface Zones {
  readonly zoning: Zoning;
  readonly knownKeys: Iterable<number>;
  /** Where they can have pixels. */
  readonly bounds?: Rectangle;
  readonly isWanted?: (rect: Rectangle) => boolean;
  /** Says where they lie, for when none meets the image. */
  readonly extent?: string;
}

async function prepareZones(
  { sources: { dataImage, zoneImage }, parameters }: PropertyContext<Sources, Parameters>,
  inputs: JobInputs,
): Promise<Zones> {
  if (zoneImage) {
    const aligned = alignZoneImage(zoneImage, dataImage.layout, parameters.zoneTransform);
    const zoning = { by: "image", input: inputs.add(aligned) } as const;
    return { zoning, knownKeys: [], bounds: boundsOf(aligned.layout), extent: describeExtent(zoneImage.layout) };
  }
  if (!parameters.zones) return { zoning: { by: "nothing" }, knownKeys: [0] };
  const { shapes, extent } = await placeOnImage(parameters.zones, dataImage.layout);
  const finder = new ShapeFinder(indexShapes(shapes));
  return {
    zoning: { by: "shapes", shapes: finder.shapes, rule: parameters.coverage },
    knownKeys: new Array(shapes.count).keys(),
    isWanted: (rect) => finder.isAnyNear(rect),
    extent,
  };
}

async function generate(context: PropertyContext<Sources, Parameters>): Promise<ZonalStats> {
  const { sources, parameters } = context;
  const { layout } = sources.dataImage;
  const inputs = new JobInputs(sources.dataImage, parameters.roi);
  const { zoning, knownKeys, bounds, isWanted, extent } = await prepareZones(context, inputs);
  const selection = {
    ...toSelection(parameters, layout),
    roi: inputs.roi,
    weightInput: sources.weightImage && inputs.add(sources.weightImage),
  };
  const statistics = [...new Set(parameters.stats)];
  const measurements = await measure(context, {
    task: zonalTask,
    grouping: zoning,
    selection,
    statistics,
    inputs: inputs.states,
    schedule: () => inputs.schedule([bounds], isWanted),
    knownKeys,
  });

  const meetsImage = isWanted ? isWanted(boundsOf(layout)) : parameters.roi || measurements.keys().length > 0;
  const warnings = meetsImage
    ? []
    : [`No zone meets the raster. The zones span ${extent}; the raster spans ${describeExtent(layout)}`];
  for (const warning of warnings) context.warn(warning);
  return toZonalStats(
    measurements,
    { bands: selection.bands, rangeLists: rangesBySeries(parameters), statistics },
    warnings,
  );
}

export const ZonalStatsDescriptor = Object.assign(
  defineOperator({
    name: "ZonalStats",
    description: "Statistics of an image, whole or by zones. The pixels pass through; the results are a property.",
    sources,
    parameters,
    alignsSources: true,
    validate,
    compose: ({ sources }) => sources.dataImage,
    properties: { [ZONAL_STATS_PROPERTY]: generate },
  }),
  { ZONAL_STATS_PROPERTY } as const,
);
