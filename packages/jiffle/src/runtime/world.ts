import { describeValue, param, type Rectangle } from "@rastergraph/core";
import { TOLERANCE } from "../compile/primitives.js";
import { refuse } from "../errors.js";
import type { Positions, World } from "../machine/frame.js";
import { checkArea } from "./transforms.js";

/** Rounding in the repeated steps must not add a position at the far edge. */
const EDGE = 1e-10;
const MOST_POSITIONS_ALONG_AN_AXIS = 2 ** 26;
const COUNT = param.integer("Positions along an axis", { min: 1 });

export type Grid = World & Positions;

function stepsAlong(name: string, start: number, extent: number, step: number): Float64Array {
  if (!(typeof step === "number" && step > 0 && step <= extent)) {
    refuse("INVALID_ARGUMENT", `${name} must be above 0 and at most ${extent}; found ${describeValue(step)}`);
  }
  if (extent / step > MOST_POSITIONS_ALONG_AN_AXIS) {
    refuse("LIMIT_EXCEEDED", `${name} ${step} gives over ${MOST_POSITIONS_ALONG_AN_AXIS} positions along its axis`);
  }
  const positions: number[] = [];
  for (let position = start; position < start + extent - EDGE || positions.length === 0; position += step) {
    if (position + step === position) refuse("INVALID_ARGUMENT", `${name} ${step} is lost in rounding at ${position}`);
    positions.push(position);
  }
  return Float64Array.from(positions);
}

function toGrid(area: Rectangle, xres: number, yres: number): Grid {
  const [xs, ys] = [stepsAlong("xres", area.x, area.width, xres), stepsAlong("yres", area.y, area.height, yres)];
  return { ...area, xres, yres, xs, ys, size: xs.length * ys.length };
}

export function gridByResolution(bounds: Rectangle, xres: number, yres: number): Grid {
  const least = Math.min(xres, yres);
  if (least > 0 && least < TOLERANCE)
    refuse("INVALID_ARGUMENT", `a step must be at least ${TOLERANCE}; found ${least}`);
  return toGrid(checkArea("the world", bounds), xres, yres);
}

export function gridByCounts(bounds: Rectangle, numX: number, numY: number): Grid {
  const area = checkArea("the world", bounds);
  return toGrid(
    area,
    area.width / COUNT.read("Jiffle", "numX", numX),
    area.height / COUNT.read("Jiffle", "numY", numY),
  );
}
