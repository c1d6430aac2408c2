// A part is a 4-connected piece of a region, and becomes one polygon. Without diagonals every region is one part.
// Each ring knows its part from the labelling, so no hole is ever searched for.
import { type GeometryPacker, signedArea } from "@rastergraph/geometry";
import { Growable } from "@rastergraph/kernel";
import { Joiner } from "../tracing/joiner.js";
import { comparePaths, type Path, splitAtTouches, toPolygon } from "../tracing/paths.js";
import { StrandLinker, StrandPacker, unpackStrands } from "../tracing/strands.js";
import type { Sweep } from "../tracing/sweep.js";
import { type Assembler, defineTraceTask } from "../tracing/trace-job.js";
import { linkBoundaries } from "./boundaries.js";
import { findRegionRuns, type RegionMap } from "./census.js";
import { DisjointSets } from "./disjoint-sets.js";
import { findValueRuns, labelRuns, NO_LABEL, REGION_MARGIN, type RegionRules } from "./labelling.js";
import { type Rim, rimOf, Seams } from "./seams.js";

export interface PolygonSetup extends RegionRules {
  readonly sweep: Sweep;
  readonly removeCollinear: boolean;
  /** Smaller regions are left out. */
  readonly leastArea: number;
  /** If given, its regions are traced, and their numbers take the place of values. */
  readonly merged?: RegionMap;
}

interface Ring {
  readonly part: number;
  readonly path: Path;
}

/** The parts of the regions that reach a window's rim, numbered from 0. */
interface OpenParts {
  readonly values: Float64Array;
  /** For each part, the first part of its region. */
  readonly leaders: Int32Array;
  readonly rim: Rim;
  /** Tagged by part. */
  readonly strands: Float64Array;
}

function withEveryPixelCorner(ring: Path): Path {
  const dense = ring.slice(0, 2);
  for (let i = 2; i < ring.length; i += 2) {
    const [dx, dy] = [ring[i] - ring[i - 2], ring[i + 1] - ring[i - 1]];
    for (let step = 1; step <= Math.abs(dx + dy); step++)
      dense.push(ring[i - 2] + step * Math.sign(dx), ring[i - 1] + step * Math.sign(dy));
  }
  return dense;
}

function packRegion(packer: GeometryPacker, setup: PolygonSetup, value: number, rings: Ring[]): void {
  const polygons: Path[][] = [];
  let area = 0;
  if (setup.diagonal) rings.sort((a, b) => a.part - b.part);
  for (let next = 0; next < rings.length; ) {
    let shell: Path = [];
    const holes: Path[] = [];
    for (const { part } = rings[next]; next < rings.length && rings[next].part === part; next++) {
      for (const loop of splitAtTouches(rings[next].path)) {
        const enclosed = signedArea(loop);
        area += enclosed;
        if (enclosed > 0) shell = loop;
        else holes.push(loop);
      }
    }
    const polygon = toPolygon(shell, holes);
    polygons.push(setup.removeCollinear ? polygon : polygon.map(withEveryPixelCorner));
  }
  if (polygons.length > 1) polygons.sort(([a], [b]) => comparePaths(a, b));
  if (area >= setup.leastArea) packer.add(value, polygons);
}

export const polygonsTask = defineTraceTask("polygons", REGION_MARGIN, (setup: PolygonSetup, { scratch }, packer) => {
  const [linker, strands] = [new StrandLinker(), new StrandPacker()];
  return (window, tile): OpenParts => {
    const runs = setup.merged
      ? findRegionRuns(scratch, window, tile, setup, setup.merged)
      : findValueRuns(scratch, window, setup);
    const parts = labelRuns(scratch, runs, false);
    const regions = setup.diagonal ? labelRuns(scratch, runs, true) : parts;
    const regionOfPart = scratch.allocate("int32", parts.values.length);
    parts.labels.forEach((part, run) => {
      if (part !== NO_LABEL) regionOfPart[part] = regions.labels[run];
    });

    const rim = rimOf(runs, parts.labels);
    const isOpen = scratch.allocate("uint8", regions.values.length).fill(0);
    for (const side of Object.values(rim))
      for (const part of side) if (part !== NO_LABEL) isOpen[regionOfPart[part]] = 1;
    const openNumbers = scratch.allocate("int32", parts.values.length);
    const leaderOfRegion = scratch.allocate("int32", regions.values.length).fill(NO_LABEL);
    const [values, leaders]: number[][] = [[], []];
    regionOfPart.forEach((region, part) => {
      if (!isOpen[region]) return;
      openNumbers[part] = values.push(parts.values[part]) - 1;
      if (leaderOfRegion[region] === NO_LABEL) leaderOfRegion[region] = openNumbers[part];
      leaders.push(leaderOfRegion[region]);
    });
    for (const side of Object.values(rim)) side.set(side.map((part) => (part === NO_LABEL ? part : openNumbers[part])));

    const enclosed = new Map<number, Ring[]>();
    linkBoundaries(setup.sweep, window, runs, parts.labels, linker);
    linker.drain((strand) => {
      const { tag: part, path } = strand;
      const region = regionOfPart[part];
      if (isOpen[region]) strands.add({ ...strand, tag: openNumbers[part] });
      else if (!enclosed.get(region)?.push({ part, path })) enclosed.set(region, [{ part, path }]);
    });
    for (const [region, rings] of enclosed) packRegion(packer, setup, regions.values[region], rings);
    return { values: Float64Array.from(values), leaders: Int32Array.from(leaders), rim, strands: strands.take() };
  };
});

export function assemblePolygons(setup: PolygonSetup, packer: GeometryPacker): Assembler<OpenParts> {
  const [parts, regions] = [new DisjointSets(), new DisjointSets()];
  const seams = new Seams((a, b) => {
    parts.unite(a, b);
    regions.unite(a, b);
  });
  const values = new Growable("float64");
  const joiner = new Joiner();
  /** The closed rings of unfinished regions, each list under any part of its region. */
  let waiting = new Map<number, Ring[]>();
  return {
    add: (open, tile) => {
      const first = parts.add(open.values.length);
      regions.add(open.values.length);
      values.reserve(parts.size).set(open.values, first);
      for (let part = 0; part < open.leaders.length; part++) regions.unite(first + part, first + open.leaders[part]);
      seams.add(tile, open.rim, first);
      for (const strand of unpackStrands(open.strands)) {
        const [part, path] = [first + strand.tag, joiner.add(strand)];
        if (path && !waiting.get(part)?.push({ part, path })) waiting.set(part, [{ part, path }]);
      }
    },
    finishAbove: (y) => {
      const byRegion = new Map<number, Ring[]>();
      for (const [part, rings] of waiting) {
        const others = byRegion.get(regions.rootOf(part)) ?? [];
        // The shorter list moves, so a region with many holes is not copied for every row of tiles.
        const [longer, shorter] = rings.length > others.length ? [rings, others] : [others, rings];
        for (const ring of shorter) longer.push(ring);
        byRegion.set(regions.rootOf(part), longer);
      }
      const live = new Set(Array.from(seams.reaching(y), (part) => regions.rootOf(part)));
      for (const [region, rings] of byRegion) {
        if (live.has(region)) continue;
        const byWholePart = rings.map(({ part, path }) => ({ part: parts.rootOf(part), path }));
        packRegion(packer, setup, values.items[region], byWholePart);
        byRegion.delete(region);
      }
      waiting = byRegion;
    },
  };
}
