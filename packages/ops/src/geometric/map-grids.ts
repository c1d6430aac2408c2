// Relates the pixels of two georeferenced grids, and proposes a grid for an image in another coordinate system.
import {
  type AffineTransform,
  type Bounds,
  boundsOf,
  chainTransforms,
  describeValue,
  Envelope,
  fromGeoTransform,
  type GeoTransform,
  intersect,
  invertTransform,
  type Layout,
  mapLattice,
  type Point,
  type PointMap,
  RasterGraphError,
  type Rectangle,
  rectangleBetween,
  transformPoint,
  transformRectangle,
} from "@rastergraph/core";
import { definesDegrees, definitionNow, normalizeCrs, type Projector, projectionNow } from "@rastergraph/geometry";

export interface MapGrid extends Bounds {
  readonly geoTransform: GeoTransform;
  readonly crs?: string;
}

export function gridOf({ minX, minY, width, height, geoTransform, crs }: Layout): MapGrid | undefined {
  return geoTransform && { minX, minY, width, height, geoTransform, crs };
}

/** A grid without a system is taken to be in the other's. */
export function differInSystem(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && normalizeCrs(a) !== normalizeCrs(b);
}

/** Differences this small come from the digits that files give their transforms with. */
function tidy(value: number, tolerance: number): number {
  return Math.abs(value - Math.round(value)) < tolerance ? Math.round(value) + 0 : value;
}

/** From the image coordinates of one grid to those of another in the same system. */
export function transformBetween(from: MapGrid, to: MapGrid): AffineTransform {
  const exact = chainTransforms(
    fromGeoTransform(from.geoTransform),
    invertTransform(fromGeoTransform(to.geoTransform)),
  );
  return exact.map((term, index) => tidy(term, index < 4 ? 1e-12 : 1e-6)) as readonly number[] as AffineTransform;
}

const isInDegrees = (crs: string | undefined): boolean => crs !== undefined && definesDegrees(definitionNow(crs));

function extentOf(grid: MapGrid): Rectangle {
  return transformRectangle(fromGeoTransform(grid.geoTransform), boundsOf(grid));
}

/** The longitude of the same meridian that is nearest to another. */
const longitudeNear = (longitude: number, other: number): number =>
  longitude - 360 * Math.round((longitude - other) / 360);

/** Whether a grid of the same system reaches a source's meridians under other longitudes, as -90 for 270. */
export function meetRoundTheGlobe(source: MapGrid, other: MapGrid): boolean {
  const [own, wanted] = [extentOf(source), extentOf(other)];
  const beyond = [
    rectangleBetween(wanted.x, wanted.y, own.x, wanted.y + wanted.height),
    rectangleBetween(own.x + own.width, wanted.y, wanted.x + wanted.width, wanted.y + wanted.height),
  ];
  const meets = beyond.some(
    (part, side) => (intersect(part, { ...own, x: own.x + (side ? 360 : -360) })?.width ?? 0) > 1e-6,
  );
  // The table of systems is consulted last, and only for what could be degrees.
  return meets && own.y > -180 && own.y + own.height < 180 && isInDegrees(source.crs);
}

const UNCHANGED: Projector = (x, y) => [x, y];

/** In map units. A point that comes back further off than this lies outside its projection's outline. */
const LONGEST_ROUND_TRIP = 1000;

/** From the pixels of one grid to those of another. Whole numbers are pixel centres. */
export function projectPixels(from: MapGrid, to: MapGrid): PointMap {
  const { forward, inverse } = differInSystem(from.crs, to.crs)
    ? projectionNow(from.crs as string, to.crs as string)
    : { forward: UNCHANGED, inverse: UNCHANGED };
  const toMap = fromGeoTransform(from.geoTransform);
  const toPixels = invertTransform(fromGeoTransform(to.geoTransform));
  const [leavesDegrees, reachesDegrees] = [isInDegrees(from.crs), isInDegrees(to.crs)];
  const extent = extentOf(to);
  return (column, row) => {
    const { x, y } = transformPoint(toMap, column + 0.5, row + 0.5);
    const [u, v] = forward(x, y);
    if (Number.isNaN(u)) return undefined;
    if (!leavesDegrees) {
      const [backX, backY] = inverse(u, v);
      if (!(Math.hypot(backX - x, backY - y) < LONGEST_ROUND_TRIP)) return undefined;
    }
    // A grid may run from 0 to 360, or across the antimeridian.
    const pixel = transformPoint(toPixels, reachesDegrees ? longitudeNear(u, extent.x + extent.width / 2) : u, v);
    return { x: pixel.x - 0.5, y: pixel.y - 0.5 };
  };
}

/** As in GDAL. Where part of the image has no place in the system, a finer lattice finds the rim. */
const STEPS = { usual: 20, fine: 100 };

/** Where an image lies in a system: its extent, and how far apart its first and last corners come to be. */
export function extentIn(source: MapGrid, crs: string | undefined): { extent: Rectangle; diagonal: number } {
  const projection = differInSystem(source.crs, crs) ? projectionNow(source.crs as string, crs as string) : undefined;
  const toMap = fromGeoTransform(source.geoTransform);
  const project: PointMap = (column, row) => {
    const point = transformPoint(toMap, column, row);
    const [x, y] = (projection?.forward ?? UNCHANGED)(point.x, point.y);
    return Number.isNaN(x) ? undefined : { x, y };
  };
  let points = mapLattice(project, boundsOf(source), STEPS.usual).flat();
  if (points.includes(undefined)) points = mapLattice(project, boundsOf(source), STEPS.fine).flat();
  let poles: Point[] = [];
  if (projection && isInDegrees(crs)) {
    const toPixels = invertTransform(toMap);
    const holdsPole = (latitude: number): boolean => {
      const { x, y } = transformPoint(toPixels, ...projection.inverse(0, latitude));
      return (
        x >= source.minX && x <= source.minX + source.width && y >= source.minY && y <= source.minY + source.height
      );
    };
    poles = [-90, 90].filter(holdsPole).flatMap((y) => [
      { x: -180, y },
      { x: 180, y },
    ]);
    const middle = points[(points.length - 1) / 2]?.x ?? 0;
    if (poles.length === 0) points = points.map((point) => point && { x: longitudeNear(point.x, middle), y: point.y });
  }
  const envelope = new Envelope();
  for (const point of [...points, ...poles]) if (point) envelope.add(point.x, point.y);
  const extent = rectangleBetween(envelope.left, envelope.top, envelope.right, envelope.bottom);
  if (!(extent.width > 0 && extent.height > 0)) {
    throw new RasterGraphError(
      "NO_OVERLAP",
      `No part of the image has a place in ${describeValue(crs)}. Check its own "crs"`,
    );
  }
  const [first, last] = [points[0], points.at(-1)];
  const hasCorners = first && last && first.x !== last.x && first.y !== last.y && poles.length === 0;
  const diagonal = hasCorners
    ? Math.hypot(last.x - first.x, last.y - first.y)
    : Math.hypot(extent.width, extent.height);
  return { extent, diagonal };
}

/** A north-up grid over an image, chosen as gdalwarp does: by default with as many pixels along the diagonal. */
export function proposeGrid(
  source: MapGrid,
  crs: string | undefined,
  resolution: readonly number[] | undefined,
): MapGrid {
  const { extent, diagonal } = extentIn(source, crs);
  const natural = diagonal / Math.hypot(source.width, source.height);
  const [across, down = across] = resolution ?? [natural];
  // gdalwarp fits a resolution to the extent of its default grid.
  const fitted = (length: number): number =>
    differInSystem(source.crs, crs) ? natural * Math.max(1, Math.round(length / natural)) : length;
  return {
    minX: 0,
    minY: 0,
    width: Math.max(1, Math.round(fitted(extent.width) / across)),
    height: Math.max(1, Math.round(fitted(extent.height) / down)),
    geoTransform: [extent.x, across, 0, extent.y + extent.height, 0, -down],
    crs,
  };
}
