// Polygons as well-known text. jsts has a reader, but it is slow to load and not at hand on every thread.
import { describeValue, RasterGraphError } from "@rastergraph/core";
import type { Geometry, Position } from "../geojson.js";
import type { PolygonList } from "../jsts/overlay.js";

export function readWktPolygons(text: string): Geometry {
  const tokens = text.replace(/^\s*SRID=\d+;/i, "").match(/[(),]|[^\s(),]+/g) ?? [];
  let next = 0;
  const refuse = (expected: string): never => {
    const found = next < tokens.length ? describeValue(tokens[next]) : "the end of the text";
    throw new RasterGraphError("INVALID_ARGUMENT", `The WKT did not parse: expected ${expected}; found ${found}`);
  };
  const accept = (...words: string[]): boolean => words.includes(tokens[next]?.toUpperCase()) && ++next > 0;
  const list = <T>(item: () => T): T[] => {
    if (accept("EMPTY")) return [];
    if (!accept("(")) refuse('"(" or EMPTY');
    const items = [item()];
    while (accept(",")) items.push(item());
    return accept(")") ? items : refuse('"," or ")"');
  };
  const isAtNumber = (): boolean => Number.isFinite(Number(tokens[next]));
  const position = (): Position => {
    const numbers: number[] = [];
    while (numbers.length < 4 && isAtNumber()) numbers.push(Number(tokens[next++]));
    return numbers.length >= 2 ? numbers : refuse("a number");
  };
  const polygon = (): Position[][] => list(() => list(position));

  const isMulti = accept("MULTIPOLYGON");
  if (!isMulti && !accept("POLYGON")) refuse("POLYGON or MULTIPOLYGON");
  accept("Z", "M", "ZM");
  const coordinates = isMulti ? list(polygon) : [polygon()];
  return next === tokens.length ? { type: "MultiPolygon", coordinates } : refuse("the end of the text");
}

export function writeWktPolygons(polygons: PolygonList): string {
  const list = <T>(items: readonly T[], write: (item: T) => string): string =>
    items.length > 0 ? `(${items.map(write).join(", ")})` : "EMPTY";
  const polygon = (rings: readonly (readonly Position[])[]): string =>
    list(rings, (ring) => list(ring, (position) => position.join(" ")));
  return polygons.length === 1 ? `POLYGON ${polygon(polygons[0])}` : `MULTIPOLYGON ${list(polygons, polygon)}`;
}
