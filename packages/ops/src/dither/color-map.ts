// What both kinds of dithering share: their colours, the result's type and palette, and what becomes of gaps.
import {
  expandedLayout,
  type Layout,
  mayHaveMask,
  noDataFor,
  type Palette,
  param,
  type RangeLike,
  type RenderingHints,
} from "@rastergraph/core";
import { roiParameter } from "@rastergraph/geometry";
import { type DataType, isFloat, toSample } from "@rastergraph/kernel";
import { ColorCube, type CubeData, fullRangeOf } from "./color-cube.js";

/** Any list of colours: for each band, the sample of each entry from `offset` on. */
export interface ColorTable {
  readonly dataType: DataType;
  readonly offset: number;
  readonly data: readonly ArrayLike<number>[];
}

export type ColorMap = CubeData | ColorTable;

export const isCube = (map: ColorMap): map is CubeData => "dimensions" in map;

export const tableOf = (map: ColorMap): ColorTable => (isCube(map) ? new ColorCube(map) : map);

const numEntriesOf = (map: ColorMap): number => (isCube(map) ? new ColorCube(map).numEntries : map.data[0].length);

const numBandsOf = (map: ColorMap): number => (isCube(map) ? map.dimensions : map.data).length;

export const DITHER_SOURCE = {
  source0: { help: "Integer samples span their type's range, and floats 0 to 1. A palette is read as colours" },
} as const;

export const GAP_PARAMETERS = {
  roi: roiParameter("Pixels outside it become destNoData").optional(),
  nodata: param.range("A pixel with a sample in this range becomes destNoData").optional(),
  destNoData: param
    .number("The result's no-data value. If it is an index of the map, the pixels left out take that colour instead")
    .default(0),
};

export interface DitherParameters {
  readonly colorMap: ColorMap;
  readonly nodata: RangeLike | undefined;
  readonly destNoData: number;
}

interface DitherContext {
  readonly sources: { readonly source0: { readonly layout: Layout } };
  readonly parameters: DitherParameters & { readonly roi: unknown };
  readonly hints: RenderingHints;
}

/** The source as it is read. */
export function coloursOf(source: Layout, hints: RenderingHints): Layout {
  return { ...source, ...expandedLayout(source, hints) };
}

/** What the pixels that `roi` and `nodata` leave out become: an index, or NaN for no-data. */
export function valueLeftOut({ colorMap, destNoData }: DitherParameters): number {
  const entry = destNoData - colorMap.offset;
  return Number.isInteger(entry) && entry >= 0 && entry < numEntriesOf(colorMap) ? destNoData : Number.NaN;
}

function marksGaps({ sources: { source0 }, parameters }: DitherContext): boolean {
  const { roi, nodata } = parameters;
  const hasGaps = roi || nodata || mayHaveMask(source0.layout) || isFloat(source0.layout.dataType);
  return Boolean(hasGaps) && Number.isNaN(valueLeftOut(parameters));
}

function resultTypeOf(context: DitherContext): DataType {
  const { sources, parameters, hints } = context;
  const { colorMap } = parameters;
  const isBilevel = numBandsOf(colorMap) === 1 && numEntriesOf(colorMap) === 2 && colorMap.offset === 0;
  return (
    hints.dataType ?? (isBilevel && !marksGaps(context) ? "bit" : coloursOf(sources.source0.layout, hints).dataType)
  );
}

export function checkColorMap(context: DitherContext): string | undefined {
  const { colorMap, destNoData } = context.parameters;
  const { numBands, dataType } = coloursOf(context.sources.source0.layout, context.hints);
  if (numBandsOf(colorMap) !== numBands) {
    return `"colorMap" has ${numBandsOf(colorMap)} band(s), but the source has ${numBands}`;
  }
  if (isCube(colorMap) && colorMap.dataType !== dataType) {
    const remedy = `Make a ColorCube for ${dataType}, or convert the source with Rescale and Format`;
    return `"colorMap" is for ${colorMap.dataType}, but the source is ${dataType}. ${remedy}`;
  }
  const type = resultTypeOf(context);
  const last = colorMap.offset + numEntriesOf(colorMap) - 1;
  if (toSample(type, last) !== last) return `no ${type} sample can be the index ${last}. Give a wider dataType hint`;
  const fits = Number.isNaN(destNoData) || noDataFor(type, destNoData) !== undefined;
  return fits ? undefined : `no ${type} sample can be the "destNoData" ${destNoData}`;
}

const LONGEST_PALETTE = 2 ** 16;

/** By the number of bands, those that give red, green, blue and alpha. */
const CHANNELS: Readonly<Record<number, readonly number[]>> = {
  1: [0, 0, 0],
  2: [0, 0, 0, 1],
  3: [0, 1, 2],
  4: [0, 1, 2, 3],
};

function paletteOf(map: ColorMap, sourceType: DataType): Palette | undefined {
  const channels = CHANNELS[numBandsOf(map)];
  const length = map.offset + numEntriesOf(map);
  if (!channels || length > LONGEST_PALETTE) return undefined;
  const { offset, data } = tableOf(map);
  const [black, white] = fullRangeOf(sourceType);
  return Array.from({ length }, (_, index) => {
    const byteOf = (band: number): number =>
      toSample("uint8", (255 * (data[band][index - offset] - black)) / (white - black));
    const [red, green, blue, alpha = 255] = index < offset ? [0, 0, 0] : channels.map(byteOf);
    return [red, green, blue, alpha];
  });
}

export function ditheredLayout(context: DitherContext): Partial<Layout> {
  const { sources, parameters, hints } = context;
  const dataType = resultTypeOf(context);
  const noData = marksGaps(context) ? parameters.destNoData : undefined;
  const palette = paletteOf(parameters.colorMap, coloursOf(sources.source0.layout, hints).dataType);
  return { numBands: 1, dataType, noData, palette };
}
