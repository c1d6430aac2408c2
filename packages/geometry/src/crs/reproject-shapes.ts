import { RasterGraphError } from "@rastergraph/core";
import { type Box, boxesMeet, boxOf, mapPaths, type Shapes } from "../shapes.js";
import type { Projection, Projector } from "./projection.js";

const SAMPLES_PER_SIDE = 16;
/** The footprint is found from samples, so it is widened by this share of its size. */
const MARGIN = 0.25;
/** In degrees. Further than this from a raster, its projection may fold over or fail. */
const FARTHEST_TRUSTED = 30;

function widen([minX, minY, maxX, maxY]: Box, dx: number, dy: number): Box {
  return [minX - dx, minY - dy, maxX + dx, maxY + dy];
}

/** A box in the shapes' system that holds the target, or undefined if part of the target has no place there. */
function footprintOf(target: Box, { forward, inverse }: Projection, isGeographic: boolean): Box | undefined {
  const samples: number[] = [];
  for (let row = 0; row <= SAMPLES_PER_SIDE; row++) {
    for (let column = 0; column <= SAMPLES_PER_SIDE; column++) {
      const x = target[0] + ((target[2] - target[0]) * column) / SAMPLES_PER_SIDE;
      samples.push(...inverse(x, target[1] + ((target[3] - target[1]) * row) / SAMPLES_PER_SIDE));
    }
  }
  if (samples.some(Number.isNaN)) return undefined;
  const box = boxOf(Float64Array.from(samples));
  const [minX, minY, maxX, maxY] = widen(box, MARGIN * (box[2] - box[0]), MARGIN * (box[3] - box[1]));
  if (!isGeographic) return [minX, minY, maxX, maxY];
  const holdsPole = (latitude: number): boolean => {
    const [x, y] = forward(0, latitude);
    return boxesMeet(target, [x, y, x, y]);
  };
  return [minX, holdsPole(-90) ? -90 : minY, maxX, holdsPole(90) ? 90 : maxY];
}

/** Pulls a path onto a box, which leaves all that it encloses within the box as it was. */
function clampPath(path: Float64Array, box: Box): number[] {
  const clamped: number[] = [];
  for (let i = 0; i < path.length; i += 2) {
    const [x0, y0, x1, y1] = [path[Math.max(0, i - 2)], path[Math.max(1, i - 1)], path[i], path[i + 1]];
    const sides = box.map((side, index) => (index % 2 === 0 ? (side - x0) / (x1 - x0) : (side - y0) / (y1 - y0)));
    const stops = sides.filter((t) => t > 0 && t < 1).sort((a, b) => a - b);
    for (const [x, y] of [...stops.map((t) => [x0 + t * (x1 - x0), y0 + t * (y1 - y0)]), [x1, y1]]) {
      clamped.push(Math.min(box[2], Math.max(box[0], x)), Math.min(box[3], Math.max(box[1], y)));
    }
  }
  return clamped;
}

/** Adds vertices, so that edges as long as a continent follow their parallel or meridian after projection. */
function densify(path: readonly number[], longest: number): number[] {
  const dense = path.slice(0, 2);
  for (let i = 2; i < path.length; i += 2) {
    const [dx, dy] = [path[i] - path[i - 2], path[i + 1] - path[i - 1]];
    const steps = Math.ceil(Math.hypot(dx, dy) / longest);
    for (let step = steps - 1; step >= 0; step--)
      dense.push(path[i] - (dx * step) / steps, path[i + 1] - (dy * step) / steps);
  }
  return dense;
}

function projectPath(path: ArrayLike<number>, forward: Projector): Float64Array {
  const projected = new Float64Array(path.length);
  for (let i = 0; i < path.length; i += 2) projected.set(forward(path[i], path[i + 1]), i);
  return projected;
}

/**
 * Moves the vertices of shapes into another system, as GDAL does, without adding any. Paths that miss the target box
 * are dropped, and those that reach to where the projection is unsound are first cut back.
 */
export function reprojectShapes(shapes: Shapes, projection: Projection, target: Box, isGeographic: boolean): Shapes {
  const footprint = footprintOf(target, projection, isGeographic);
  const trusted = footprint && isGeographic ? widen(footprint, FARTHEST_TRUSTED, FARTHEST_TRUSTED) : undefined;
  return mapPaths(shapes, (path) => {
    const box = boxOf(path);
    if (footprint && !boxesMeet(box, footprint)) return [];
    const isTrusted =
      !trusted || (box[0] >= trusted[0] && box[1] >= trusted[1] && box[2] <= trusted[2] && box[3] <= trusted[3]);
    let projected = isTrusted ? projectPath(path, projection.forward) : undefined;
    if (footprint && (!projected || projected.includes(Number.NaN))) {
      const longest = (footprint[2] - footprint[0] + footprint[3] - footprint[1]) / 256;
      projected = projectPath(densify(clampPath(path, footprint), longest), projection.forward);
    }
    if (projected && !projected.includes(Number.NaN)) return [projected];
    const problem = `A zone that spans [${box.join(", ")}] has points that the raster's coordinate system cannot show`;
    throw new RasterGraphError("UNKNOWN_CRS", `${problem}. Check the zones' "crs", or clip them`);
  });
}
