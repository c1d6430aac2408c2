// What Slope, Aspect and Hillshade share. Each is one expression of the gradient.

import {
  accessValues,
  boundsOf,
  boxTaps,
  COMPUTE_AREA,
  contains,
  Formula,
  NeighbourhoodImage,
  NO_DATA_BEYOND,
  neighbourPlane,
  noDataTile,
  type OpImageSetup,
  type OppositeEdges,
  onIndices,
  type Padding,
  param,
  RasterGraphError,
  type Rectangle,
  type Request,
  readOppositeEdges,
  type Tile,
  tileOfPlanes,
} from "@rastergraph/core";
import { isGeographic } from "@rastergraph/geometry";
import { type Expression, px, type Scratch, type Value } from "@rastergraph/kernel";
import { checkBand, finite } from "../../parameters.js";
import { type AreaContext, roiShrinks, wrapsRound } from "../neighbourhood.js";
import {
  ALGORITHMS,
  type Gradient,
  type GradientRule,
  gradientOf,
  type Heights,
  withEdgesContinued,
  withGapsLevelled,
} from "./gradient.js";

export const TERRAIN_PARAMETERS = {
  band: param.integer("The band of heights, counted from 0", { min: 0 }).default(0),
  scale: finite(
    "Units of height in one unit of the map, such as 111120 for metres on a grid in degrees. " +
      "By default 1, but a geographic grid is measured in metres on the ellipsoid",
  ).optional(),
  algorithm: param.choice("HORN reads eight neighbours, and ZEVENBERGEN_THORNE four", ALGORITHMS).default("HORN"),
  computeEdges: param.boolean("Give a result at the edges and beside no-data too").default(false),
};

export const zFactorParameter = finite("Multiplies the heights, to convert or to exaggerate them").default(1);

export interface TerrainValues {
  readonly band: number;
  readonly scale: number | undefined;
  readonly computeEdges: boolean;
}

const ONE_PIXEL: Padding = { left: 1, right: 1, top: 1, bottom: 1 };
const NO_PADDING: Padding = { left: 0, right: 0, top: 0, bottom: 0 };
const WINDOW = boxTaps(ONE_PIXEL, 1);

function validate({ sources, parameters: { band, scale } }: AreaContext<TerrainValues>): string | undefined {
  return scale !== undefined && scale <= 0
    ? `"scale" must be above 0; found ${scale}`
    : checkBand(band, sources.source0.layout);
}

/** Looking up a coordinate system may have to wait for its table. */
async function findScale({
  sources,
  parameters: { scale },
}: AreaContext<TerrainValues>): Promise<GradientRule["scale"]> {
  const { crs, geoTransform } = sources.source0.layout;
  if (scale !== undefined || !crs || !geoTransform) return scale ?? 1;
  try {
    return (await isGeographic(crs)) ? "ELLIPSOID" : 1;
  } catch (cause) {
    const message = `It is not known whether ${crs} is in degrees. Give "scale": 1 if heights and map have the same unit`;
    throw new RasterGraphError("UNKNOWN_CRS", message, { cause });
  }
}

export interface Prepared extends OppositeEdges {
  readonly scale: GradientRule["scale"];
}

async function prepare(context: AreaContext<TerrainValues> & Request): Promise<Prepared> {
  const scale = await findScale(context);
  return {
    scale,
    ...(await readOppositeEdges(context.sources.source0, context.hints.borderExtender, ONE_PIXEL, context)),
  };
}

/** The members that the three descriptors have in common. */
export const TERRAIN_OPERATOR = {
  cost: 16,
  sources: { source0: { help: "The elevation model" } },
  validate,
  prepare,
  preparesFromSources: wrapsRound,
  inherit: roiShrinks(({ computeEdges }: TerrainValues) => (computeEdges ? NO_PADDING : ONE_PIXEL)),
} as const;

export class TerrainImage extends NeighbourhoodImage {
  readonly #band: number;
  readonly #inside: Formula;
  /** For rectangles that touch the edge of the image. */
  readonly #atEdge: Formula;

  constructor(
    setup: OpImageSetup<typeof TERRAIN_PARAMETERS, Prepared>,
    zFactor: number,
    express: (gradient: Gradient) => Value,
  ) {
    const { band, algorithm, computeEdges } = setup.parameters;
    const { borderExtender } = setup.hints;
    super(onIndices(setup), ONE_PIXEL, borderExtender ?? NO_DATA_BEYOND);
    const rule = { algorithm, zFactor, scale: setup.prepared?.scale ?? 1 };
    const formulaFor = (complete: (heights: Heights) => Heights): Formula =>
      new Formula((...cells) => {
        const heights = complete((dx, dy) => cells[3 * (dy + 1) + dx + 1]);
        // As in gdaldem, no-data counts in the cells that an algorithm does not read too.
        const window: Expression[] = computeEdges ? [heights(0, 0)] : cells;
        return px.whereValid(window, express(gradientOf(heights, this.layout, rule)));
      });
    this.#band = band;
    this.#inside = formulaFor((heights) => (computeEdges ? withGapsLevelled(heights) : heights));
    const continuesEdges = computeEdges && !borderExtender;
    this.#atEdge = continuesEdges
      ? formulaFor((heights) => withGapsLevelled(withEdgesContinued(heights, this.layout)))
      : this.#inside;
  }

  override [COMPUTE_AREA]([source]: readonly Tile[], rect: Rectangle, scratch: Scratch): Tile {
    if (source.allNoData) return noDataTile(scratch, rect, this.layout);
    const heights = accessValues(scratch, source, this.#band);
    const cells = WINDOW.map(({ dx, dy }) => neighbourPlane(heights, dx, dy));
    const formula = contains(boundsOf(this.layout), source) ? this.#inside : this.#atEdge;
    return tileOfPlanes([formula.apply(scratch, rect, this.layout.dataType, ...cells)]);
  }
}
