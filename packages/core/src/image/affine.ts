import { RasterGraphError } from "../errors.js";
import { type Point, type Rectangle, rectangleBetween } from "./rectangle.js";

/** In Java's order: x′ = m00·x + m01·y + m02, and y′ = m10·x + m11·y + m12. */
export type AffineTransform = readonly [m00: number, m10: number, m01: number, m11: number, m02: number, m12: number];

/** GDAL's six numbers. They take image coordinates, where pixel (0, 0) spans 0 to 1, to map coordinates. */
export type GeoTransform = readonly [number, number, number, number, number, number];

export const IDENTITY: AffineTransform = [1, 0, 0, 1, 0, 0];

export function fromGeoTransform([x0, xPerColumn, xPerRow, y0, yPerColumn, yPerRow]: GeoTransform): AffineTransform {
  return [xPerColumn, yPerColumn, xPerRow, yPerRow, x0, y0];
}

export function toGeoTransform([m00, m10, m01, m11, m02, m12]: AffineTransform): GeoTransform {
  // Adding 0 turns -0 into 0.
  return [m02 + 0, m00 + 0, m01 + 0, m12 + 0, m10 + 0, m11 + 0];
}

export function translation(x: number, y: number): AffineTransform {
  return [1, 0, 0, 1, x, y];
}

export function transformPoint([m00, m10, m01, m11, m02, m12]: AffineTransform, x: number, y: number): Point {
  return { x: m00 * x + m01 * y + m02, y: m10 * x + m11 * y + m12 };
}

/** The envelope of the transformed corners, not rounded. */
export function transformRectangle(transform: AffineTransform, { x, y, width, height }: Rectangle): Rectangle {
  const corners = [x, x + width].flatMap((cx) => [y, y + height].map((cy) => transformPoint(transform, cx, cy)));
  const [xs, ys] = [corners.map((corner) => corner.x), corners.map((corner) => corner.y)];
  return rectangleBetween(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys));
}

/** The transform that applies `first` and then `second`. */
export function chainTransforms(first: AffineTransform, second: AffineTransform): AffineTransform {
  const [a, b, c, d] = second;
  const origin = transformPoint(second, first[4], first[5]);
  const column = (x: number, y: number): [number, number] => [a * x + c * y, b * x + d * y];
  return [...column(first[0], first[1]), ...column(first[2], first[3]), origin.x, origin.y];
}

export function determinantOf([m00, m10, m01, m11]: AffineTransform): number {
  return m00 * m11 - m01 * m10;
}

export function invertTransform(transform: AffineTransform): AffineTransform {
  const [m00, m10, m01, m11, m02, m12] = transform;
  const determinant = determinantOf(transform);
  if (!determinant) throw new RasterGraphError("INVALID_ARGUMENT", `The transform [${transform}] has no inverse`);
  const [a, b, c, d] = [m11, -m10, -m01, m00].map((value) => value / determinant);
  return [a, b, c, d, -(a * m02 + c * m12), -(b * m02 + d * m12)];
}
