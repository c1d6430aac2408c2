// The maps that Warp takes. Each goes from a pixel of the result to its place in the source.

import { type AffineTransform, type Parameter, type Point, type PointMap, param, readOptions } from "@rastergraph/core";
import { finite } from "../parameters.js";

/** JAI's WarpPolynomial and WarpAffine: the factors of 1, x, y, x², xy, y² and so on. Pixel centres lie at halves. */
export interface PolynomialWarp {
  readonly xCoeffs: readonly number[];
  readonly yCoeffs: readonly number[];
}

/** JAI's WarpPerspective: a 3 by 3 matrix, row by row. Pixel centres lie at halves. */
export interface PerspectiveWarp {
  readonly perspective: readonly number[];
}

/** JAI's WarpGrid: the source pixel (x, y) of each corner of the cells, row by row. Outside them nothing moves. */
export interface GridWarp {
  readonly xStart: number;
  readonly xStep: number;
  readonly xNumCells: number;
  readonly yStart: number;
  readonly yStep: number;
  readonly yNumCells: number;
  readonly warpPositions: readonly number[];
}

/** A function takes and gives pixels, whose centres are whole numbers. It runs on the calling thread. */
export type Warp = PolynomialWarp | PerspectiveWarp | GridWarp | ((x: number, y: number) => Point | undefined);

const numbers = (length?: number): Parameter<unknown, readonly number[], true> =>
  param.list(finite(""), { minLength: length, maxLength: length });
const count = param.integer("", { min: 1 });
const start = param.integer("");

function readPolynomial(input: unknown): PolynomialWarp {
  const warp = readOptions("A polynomial warp", { xCoeffs: numbers(), yCoeffs: numbers() }, input, "member");
  const [terms, others] = [warp.xCoeffs.length, warp.yCoeffs.length];
  const isTriangular = terms >= 3 && Number.isInteger(Math.sqrt(8 * terms + 1));
  if (isTriangular && terms === others) return warp;
  throw new Error(`xCoeffs and yCoeffs must both have 3, 6, 10, … terms; found ${terms} and ${others}`);
}

function readGrid(input: unknown): GridWarp {
  const members = {
    xStart: start,
    xStep: count,
    xNumCells: count,
    yStart: start,
    yStep: count,
    yNumCells: count,
    warpPositions: numbers(),
  };
  const warp = readOptions("A grid warp", members, input, "member");
  const needed = 2 * (warp.xNumCells + 1) * (warp.yNumCells + 1);
  if (warp.warpPositions.length === needed) return warp;
  throw new Error(
    `${warp.xNumCells} x ${warp.yNumCells} cells need ${needed} warpPositions; found ${warp.warpPositions.length}`,
  );
}

export const warpParameter = param.custom<Warp>({
  help: "The map from the result's pixels to the source's",
  kind: "warp",
  expects: "{ xCoeffs, yCoeffs }, { perspective }, a grid with warpPositions, or a function (x, y) => ({ x, y })",
  capture: (input) => {
    if (typeof input === "function") return input as Warp;
    if ("xCoeffs" in Object(input)) return readPolynomial(input);
    if ("warpPositions" in Object(input)) return readGrid(input);
    if ("perspective" in Object(input))
      return readOptions("A perspective warp", { perspective: numbers(9) }, input, "member");
    return undefined;
  },
});

/** The warp as a transform of image coordinates, if it is one. */
export function affineOf(warp: Warp): AffineTransform | undefined {
  if (!("xCoeffs" in warp) || warp.xCoeffs.length > 3) return undefined;
  const [[m02, m00, m01], [m12, m10, m11]] = [warp.xCoeffs, warp.yCoeffs];
  return [m00, m10, m01, m11, m02, m12];
}

function polynomialAt(coefficients: readonly number[], x: number, y: number): number {
  let sum = 0;
  for (let degree = 0, term = 0; term < coefficients.length; degree++) {
    for (let power = 0; power <= degree; power++) sum += coefficients[term++] * x ** (degree - power) * y ** power;
  }
  return sum;
}

function gridMap({ xStart, xStep, xNumCells, yStart, yStep, yNumCells, warpPositions }: GridWarp): PointMap {
  const rowLength = 2 * (xNumCells + 1);
  return (x, y) => {
    const across = (x - xStart) / xStep;
    const down = (y - yStart) / yStep;
    if (across < 0 || across >= xNumCells || down < 0 || down >= yNumCells) return { x, y };
    const along = (first: number): number =>
      warpPositions[first] + (across % 1) * (warpPositions[first + 2] - warpPositions[first]);
    const within = (first: number): number => along(first) + (down % 1) * (along(first + rowLength) - along(first));
    const corner = Math.floor(down) * rowLength + 2 * Math.floor(across);
    return { x: within(corner), y: within(corner + 1) };
  };
}

export function pointMapOf(warp: Warp): PointMap {
  if (typeof warp === "function") return warp;
  if ("warpPositions" in warp) return gridMap(warp);
  if ("xCoeffs" in warp) {
    return (x, y) => ({
      x: polynomialAt(warp.xCoeffs, x + 0.5, y + 0.5) - 0.5,
      y: polynomialAt(warp.yCoeffs, x + 0.5, y + 0.5) - 0.5,
    });
  }
  const matrix = warp.perspective;
  return (x, y) => {
    const row = (first: number): number =>
      matrix[first] * (x + 0.5) + matrix[first + 1] * (y + 0.5) + matrix[first + 2];
    return { x: row(0) / row(6) - 0.5, y: row(3) / row(6) - 0.5 };
  };
}
