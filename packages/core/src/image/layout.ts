import { DATA_TYPES, type DataType, isFloat, toSample } from "@rastergraph/kernel";
import { RasterGraphError } from "../errors.js";
import { describeValue } from "../wording.js";
import { chainTransforms, fromGeoTransform, type GeoTransform, invertTransform, transformPoint } from "./affine.js";
import { contains, describeRectangle, type Rectangle } from "./rectangle.js";

/** All that is known about an image without computing a pixel. Its tile grid starts at (minX, minY). */
export interface Layout {
  readonly minX: number;
  readonly minY: number;
  readonly width: number;
  readonly height: number;
  readonly numBands: number;
  readonly dataType: DataType;
  readonly tileWidth: number;
  readonly tileHeight: number;
  /** The sample that stands for a missing pixel. NaN is always missing, declared or not. */
  readonly noData?: number;
  /** Pixels may be missing although no sample value says so. `Raster.isValid` tells which. */
  readonly hasMask?: boolean;
  readonly geoTransform?: GeoTransform;
  /** Such as `"EPSG:32632"`, or a PROJ string for a system without a code. */
  readonly crs?: string;
  /** The colour of each sample of a one-band image: red, green, blue and alpha, from 0 to 255. */
  readonly palette?: readonly (readonly [red: number, green: number, blue: number, alpha: number])[];
}

export type Bounds = Pick<Layout, "minX" | "minY" | "width" | "height">;

const MAX_SIDE = 2 ** 31 - 1;
const MAX_BANDS = 65535;

/** Wide, because tiles are copied row by row, and small enough for a few to fit the processor's cache. */
const DEFAULT_TILE = { width: 512, height: 256 };

export function boundsOf({ minX, minY, width, height }: Bounds): Rectangle {
  return { x: minX, y: minY, width, height };
}

export function toBounds({ x, y, width, height }: Rectangle): Bounds {
  return { minX: x, minY: y, width, height };
}

/** Whether tiles of this image can carry a mask. */
export function mayHaveMask(layout: Layout): boolean {
  return layout.hasMask === true || (layout.noData !== undefined && !Number.isNaN(layout.noData));
}

export function declaresNoData(layout: Layout): boolean {
  return layout.noData !== undefined || mayHaveMask(layout);
}

/** A no-data value as samples of the type hold it, or undefined when none can. */
export function noDataFor(type: DataType, value: number | undefined): number | undefined {
  if (value === undefined) return undefined;
  const sample = toSample(type, value);
  if (isFloat(type)) return Number.isFinite(sample) === Number.isFinite(value) ? sample : undefined;
  return sample === value ? sample : undefined;
}

/** Fills in defaults, checks every field, and drops those that are absent. `owner` starts the message. */
export function completeLayout(owner: string, draft: Partial<Layout>): Layout {
  const whole = (field: keyof Layout, fallback: number | undefined, min: number, max: number): number => {
    const value = draft[field] ?? fallback;
    if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value + 0;
    const problem = `${field} must be a whole number from ${min} to ${max}; found ${describeValue(value)}`;
    throw new RasterGraphError("INVALID_PARAMETER", `${owner}: ${problem}`);
  };
  const width = whole("width", undefined, 1, MAX_SIDE);
  const height = whole("height", undefined, 1, MAX_SIDE);
  const { dataType, hasMask, geoTransform, crs, palette } = draft;
  if (!dataType || !DATA_TYPES.includes(dataType)) {
    const problem = `dataType must be one of ${DATA_TYPES.join(", ")}; found ${describeValue(dataType)}`;
    throw new RasterGraphError("INVALID_PARAMETER", `${owner}: ${problem}`);
  }
  const noData = noDataFor(dataType, draft.noData);
  return {
    minX: whole("minX", 0, -MAX_SIDE - 1, MAX_SIDE),
    minY: whole("minY", 0, -MAX_SIDE - 1, MAX_SIDE),
    width,
    height,
    numBands: whole("numBands", 1, 1, MAX_BANDS),
    dataType,
    tileWidth: whole("tileWidth", Math.min(width, DEFAULT_TILE.width), 1, MAX_SIDE),
    tileHeight: whole("tileHeight", Math.min(height, DEFAULT_TILE.height), 1, MAX_SIDE),
    ...(noData !== undefined && { noData }),
    ...(hasMask && { hasMask }),
    ...(geoTransform && { geoTransform }),
    ...(crs && { crs }),
    ...(palette && { palette }),
  };
}

/** Files of one grid differ in the last digits of their transforms. This much, in pixels, is still the same grid. */
const GRID_TOLERANCE = 1e-3;

/** Whether equal image coordinates mean equal places. An image without georeferencing fits any grid. */
export function onSameGrid(a: Layout, b: Layout): boolean {
  if (a.crs && b.crs && a.crs !== b.crs) return false;
  if (!a.geoTransform || !b.geoTransform) return true;
  const aToB = chainTransforms(fromGeoTransform(a.geoTransform), invertTransform(fromGeoTransform(b.geoTransform)));
  return [a.minX, a.minX + a.width].every((x) =>
    [a.minY, a.minY + a.height].every((y) => {
      const moved = transformPoint(aToB, x, y);
      return Math.hypot(moved.x - x, moved.y - y) <= GRID_TOLERANCE;
    }),
  );
}

export function describeGrid({ geoTransform, crs }: Layout): string {
  return `${crs ?? "no coordinate system"} with ${geoTransform ? `[${geoTransform.join(", ")}]` : "no transform"}`;
}

/** One line, such as "95 x 90 int16, no-data -32768, EPSG:4326". */
export function describeLayout({ minX, minY, width, height, numBands, dataType, noData, crs }: Layout): string {
  const size = [width, height, ...(numBands > 1 ? [numBands] : [])].join(" x ");
  const origin = minX === 0 && minY === 0 ? "" : ` from (${minX}, ${minY})`;
  const details = [
    noData !== undefined && `no-data ${noData}`,
    crs && (crs.length > 24 ? `${crs.slice(0, 24)}…` : crs),
  ];
  return [`${size} ${dataType}${origin}`, ...details.filter((detail) => detail)].join(", ");
}

export function checkWithin(owner: string, rect: Rectangle, layout: Layout): void {
  if (contains(boundsOf(layout), rect)) return;
  const problem = `${describeRectangle(rect)} is not within the image, which is ${describeRectangle(boundsOf(layout))}`;
  throw new RasterGraphError("OUT_OF_BOUNDS", `${owner}: ${problem}`);
}
