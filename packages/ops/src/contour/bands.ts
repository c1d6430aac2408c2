// Filled band n holds the ground of class n. Its outline is the line of the level below it, the line of the level above
// it backwards, and its share of the rim of the data.
import type { TaskContext } from "@rastergraph/core";
import type { GeometryPacker } from "@rastergraph/geometry";
import { forEachStrand, isClosed, NO_KEY, StrandLinker, StrandPacker } from "../tracing/strands.js";
import { type Assembler, defineTraceTask, type Tracer } from "../tracing/trace-job.js";
import { CENTRE, Cell, LEAST_SPACING } from "./cell.js";
import { type CellRules, CellTracer, CONTOUR_MARGIN } from "./cell-tracer.js";
import { type Classes, findClassRuns } from "./classes.js";
import { fillOutline, type Stroke } from "./fill-outline.js";

export interface BandSetup extends CellRules {
  readonly classes: Classes;
  readonly simplify: boolean;
}

/** Adds the edge from one point of a cell to another, cut where levels cross it. */
function addRimEdge(rim: StrandPacker, linker: StrandLinker, cell: Cell, from: number, to: number): void {
  if (!cell.hasData(from) || !cell.hasData(to)) return;
  const { xs, ys, classes } = cell;
  const origin = cell.cross(from, to, linker);
  const step = classes[from] < classes[to] ? 1 : -1;
  const path = Float64Array.of(xs[from], ys[from], 0, 0);
  for (let band = classes[from]; band !== classes[to] + step; band += step) {
    path.set(band === classes[to] ? [xs[to], ys[to]] : linker.pointOf(origin + Math.min(band, band + step)), 2);
    rim.add({ startKey: NO_KEY, endKey: NO_KEY, path }, band);
    path.copyWithin(0, 2);
  }
}

/**
 * A cell that is not drawn adds its sides backwards. Where the cell beyond is drawn, that is its rim; where it is not,
 * the two cancel. So no cell has to look at its neighbours.
 */
function addRim(rim: StrandPacker, linker: StrandLinker, cell: Cell): void {
  if (cell.hasData(CENTRE)) {
    const gap = cell.values.findIndex(Number.isNaN);
    addRimEdge(rim, linker, cell, (gap + 3) & 3, CENTRE);
    addRimEdge(rim, linker, cell, CENTRE, (gap + 1) & 3);
  } else for (let corner = 0; corner < 4; corner++) addRimEdge(rim, linker, cell, (corner + 1) & 3, corner);
}

/** The strands of lines are tagged by level. It gives those of the rim, tagged by band. */
function startBands(
  setup: BandSetup,
  { scratch }: TaskContext,
  _: GeometryPacker,
  lines: StrandPacker,
): Tracer<Float64Array> {
  const rim = new StrandPacker();
  const cell = new Cell(setup.classes.levels, LEAST_SPACING);
  return (window) => {
    const linker = new StrandLinker(scratch);
    const runs = findClassRuns(scratch, window, setup.classes);
    new CellTracer(setup, window, runs, cell, linker, () => addRim(rim, linker, cell)).trace();
    linker.drain((strand) => lines.add(strand, strand.tag));
    return rim.take();
  };
}

export const contourBandsTask = defineTraceTask("contourBands", CONTOUR_MARGIN, startBands);

/** A band may span the image, so none is finished before the last window. */
export function assembleBands({ simplify }: BandSetup, packer: GeometryPacker): Assembler<Float64Array> {
  const outlines = new Map<number, Stroke[]>();
  const addStroke = (band: number, stroke: Stroke): void => {
    if (!outlines.get(band)?.push(stroke)) outlines.set(band, [stroke]);
  };
  return {
    add: (lines, rim) => {
      forEachStrand(lines.slice(), (strand) => {
        addStroke(strand.tag + 1, { path: strand.path, isRing: isClosed(strand), isBackwards: false });
        addStroke(strand.tag, { path: strand.path, isRing: isClosed(strand), isBackwards: true });
      });
      forEachStrand(rim, ({ tag, path }) => addStroke(tag, { path, isRing: false, isBackwards: false }));
    },
    *finishAbove(y) {
      if (Number.isFinite(y)) return;
      for (const [band, strokes] of [...outlines].sort(([a], [b]) => a - b)) {
        for (const polygon of fillOutline(strokes, simplify)) yield packer.add(band, [polygon], true);
      }
    },
  };
}
