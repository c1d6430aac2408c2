// Java overloads each query for numbers, points and rectangles. These read the same forms.
import { describeValue, type Point, RasterGraphError, type Rectangle } from "@rastergraph/core";

/** A rectangle, and then `Rest`. */
export type AreaArguments<Rest extends unknown[] = []> =
  [rect: Rectangle, ...rest: Rest] | [x: number, y: number, width: number, height: number, ...rest: Rest];

/** A point or a rectangle, and then `Rest`. */
export type PlaceArguments<Rest extends unknown[] = []> =
  AreaArguments<Rest> | [point: Point, ...rest: Rest] | [x: number, y: number, ...rest: Rest];

function refuse(method: string, expected: string, args: readonly unknown[]): never {
  throw new RasterGraphError("INVALID_ARGUMENT", `${method} takes ${expected}; found ${describeValue(args)}`);
}

function splitArguments(args: readonly unknown[]): [numbers: number[], rest: unknown[]] {
  if (typeof args[0] === "number") {
    const count = typeof args[2] === "number" ? 4 : 2;
    return [Array.from({ length: count }, (_, i) => args[i] as number), args.slice(count)];
  }
  const { x, y, width, height } = Object(args[0]) as Rectangle;
  return [width === undefined && height === undefined ? [x, y] : [x, y, width, height], args.slice(1)];
}

export function readPlace<Rest extends unknown[]>(
  method: string,
  args: PlaceArguments<Rest>,
): [Point | Rectangle, ...Rest] {
  const [numbers, rest] = splitArguments(args);
  if (!numbers.every(Number.isFinite)) refuse(method, "a point or a rectangle in finite numbers", args);
  const [x, y, width, height] = numbers;
  return [numbers.length === 2 ? { x, y } : { x, y, width, height }, ...(rest as Rest)];
}

export function readArea<Rest extends unknown[]>(method: string, args: AreaArguments<Rest>): [Rectangle, ...Rest] {
  const [numbers, rest] = splitArguments(args);
  if (numbers.length < 4 || !numbers.every(Number.isFinite)) refuse(method, "a rectangle in finite numbers", args);
  const [x, y, width, height] = numbers;
  return [{ x, y, width, height }, ...(rest as Rest)];
}

export function readWindow<Rest extends unknown[]>(method: string, args: AreaArguments<Rest>): [Rectangle, ...Rest] {
  const read = readArea(method, args);
  return Object.values(read[0]).every(Number.isInteger) ? read : refuse(method, "a rectangle of whole pixels", args);
}
