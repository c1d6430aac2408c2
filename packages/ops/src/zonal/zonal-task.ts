import { areaOf } from "@rastergraph/core";
import {
  type CoverageRule,
  type IndexedShapes,
  indexShapes,
  Rasterizer,
  type ShapeCoverage,
  ShapeFinder,
} from "@rastergraph/geometry";
import type { Group } from "../statistics/sampler.js";
import { defineStatisticsTask, type StatisticsTask } from "../statistics/statistics-task.js";
import { groupsByValue } from "../statistics/value-groups.js";

export type Zoning =
  | { readonly by: "nothing" }
  | { readonly by: "image"; readonly input: number }
  | { readonly by: "shapes"; readonly shapes: IndexedShapes; readonly rule: CoverageRule };

function* asGroups(coverages: Iterable<ShapeCoverage>): Generator<Group> {
  for (const { shape, whole, partial } of coverages) yield { key: shape, whole, partial };
}

const measuring = defineStatisticsTask<Zoning>("zonalStatistics", (zoning, { scratch, read }) => {
  if (zoning.by === "nothing") return async (rect) => [{ key: 0, whole: Int32Array.of(0, areaOf(rect)) }];
  if (zoning.by === "image") return async (rect) => groupsByValue(scratch, await read(zoning.input, rect));
  const rasterizer = new Rasterizer(zoning.shapes, zoning.rule);
  return async (rect, isWanted) => asGroups(rasterizer.cover(rect, scratch, isWanted));
});

export const zonalTask: StatisticsTask<Zoning> = {
  ...measuring,
  divide: ({ grouping, ...common }) => {
    if (grouping.by !== "shapes") return undefined;
    const finder = new ShapeFinder(grouping.shapes);
    return {
      common,
      partFor: (rects) => ({ grouping: { ...grouping, shapes: indexShapes(finder.shapesNear(rects)) } }),
    };
  },
};
