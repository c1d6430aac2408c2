// From the 3 x 3 heights round a pixel to how fast the ground rises there.
import { type AffineTransform, fromGeoTransform, invertTransform, type Layout } from "@rastergraph/core";
import { type Condition, type Expression, px, type Value } from "@rastergraph/kernel";
import { cosine } from "./trigonometry.js";

/** The height at an offset of -1, 0 or 1 from the pixel. */
export type Heights = (dx: number, dy: number) => Expression;

/** Height gained for each unit of distance over the ground. */
export interface Gradient {
  readonly east: Expression;
  readonly north: Expression;
}

export const ALGORITHMS = ["HORN", "ZEVENBERGEN_THORNE"] as const;

export interface GradientRule {
  readonly algorithm: (typeof ALGORITHMS)[number];
  readonly zFactor: number;
  /** Units of height in a unit of the map, or else degrees on the ellipsoid under heights in metres. */
  readonly scale: number | "ELLIPSOID";
}

/** Without georeferencing, pixels are unit squares and the first row is the northernmost. */
const NORTH_UP: AffineTransform = [1, 0, 0, -1, 0, 0];

/** The ellipsoids of other datums differ from WGS 84 by a hundredth of a percent. */
const EQUATORIAL_RADIUS = 6378137;
const SQUARED_ECCENTRICITY = 0.00669437999014;

export const RADIANS_IN_A_DEGREE = Math.PI / 180;

/** From the radii of curvature along the parallel and the meridian, at the latitude of the pixel's centre. */
function metresInADegree([, perColumn, , perRow, , origin]: AffineTransform): [east: Value, north: Value] {
  const along = (position: Expression, step: number): Expression => px.mul(px.add(position, 0.5), px.constant(step));
  const latitude = px.add(px.add(along(px.x, perColumn), along(px.y, perRow)), px.constant(origin));
  const cos = cosine(px.mul(latitude, RADIANS_IN_A_DEGREE));
  const flattening = px.add(1 - SQUARED_ECCENTRICITY, px.mul(px.mul(cos, cos), SQUARED_ECCENTRICITY));
  const normal = px.div(EQUATORIAL_RADIUS * RADIANS_IN_A_DEGREE, px.sqrt(flattening));
  return [px.mul(normal, cos), px.div(px.mul(normal, 1 - SQUARED_ECCENTRICITY), flattening)];
}

/** The rise from one pixel to the next along an axis. Horn weighs the rows on either side in too. */
function risePerPixel(heights: Heights, { algorithm }: GradientRule): Expression {
  const across = (side: number): Expression => px.sub(heights(1, side), heights(-1, side));
  if (algorithm === "ZEVENBERGEN_THORNE") return px.mul(across(0), 1 / 2);
  return px.mul(px.add(px.add(across(-1), across(1)), px.mul(across(0), 2)), 1 / 8);
}

/** Holds on any grid: turned, south-up, or with pixels that are not square. */
export function gradientOf(heights: Heights, { geoTransform }: Layout, rule: GradientRule): Gradient {
  const perColumn = risePerPixel(heights, rule);
  const perRow = risePerPixel((along, side) => heights(side, along), rule);
  const toMap = geoTransform ? fromGeoTransform(geoTransform) : NORTH_UP;
  const [columnsPerX, rowsPerX, columnsPerY, rowsPerY] = invertTransform(toMap);
  const factor = rule.scale === "ELLIPSOID" ? rule.zFactor : rule.zFactor / rule.scale;
  const perMapUnit = (columns: number, rows: number): Expression =>
    px.add(px.mul(perColumn, px.constant(columns * factor)), px.mul(perRow, px.constant(rows * factor)));
  const [east, north] = [perMapUnit(columnsPerX, rowsPerX), perMapUnit(columnsPerY, rowsPerY)];
  if (rule.scale !== "ELLIPSOID") return { east, north };
  const [metresEast, metresNorth] = metresInADegree(toMap);
  return { east: px.div(east, metresEast), north: px.div(north, metresNorth) };
}

/** A neighbour that is no-data is as high as the pixel itself. */
export function withGapsLevelled(heights: Heights): Heights {
  return (dx, dy) => px.select(px.isNoData(heights(dx, dy)), heights(0, 0), heights(dx, dy));
}

/** Continues the slope past the edges, as gdaldem does. In the first and last row it repeats the outer columns. */
export function withEdgesContinued(heights: Heights, { minX, minY, width, height }: Layout): Heights {
  const isAt = (position: Expression, first: number, length: number, side: number): Condition =>
    px.eq(position, px.constant(side < 0 ? first : first + length - 1));
  const isOuterRow = px.or(isAt(px.y, minY, height, -1), isAt(px.y, minY, height, 1));
  const continued = (edge: Expression, inner: Expression): Expression => px.sub(px.mul(edge, 2), inner);
  const inRow: Heights = (dx, dy) => {
    if (dx === 0) return heights(0, dy);
    const beyond = px.select(isOuterRow, heights(0, dy), continued(heights(0, dy), heights(-dx, dy)));
    return px.select(isAt(px.x, minX, width, dx), beyond, heights(dx, dy));
  };
  return (dx, dy) => {
    if (dy === 0) return inRow(dx, 0);
    return px.select(isAt(px.y, minY, height, dy), continued(inRow(dx, 0), inRow(dx, -dy)), inRow(dx, dy));
  };
}

/** The square of the tangent of the slope. */
export function squaredSteepness({ east, north }: Gradient): Expression {
  return px.add(px.mul(east, east), px.mul(north, north));
}
