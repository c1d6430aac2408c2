import type { TaskContext } from "@rastergraph/core";
import type { GeometryPacker } from "@rastergraph/geometry";
import { Joiner } from "../tracing/joiner.js";
import { PathPool } from "../tracing/path-pool.js";
import { type Path, startAtTop } from "../tracing/paths.js";
import { forEachStrand, isClosed, NO_KEY, type Strand, StrandLinker, type StrandPacker } from "../tracing/strands.js";
import { firstKeyOfRow } from "../tracing/sweep.js";
import { type Assembler, defineTraceTask, type Tracer } from "../tracing/trace-job.js";
import { Cell } from "./cell.js";
import { type CellRules, CellTracer, CONTOUR_MARGIN } from "./cell-tracer.js";
import { type Classes, findClassRuns } from "./classes.js";
import { smoothLine } from "./smooth.js";

export interface LineSetup extends CellRules {
  readonly classes: Classes;
  readonly simplify: boolean;
  readonly smooth: boolean;
}

/** Crossings coincide at the rims of windows, and where a sample equals the level. */
function dropRepeats(path: Path, isRing: boolean): Path {
  let length = 2;
  for (let i = 2; i < path.length; i += 2) {
    if (path[i] === path[length - 2] && path[i + 1] === path[length - 1]) continue;
    path[length++] = path[i];
    path[length++] = path[i + 1];
  }
  const returns = isRing && path[0] === path[length - 2] && path[1] === path[length - 1];
  return path.subarray(0, returns ? length - 2 : length);
}

/** A turn whose tangent is less than this is only rounding. */
const STRAIGHT = 1e-9;

function dropCollinear(line: Path, isRing: boolean): Path {
  let length = 2;
  for (let i = 2; i < line.length; i += 2) {
    const next = i + 2 < line.length ? i + 2 : 0;
    const inX = line[i] - line[length - 2];
    const inY = line[i + 1] - line[length - 1];
    const outX = line[next] - line[i];
    const outY = line[next + 1] - line[i + 1];
    if (Math.abs(inX * outY - inY * outX) < STRAIGHT * (inX * outX + inY * outY) && (next > 0 || isRing)) continue;
    line[length++] = line[i];
    line[length++] = line[i + 1];
  }
  return line.subarray(0, length);
}

function packLine(packer: GeometryPacker, setup: LineSetup, level: number, traced: Path, isRing: boolean): void {
  let line = dropRepeats(traced, isRing);
  // A summit exactly on the level is only a point.
  if (line.length < 4) return;
  if (isRing) startAtTop(line);
  if (setup.simplify) line = dropCollinear(line, isRing);
  packer.add(setup.classes.levels[level], [[setup.smooth ? smoothLine(line, isRing) : line]], isRing);
}

function startLines(
  setup: LineSetup,
  { scratch }: TaskContext,
  packer: GeometryPacker,
  unfinished: StrandPacker,
): Tracer<void> {
  const cell = new Cell(setup.classes.levels, 0);
  return (window) => {
    const linker = new StrandLinker(scratch);
    new CellTracer(setup, window, findClassRuns(scratch, window, setup.classes), cell, linker).trace();
    linker.drain((strand) => {
      const isWhole = isClosed(strand) || (strand.startKey === NO_KEY && strand.endKey === NO_KEY);
      if (isWhole) packLine(packer, setup, strand.tag, strand.path, isClosed(strand));
      else unfinished.add(strand, strand.tag);
    });
  };
}

export const contourLinesTask = defineTraceTask("contourLines", CONTOUR_MARGIN, startLines);

export function assembleLines(setup: LineSetup, packer: GeometryPacker): Assembler<void> {
  const joiners = new Map<number, Joiner>();
  const pool = new PathPool();
  const allocate = (length: number): Path => packer.roomFor(length);
  const addStrand = (strand: Strand): void => {
    const joiner = joiners.get(strand.tag) ?? new Joiner(pool, allocate);
    joiners.set(strand.tag, joiner);
    const ring = joiner.add(strand);
    if (ring) packLine(packer, setup, strand.tag, ring, true);
  };
  return {
    add: (unfinished) => forEachStrand(unfinished, addStrand),
    *finishAbove(y) {
      // The windows from here on share the row of samples just above.
      const firstLiveKey = firstKeyOfRow(setup.sweep, y - 1);
      for (const [level, joiner] of joiners) {
        for (const line of joiner.takeEndingBefore(firstLiveKey)) yield packLine(packer, setup, level, line, false);
        if (joiner.isEmpty) joiners.delete(level);
      }
    },
  };
}
