// SVG path data, the form that Path2D and d3 use for shapes with curves. Curves become short straight edges.
import { describeValue, RasterGraphError } from "@rastergraph/core";
import type { Position } from "../geojson.js";
import type { PolygonList } from "../jsts/overlay.js";

/** Keeps a curve of an absurd size from taking all memory. */
const MOST_EDGES_IN_A_CURVE = 2 ** 18;
const NUMBER = /[\s,]*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)/iy;
/** An arc's flags need no separator: "a1 1 0 011 1" is valid. */
const FLAG = /[\s,]*([01])/y;
const COMMAND = /[\s,]*([mlhvcsqtaz])/iy;

/** A chord over a step h strays from a curve by at most h² / 8 times the greatest second derivative. */
function edgesNeeded(bend: number, tolerance: number): number {
  return Math.min(MOST_EDGES_IN_A_CURVE, Math.ceil(Math.sqrt(bend / (8 * tolerance))));
}

function pointOnBezier(points: readonly Position[], t: number): Position {
  if (points.length === 1) return points[0];
  const between = points.slice(1).map(([x, y], i) => [points[i][0] * (1 - t) + x * t, points[i][1] * (1 - t) + y * t]);
  return pointOnBezier(between, t);
}

/** The vertices between the ends of a curve. */
function* alongBezier(points: readonly Position[], tolerance: number): Generator<Position> {
  const degree = points.length - 1;
  const bends = points.slice(2).map(([x, y], i) => {
    const [first, middle] = [points[i], points[i + 1]];
    return degree * (degree - 1) * Math.hypot(first[0] - 2 * middle[0] + x, first[1] - 2 * middle[1] + y);
  });
  const edges = edgesNeeded(Math.max(...bends), tolerance);
  for (let step = 1; step < edges; step++) yield pointOnBezier(points, step / edges);
}

/** The vertices between the ends of an arc. It is worked out where its ellipse is the unit circle. */
function* alongArc(from: Position, to: Position, arc: readonly number[], tolerance: number): Generator<Position> {
  const [xRadius, yRadius] = [Math.abs(arc[0]), Math.abs(arc[1])];
  const [, , degrees, isLarge, isClockwise] = arc;
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const [dx, dy] = [(from[0] - to[0]) / 2, (from[1] - to[1]) / 2];
  const halfChord = [(cos * dx + sin * dy) / xRadius, (cos * dy - sin * dx) / yRadius];
  const length = Math.hypot(...halfChord);
  if (length === 0 || !Number.isFinite(length)) return;
  // Radii that are too short to span the chord grow until they do.
  const growth = Math.max(1, length);
  const [u, v, halfSine] = [halfChord[0] / growth, halfChord[1] / growth, length / growth];
  const offset = ((isLarge === isClockwise ? -1 : 1) * Math.sqrt(1 - halfSine ** 2)) / halfSine;
  const [centreU, centreV] = [offset * v, -offset * u];
  const start = Math.atan2(v - centreV, u - centreU);
  const shortTurn = 2 * Math.asin(halfSine);
  const turn = (isClockwise ? 1 : -1) * (isLarge ? 2 * Math.PI - shortTurn : shortTurn);
  const edges = edgesNeeded(growth * Math.max(xRadius, yRadius) * turn ** 2, tolerance);
  for (let step = 1; step < edges; step++) {
    const angle = start + (turn * step) / edges;
    const [x, y] = [growth * xRadius * (centreU + Math.cos(angle)), growth * yRadius * (centreV + Math.sin(angle))];
    yield [to[0] + dx + cos * x - sin * y, to[1] + dy + sin * x + cos * y];
  }
}

class PathText {
  #offset = 0;

  constructor(private readonly text: string) {}

  get isAtEnd(): boolean {
    return this.#offset >= this.text.length;
  }

  accept(token: RegExp): string | undefined {
    token.lastIndex = this.#offset;
    const found = token.exec(this.text)?.[1];
    if (found !== undefined) this.#offset = token.lastIndex;
    return found;
  }

  number(token = NUMBER): number {
    const value = Number(this.accept(token));
    return Number.isFinite(value) ? value : this.refuse(token === FLAG ? "a flag, 0 or 1" : "a finite number");
  }

  refuse(expected: string): never {
    const found = this.isAtEnd ? "the end of the text" : describeValue(this.text.slice(this.#offset).trim());
    const problem = `expected ${expected} at character ${this.#offset + 1}; found ${found}`;
    throw new RasterGraphError("INVALID_ARGUMENT", `The SVG path did not parse: ${problem}`);
  }
}

/** One ring for each subpath, not yet closed. No edge strays from its curve by more than `tolerance`. */
export function flattenPath(pathData: string, tolerance: number): Position[][] {
  const text = new PathText(pathData.trimEnd());
  const rings: Position[][] = [];
  let ring: Position[] = [];
  let at: Position = [0, 0];
  let implied: string | undefined;
  /** The points of the curve before, whose last control S and T reflect. */
  let lastCurve: readonly Position[] = [];
  while (!text.isAtEnd) {
    const command: string = text.accept(COMMAND) ?? implied ?? text.refuse("a command");
    const kind = command.toUpperCase();
    if (kind !== "M" && rings.length === 0) text.refuse("a move (M) before anything else");
    const [originX, originY] = command === kind ? [0, 0] : at;
    const point = (): Position => [originX + text.number(), originY + text.number()];
    const reflected = (points: number): Position => {
      const control = lastCurve.length === points ? lastCurve[points - 2] : at;
      return [2 * at[0] - control[0], 2 * at[1] - control[1]];
    };
    let curve: Position[] = [];
    if (kind === "C") curve = [at, point(), point(), point()];
    if (kind === "S") curve = [at, reflected(4), point(), point()];
    if (kind === "Q") curve = [at, point(), point()];
    if (kind === "T") curve = [at, reflected(3), point()];
    const arc = kind === "A" && [NUMBER, NUMBER, NUMBER, FLAG, FLAG].map((token) => text.number(token));
    let to: Position;
    if (kind === "H") to = [originX + text.number(), at[1]];
    else if (kind === "V") to = [at[0], originY + text.number()];
    else to = kind === "Z" ? ring[0] : (curve.at(-1) ?? point());

    if (arc) for (const vertex of alongArc(at, to, arc, tolerance)) ring.push(vertex);
    if (curve.length > 0) for (const vertex of alongBezier(curve, tolerance)) ring.push(vertex);
    if (kind === "M" || kind === "Z") {
      ring = [];
      rings.push(ring);
    }
    ring.push(to);
    [at, lastCurve] = [to, curve];
    implied = kind === "Z" ? undefined : command.replace("M", "L").replace("m", "l");
  }
  return rings.filter(({ length }) => length > 2);
}

/** Holes wind against their shell, so that both of SVG's fill rules give the same region. The rings must be closed. */
export function writePath(polygons: PolygonList): string {
  const write = (ring: readonly Position[], index: number): string => {
    const [x0, y0] = ring[0];
    const area = ring
      .slice(1)
      .reduce((sum, [x, y], i) => sum + (ring[i][0] - x0) * (y - y0) - (x - x0) * (ring[i][1] - y0), 0);
    const ordered = area > 0 === (index === 0) ? ring : [...ring].reverse();
    return `M${ordered
      .slice(0, -1)
      .map((vertex) => vertex.join(" "))
      .join("L")}Z`;
  };
  return polygons.map((rings) => rings.map(write).join("")).join("");
}
