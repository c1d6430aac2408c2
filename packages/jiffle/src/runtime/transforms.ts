import { type AffineTransform, describeValue, param, type Rectangle, translation } from "@rastergraph/core";
import { refuse } from "../errors.js";

/**
 * From a script's world to the pixels of one image. Six numbers `[a, b, c, d, e, f]` give `a·x + c·y + e` and
 * `b·x + d·y + f`, rounded. `"IDENTITY"` takes the position as it is, truncated.
 */
export type CoordinateTransform = ArrayLike<number> | "IDENTITY";

export const TRANSFORM = param.custom<CoordinateTransform, AffineTransform | "IDENTITY">({
  help: "From the script's positions to a source's pixels",
  kind: "transform",
  expects: 'six finite numbers or "IDENTITY", as CoordinateTransforms makes',
  capture: (input) => (input === "IDENTITY" ? input : param.transform("").definition.capture(input)),
});

export function affineOf(transform: AffineTransform | "IDENTITY" | null | undefined): AffineTransform | undefined {
  return transform === "IDENTITY" ? undefined : (transform ?? undefined);
}

/** Unlike a rectangle of pixels, it need not be whole. */
export function checkArea(what: string, given: Rectangle): Rectangle {
  const { x, y, width, height } = Object(given) as Rectangle;
  if ([x, y, width, height].every(Number.isFinite) && width > 0 && height > 0) return { x, y, width, height };
  const found = given && typeof given === "object" ? JSON.stringify({ x, y, width, height }) : describeValue(given);
  return refuse("INVALID_ARGUMENT", `${what} must be { x, y, width, height }, finite and not empty; found ${found}`);
}

function getTransform(
  worldBounds: Rectangle,
  imageBounds: Rectangle,
  reverseX = false,
  reverseY = false,
): AffineTransform {
  const [world, image] = [checkArea("the world", worldBounds), checkArea("the image's bounds", imageBounds)];
  const along = (start: "x" | "y", size: "width" | "height", isReversed: boolean): [number, number] => {
    const scale = image[size] / world[size];
    return isReversed
      ? [-scale, image[start] + (world[start] + world[size]) * scale]
      : [scale, image[start] - world[start] * scale];
  };
  const [[scaleX, shiftX], [scaleY, shiftY]] = [along("x", "width", reverseX), along("y", "height", reverseY)];
  return [scaleX, 0, 0, scaleY, shiftX, shiftY];
}

export const CoordinateTransforms = Object.freeze({
  identity: (): CoordinateTransform => "IDENTITY",
  scale: (scaleX: number, scaleY: number): CoordinateTransform => [scaleX, 0, 0, scaleY, 0, 0],
  translation: (dx: number, dy: number): CoordinateTransform => translation(dx, dy),
  /** For a world that is the unit square. */
  unitBounds: (imageBounds: Rectangle): CoordinateTransform =>
    getTransform({ x: 0, y: 0, width: 1, height: 1 }, imageBounds),
  /** Stretches a world over an image. Along a reversed axis, the world's minimum lies one pixel past the image. */
  getTransform,
});
