import {
  boundsOf,
  contains,
  create,
  defineOperator,
  ENCLOSE,
  type Envelope,
  GeometricOpImage,
  type GeometricSetup,
  isReduction,
  LOCATE_ROW,
  mayReducePiecemeal,
  type Point,
  type PointMap,
  param,
  RESAMPLINGS,
  type Rectangle,
  type RenderedOp,
  type RenderingHints,
  type Resampling,
  reducePiecemeal,
  StoredImage,
  type Stretches,
  transformRectangle,
  trusted,
} from "@rastergraph/core";
import { normalizeCrs } from "@rastergraph/geometry";
import { AffineImage, pixelsUnder } from "./affine-image.js";
import { CoarseGrid } from "./coarse-grid.js";
import {
  differInSystem,
  gridOf,
  type MapGrid,
  meetRoundTheGlobe,
  projectPixels,
  proposeGrid,
  transformBetween,
} from "./map-grids.js";
import { masksGaps, movedLayout, RESAMPLING_COST, roiFollows } from "./moving.js";

/** In pixels: far more than rounding moves a position or the edge of a footprint. */
const ROUNDING = 1e-3;

class ProjectedImage extends GeometricOpImage {
  readonly #backward: PointMap;
  readonly #forward: PointMap;
  readonly #grid: CoarseGrid;

  constructor(setup: GeometricSetup, from: MapGrid, to: MapGrid, interpolation: Resampling) {
    super(setup, { interpolation });
    this.#backward = projectPixels(to, from);
    this.#forward = projectPixels(from, to);
    this.#grid = new CoarseGrid(this.#backward);
  }

  override mapDestPoint({ x, y }: Point): Point | undefined {
    return this.#backward(x, y);
  }

  override mapSourcePoint({ x, y }: Point): Point | undefined {
    return this.#forward(x, y);
  }

  override [ENCLOSE](rect: Rectangle, sourceBounds: Rectangle, envelope: Envelope): void {
    const { x, y, width, height } = sourceBounds;
    const reduces = isReduction(this.interpolation);
    this.#grid.eachPatch(rect, ({ part, positions, halfSides }) => {
      if (reduces && !halfSides) return super[ENCLOSE](part, sourceBounds, envelope);
      // A footprint is measured from the corner of its source pixel, and a position from the centre.
      const [shift, across, down] = reduces && halfSides ? [0.5, ...halfSides] : [0, 0, 0];
      const [left, right] = [positions.left + shift - across - ROUNDING, positions.right + shift + across + ROUNDING];
      const [top, bottom] = [positions.top + shift - down - ROUNDING, positions.bottom + shift + down + ROUNDING];
      if (right < x - 1 || left > x + width || bottom < y - 1 || top > y + height) return;
      envelope.add(left, top);
      envelope.add(right, bottom);
    });
  }

  override [LOCATE_ROW](x: number, y: number, width: number, stretches: Stretches): void {
    this.#grid.locateRow(x, y, width, stretches);
  }
}

function regridImage(setup: GeometricSetup, to: MapGrid, interpolation: Resampling): GeometricOpImage {
  const from = gridOf(setup.inputs[0].layout) as MapGrid;
  if (differInSystem(from.crs, to.crs) || meetRoundTheGlobe(from, to))
    return new ProjectedImage(setup, from, to, interpolation);
  return new AffineImage(setup, transformBetween(from, to), { interpolation });
}

function leavesGaps(from: MapGrid, to: MapGrid): boolean {
  if (differInSystem(from.crs, to.crs)) return true;
  return !contains(boundsOf(from), pixelsUnder(transformRectangle(transformBetween(to, from), boundsOf(to))));
}

/** Reproject, once its grid is known. It has no `like`, which would draw that node's graph into every job. */
export const Regrid = defineOperator({
  name: "Regrid",
  description: "An image on another georeferenced grid.",
  hidden: true,
  cost: RESAMPLING_COST,
  sources: { source0: { help: "A georeferenced image" } },
  parameters: {
    grid: trusted<MapGrid>(),
    method: trusted<Resampling>(),
  },
  layout: ({
    sources: {
      source0: { layout },
    },
    parameters: { grid, method },
    hints,
  }) => {
    const hasMask = leavesGaps(gridOf(layout) as MapGrid, grid) ? masksGaps([layout], hints) : undefined;
    return { ...movedLayout(layout, method), ...grid, hasMask };
  },
  prepare: reducePiecemeal,
  preparesFromSources: ({ sources, parameters }) => mayReducePiecemeal(sources.source0, parameters.method),
  image: (setup) =>
    setup.prepared
      ? new StoredImage(setup, setup.prepared)
      : regridImage(setup, setup.parameters.grid, setup.parameters.method),
});

export function regrid(source: RenderedOp, grid: MapGrid, method: Resampling, hints?: RenderingHints): RenderedOp {
  const from = gridOf(source.layout) as MapGrid;
  const isProjected = differInSystem(from.crs, grid.crs);
  // An unknown system is refused now, and not at the first tile.
  if (isProjected) projectPixels(from, grid);
  return create(Regrid, { source0: source, grid: { ...grid, crs: grid.crs ?? from.crs }, method }, hints);
}

export const ReprojectDescriptor = defineOperator({
  name: "Reproject",
  description: "Resamples onto the grid of another image, or to a coordinate system and resolution.",
  alignsSources: true,
  sources: {
    source0: { help: "A georeferenced image" },
    like: { help: "The image whose grid and bounds the result takes. Its pixels are not read", optional: true },
  },
  parameters: {
    crs: param
      .string("The result's system, such as EPSG:3857, a PROJ string or WKT. By default the source's")
      .optional(),
    resolution: param
      .list(param.number("The size of a pixel in the result's map units: one number, or width and height"), {
        maxLength: 2,
      })
      .optional(),
    method: param
      .choice("How values are found. AVERAGE and MODE take all that lies under a pixel", RESAMPLINGS)
      .default("NEAREST"),
  },
  validate: ({ sources: { source0, like }, parameters: { crs, resolution } }) => {
    if (!source0.layout.geoTransform)
      return "the source has no geoTransform, so it has no place on a map. Use Scale or Affine";
    if (like && (crs !== undefined || resolution))
      return '"like" sets the system and resolution, so give neither with it';
    if (like) return like.layout.geoTransform ? undefined : '"like" has no geoTransform, so it has no grid to take';
    if (crs === undefined && !resolution) return 'it needs "like", "crs" or "resolution"';
    if (crs !== undefined && !source0.layout.crs)
      return `the source has no coordinate system to convert to ${crs} from`;
    if (resolution?.every((size) => size > 0 && Number.isFinite(size)) !== false) return undefined;
    return `"resolution" must be above 0 and finite; found ${resolution.join(", ")}`;
  },
  compose: ({ sources: { source0, like }, parameters: { crs, resolution, method }, hints }) => {
    const from = gridOf(source0.layout) as MapGrid;
    const grid = like
      ? (gridOf(like.layout) as MapGrid)
      : proposeGrid(from, crs === undefined ? from.crs : normalizeCrs(crs), resolution);
    return regrid(source0, grid, method, hints);
  },
  inherit: roiFollows({ method: "NEAREST" }),
});
