// A part is a 4-connected piece of a region, and becomes one polygon. Without diagonals every region is one part.
// Each ring knows its part from the labelling, so no hole is ever searched for.

import type { TaskContext } from "@rastergraph/core";
import { type GeometryPacker, signedArea } from "@rastergraph/geometry";
import { discard, Growable, type Scratch } from "@rastergraph/kernel";
import { Joiner } from "../tracing/joiner.js";
import { PathPool } from "../tracing/path-pool.js";
import { comparePaths, type Path, splitAtTouches, toPolygon } from "../tracing/paths.js";
import { forEachStrand, StrandLinker, type StrandPacker } from "../tracing/strands.js";
import type { Sweep } from "../tracing/sweep.js";
import { type Assembler, defineTraceTask, type Tracer } from "../tracing/trace-job.js";
import { linkBoundaries } from "./boundaries.js";
import { findRegionRuns, type RegionMap } from "./census.js";
import { DisjointSets } from "./disjoint-sets.js";
import { findValueRuns, type Labelling, labelRuns, NO_LABEL, REGION_MARGIN, type RegionRules } from "./labelling.js";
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

/** A ring of an unfinished region. Its own copy takes half the room, and outlasts the strands. */
interface WaitingRing {
  readonly part: number;
  /** From the corner of the sweep's region, so that they fit. */
  readonly corners: Int32Array;
}

function shift<Target extends Path | Int32Array>(from: ArrayLike<number>, to: Target, dx: number, dy: number): Target {
  for (let i = 0; i < from.length; i += 2) {
    to[i] = from[i] + dx;
    to[i + 1] = from[i + 1] + dy;
  }
  return to;
}

/** The parts of the regions that reach a window's rim, numbered from 0. Its strands are tagged by part. */
interface OpenParts {
  readonly values: Float64Array;
  /** For each part, the first part of its region. */
  readonly leaders: Int32Array;
  readonly rim: Rim;
}

function withEveryPixelCorner(ring: Path): Path {
  const dense: number[] = [];
  for (let i = 0; i < ring.length; i += 2) {
    const dx = ring[(i + 2) % ring.length] - ring[i];
    const dy = ring[(i + 3) % ring.length] - ring[i + 1];
    for (let step = 0; step < Math.abs(dx + dy); step++)
      dense.push(ring[i] + step * Math.sign(dx), ring[i + 1] + step * Math.sign(dy));
  }
  return new Float64Array(dense);
}

function packRegion(packer: GeometryPacker, setup: PolygonSetup, value: number, rings: Ring[]): void {
  const polygons: Path[][] = [];
  let area = 0;
  if (setup.diagonal) rings.sort((a, b) => a.part - b.part);
  for (let next = 0; next < rings.length; ) {
    let shell = rings[next].path;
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
  if (area >= setup.leastArea) packer.add(value, polygons, true);
}

function regionsOfParts(scratch: Scratch, parts: Labelling, regions: Labelling): Int32Array {
  const regionOfPart = scratch.allocate("int32", parts.values.length);
  for (let run = 0; run < parts.labels.length; run++) {
    if (parts.labels[run] !== NO_LABEL) regionOfPart[parts.labels[run]] = regions.labels[run];
  }
  return regionOfPart;
}

/** Numbers the parts whose regions reach the rim, and gives the rest NO_LABEL. The rim gets the new numbers too. */
function numberOpenParts(
  scratch: Scratch,
  rim: Rim,
  parts: Labelling,
  regionOfPart: Int32Array,
): Pick<OpenParts, "values" | "leaders"> & { numbers: Int32Array } {
  const count = regionOfPart.length;
  const isOpen = scratch.allocate("uint8", count).fill(0);
  for (const side of Object.values(rim)) {
    for (let i = 0; i < side.length; i++) if (side[i] !== NO_LABEL) isOpen[regionOfPart[side[i]]] = 1;
  }
  const numbers = scratch.allocate("int32", count);
  const leaderOfRegion = scratch.allocate("int32", count).fill(NO_LABEL);
  const [values, leaders]: number[][] = [[], []];
  for (let part = 0; part < count; part++) {
    const region = regionOfPart[part];
    numbers[part] = isOpen[region] ? values.push(parts.values[part]) - 1 : NO_LABEL;
    if (leaderOfRegion[region] === NO_LABEL) leaderOfRegion[region] = numbers[part];
    if (isOpen[region]) leaders.push(leaderOfRegion[region]);
  }
  for (const side of Object.values(rim)) {
    for (let i = 0; i < side.length; i++) if (side[i] !== NO_LABEL) side[i] = numbers[side[i]];
  }
  return { numbers, values: new Float64Array(values), leaders: new Int32Array(leaders) };
}

function startPolygons(
  setup: PolygonSetup,
  { scratch }: TaskContext,
  packer: GeometryPacker,
  strands: StrandPacker,
): Tracer<OpenParts> {
  return (window, tile) => {
    const runs = setup.merged
      ? findRegionRuns(scratch, window, tile, setup, setup.merged)
      : findValueRuns(scratch, window, setup);
    const parts = labelRuns(scratch, runs, false);
    const regions = setup.diagonal ? labelRuns(scratch, runs, true) : parts;
    const regionOfPart = regionsOfParts(scratch, parts, regions);
    const rim = rimOf(runs, parts.labels);
    const { numbers, values, leaders } = numberOpenParts(scratch, rim, parts, regionOfPart);

    const linker = new StrandLinker(scratch);
    linkBoundaries(setup.sweep, window, runs, parts.labels, linker);
    const enclosed = new Array<Ring[] | undefined>(regions.values.length).fill(undefined);
    linker.drain((strand) => {
      const { tag: part, path } = strand;
      const region = regionOfPart[part];
      if (numbers[part] !== NO_LABEL) strands.add(strand, numbers[part]);
      else if (!enclosed[region]?.push({ part, path })) enclosed[region] = [{ part, path }];
    });
    enclosed.forEach((rings, region) => {
      if (rings) packRegion(packer, setup, regions.values[region], rings);
    });
    return { values, leaders, rim };
  };
}

export const polygonsTask = defineTraceTask("polygons", REGION_MARGIN, startPolygons);

export function assemblePolygons(setup: PolygonSetup, packer: GeometryPacker): Assembler<OpenParts> {
  const [parts, regions] = [new DisjointSets(), new DisjointSets()];
  const seams = new Seams((a, b) => {
    parts.unite(a, b);
    regions.unite(a, b);
  });
  const values = new Growable("float64");
  const { x: left, y: top } = setup.sweep.region;
  // Each ring is copied before the next is joined, and each region is packed before the next, so one buffer serves all.
  const buffer = new Growable("float64");
  const joiner = new Joiner(new PathPool(), (length) => buffer.reserve(length).subarray(0, length));
  const wake = (rings: readonly WaitingRing[]): Ring[] => {
    const room = buffer.reserve(rings.reduce((length, { corners }) => length + corners.length, 0));
    let end = 0;
    return rings.map(({ part, corners }) => {
      const path = shift(corners, room.subarray(end, end + corners.length), left, top);
      end += path.length;
      discard(corners);
      return { part: parts.rootOf(part), path };
    });
  };
  /** The closed rings of unfinished regions, each list under any part of its region. */
  let waiting = new Map<number, WaitingRing[]>();
  return {
    add: (strands, open, tile) => {
      const first = parts.add(open.values.length);
      regions.add(open.values.length);
      values.reserve(parts.size).set(open.values, first);
      for (let part = 0; part < open.leaders.length; part++) regions.unite(first + part, first + open.leaders[part]);
      seams.add(tile, open.rim, first);
      forEachStrand(strands, (strand) => {
        const part = first + strand.tag;
        const path = joiner.add(strand);
        if (!path) return;
        const ring = { part, corners: shift(path, new Int32Array(path.length), -left, -top) };
        if (!waiting.get(part)?.push(ring)) waiting.set(part, [ring]);
      });
    },
    *finishAbove(y) {
      const byRegion = new Map<number, WaitingRing[]>();
      for (const [part, rings] of waiting) {
        const others = byRegion.get(regions.rootOf(part)) ?? [];
        // The shorter list moves, so a region with many holes is not copied for every row of tiles.
        const [longer, shorter] = rings.length > others.length ? [rings, others] : [others, rings];
        for (const ring of shorter) longer.push(ring);
        byRegion.set(regions.rootOf(part), longer);
      }
      waiting = byRegion;
      const live = new Set(Array.from(seams.reaching(y), (part) => regions.rootOf(part)));
      for (const [region, rings] of byRegion) {
        if (live.has(region)) continue;
        byRegion.delete(region);
        yield packRegion(packer, setup, values.items[region], wake(rings));
      }
    },
  };
}
