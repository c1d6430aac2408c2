import {
  boundsOf,
  chainTransforms,
  create,
  defineOperator,
  describeGrid,
  fromGeoTransform,
  invertTransform,
  type Layout,
  onSameGrid,
  type Point,
  param,
  RasterGraphError,
  RESAMPLINGS,
  type RenderedOp,
  type Resampling,
  toBounds,
  toGeoTransform,
  transformRectangle,
  translation,
  union,
} from "@rastergraph/core";
import { roiParameter } from "@rastergraph/geometry";
import { pixelsUnder } from "./affine-image.js";
import { maskOver } from "./framed-mask.js";
import { type Layer, Layers } from "./layers.js";
import { differInSystem, extentIn, gridOf, type MapGrid, transformBetween } from "./map-grids.js";
import { backgroundParameter, isMap, masksGaps } from "./moving.js";
import { regrid } from "./reproject.js";

const TYPES = { MOSAIC_TYPE_OVERLAY: "MOSAIC_TYPE_OVERLAY", MOSAIC_TYPE_BLEND: "MOSAIC_TYPE_BLEND" } as const;
const NO_SHIFT: Point = { x: 0, y: 0 };

interface Placed {
  readonly image: RenderedOp;
  readonly weight: RenderedOp | undefined;
  /** To the image coordinates of the first georeferenced source. */
  readonly shift: Point;
}

function shiftedGeoTransform({ geoTransform }: MapGrid, { x, y }: Point): MapGrid["geoTransform"] {
  return toGeoTransform(chainTransforms(translation(x, y), fromGeoTransform(geoTransform)));
}

/** The whole pixels by which an image lies off a grid, or undefined if its pixels do not line up with the grid's. */
function shiftOnto(layout: Layout, grid: MapGrid | undefined): Point | undefined {
  const own = gridOf(layout);
  if (!own || !grid) return NO_SHIFT;
  if (differInSystem(own.crs, grid.crs)) return undefined;
  const [x, y] = transformBetween(own, grid)
    .slice(4)
    .map((term) => Math.round(term) + 0);
  return onSameGrid(layout, { ...layout, geoTransform: shiftedGeoTransform(grid, { x, y }) }) ? { x, y } : undefined;
}

function resampleOnto(image: RenderedOp, weight: RenderedOp | undefined, grid: MapGrid, method: Resampling): Placed {
  const { extent } = extentIn(gridOf(image.layout) as MapGrid, grid.crs);
  const bounds = pixelsUnder(transformRectangle(invertTransform(fromGeoTransform(grid.geoTransform)), extent));
  const part = { ...grid, ...toBounds(bounds) };
  return { image: regrid(image, part, method), weight: weight && regrid(weight, part, "NEAREST"), shift: NO_SHIFT };
}

function refuseOffGrid(index: number, layout: Layout, first: Layout): never {
  const problem = `sources[${index}] has ${describeGrid(layout)}, whose pixels do not line up with ${describeGrid(first)}`;
  const remedy = 'To resample it onto the first grid, give a "method" as Reproject takes';
  throw new RasterGraphError("GRID_MISMATCH", `Mosaic: ${problem}. ${remedy}`);
}

function sharedPalette(images: readonly RenderedOp[]): Layout["palette"] {
  const { palette } = images[0].layout;
  const colours = String(palette);
  return palette && images.every(({ layout }) => String(layout.palette) === colours) ? palette : undefined;
}

export const MosaicDescriptor = {
  ...TYPES,
  ...defineOperator({
    name: "Mosaic",
    description: "Joins images, placed by their georeferencing or else by their image coordinates.",
    alignsSources: true,
    sources: {
      sources: { help: "The images, topmost first, with equal types and bands", many: "list" },
      sourceAlpha: {
        help: "One-band weights for the sources, in their order. They go before sourceROI",
        many: "list",
        optional: true,
      },
    },
    parameters: {
      mosaicType: param
        .choice("The first source with a value, or the weighted mean of all", Object.values(TYPES))
        .default("MOSAIC_TYPE_OVERLAY"),
      sourceROI: param
        .list(roiParameter("The part to use of each source, in its own coordinates. It goes before sourceThreshold"), {
          minLength: 0,
        })
        .optional(),
      sourceThreshold: param
        .list(
          param.list(
            param.number(
              "By source and band: lesser samples are transparent. By default 1, but none for a source with georeferencing or no-data",
            ),
          ),
        )
        .optional(),
      backgroundValues: backgroundParameter,
      method: param
        .choice("How to resample sources that are off the first one's grid. Without it they are refused", RESAMPLINGS)
        .optional(),
    },
    validate: ({ sources: { sources, sourceAlpha }, parameters: { sourceROI = [] } }) => {
      const format = ({ numBands, dataType }: RenderedOp): string => `${numBands} band(s) of ${dataType}`;
      const odd = sources.findIndex((source) => format(source) !== format(sources[0]));
      if (odd >= 0)
        return `sources[${odd}] has ${format(sources[odd])}, but the first has ${format(sources[0])}. Make them alike with Format or BandSelect`;
      const wide = sourceAlpha.findIndex((alpha) => alpha.numBands > 1);
      if (wide >= 0) return `sourceAlpha[${wide}] must have one band; found ${sourceAlpha[wide].numBands}`;
      const weights = Math.max(sourceAlpha.length, sourceROI.length);
      return weights > sources.length
        ? `there are ${weights} alphas or ROIs for ${sources.length} source(s)`
        : undefined;
    },
    compose: ({ sources: { sources, sourceAlpha }, parameters, hints }): RenderedOp => {
      const { mosaicType, sourceROI, sourceThreshold, backgroundValues, method } = parameters;
      const first = (sources.find(({ layout }) => layout.geoTransform) ?? sources[0]).layout;
      const grid = gridOf({ ...first, crs: first.crs ?? sources.find(({ layout }) => layout.crs)?.layout.crs });
      const placed = sources.map((image, index): Placed => {
        const mask = sourceAlpha[index] ?? sourceROI?.[index]?.getAsImage();
        const weight = mask && maskOver(mask, image);
        const shift = shiftOnto(image.layout, grid);
        if (shift) return { image, weight, shift };
        return resampleOnto(image, weight, grid as MapGrid, method ?? refuseOffGrid(index, image.layout, first));
      });
      const all = placed
        .map(({ image, shift }) => ({ ...boundsOf(image.layout), x: image.minX + shift.x, y: image.minY + shift.y }))
        .reduce(union);
      // Sources with image coordinates in common keep them. Otherwise the result starts at (0, 0), as a file does.
      const staysPut = placed.every(
        ({ image, shift }, index) => image === sources[index] && shift.x === 0 && shift.y === 0,
      );
      const origin = staysPut ? NO_SHIFT : all;
      const weights: RenderedOp[] = [];
      const layers = placed.map(({ weight, shift }, index): Layer => {
        const thresholds =
          sourceThreshold?.[index] ?? sourceThreshold?.[0] ?? (isMap(sources[index].layout) ? undefined : [1]);
        const moved = { x: shift.x - origin.x, y: shift.y - origin.y };
        return weight ? { shift: moved, weight: weights.push(weight) - 1 } : { shift: moved, thresholds };
      });
      const images = placed.map(({ image }) => image);
      const blends = mosaicType === "MOSAIC_TYPE_BLEND";
      const background = backgroundValues ?? (sources.some(({ layout }) => isMap(layout)) ? undefined : [0]);
      const layouts = images.map(({ layout }) => layout);
      const layout = {
        ...toBounds({ ...all, x: all.x - origin.x, y: all.y - origin.y }),
        tileWidth: undefined,
        tileHeight: undefined,
        geoTransform: grid && shiftedGeoTransform(grid, origin),
        crs: grid?.crs ?? first.crs,
        palette: blends ? undefined : sharedPalette(images),
        hasMask: background ? false : masksGaps(layouts, hints),
      };
      return create(Layers, { sources: images, weights, stack: { layers, blends, background }, layout }, hints);
    },
    inherit: { ROI: null },
  }),
};
