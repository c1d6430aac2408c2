import { forEachStretch, type RowRuns } from "../tracing/row-runs.js";
import type { StrandLinker } from "../tracing/strands.js";
import { edgeKey, type Sweep, type Window } from "../tracing/sweep.js";
import { NO_LABEL } from "./labelling.js";

const [SOUTH, NORTH, EAST, WEST] = [0, 1, 2, 3];

/**
 * Links the corners of every region's boundary, in one pass down the window. A boundary has its region on the right.
 * Where two of a region's pixels meet at a corner it turns right, so a ring never leaves its 4-connected region.
 */
export function linkBoundaries(
  sweep: Sweep,
  window: Window,
  runs: RowRuns,
  labels: Int32Array,
  linker: StrandLinker,
): void {
  const { width, height } = window;
  // For edges under way, the node at the end already passed: the start of one heading south or east, else its end.
  const southward = new Int32Array(width);
  const northward = new Int32Array(width);
  let eastward = 0;
  let westward = 0;
  let row = 0;
  const corner = (column: number, label: number): number => linker.add(window.x + column, window.y + row, label);
  const exit = (column: number, line: number, label: number, heading: number): number => {
    const node = linker.add(Number.NaN, 0, label);
    linker.setKey(node, edgeKey(sweep, window.x + column, window.y + line, heading));
    return node;
  };

  /** The four labels round a vertex. */
  const turnAt = (x: number, nw: number, ne: number, sw: number, se: number): void => {
    const fromNorth = southward[x];
    const toNorth = northward[x];
    const fromWest = eastward;
    const toWest = westward;
    if (nw !== NO_LABEL && nw !== ne && (nw !== sw || sw === se)) {
      const node = corner(x, nw);
      linker.link(fromNorth, node);
      if (nw !== sw) linker.link(node, toWest);
      else eastward = node;
    }
    if (sw !== NO_LABEL && sw !== nw && (sw !== se || se === ne)) {
      const node = corner(x, sw);
      linker.link(fromWest, node);
      if (sw !== se) southward[x] = node;
      else linker.link(node, toNorth);
    }
    if (se !== NO_LABEL && se !== sw && (se !== ne || ne === nw)) {
      northward[x] = corner(x, se);
      if (se !== ne) eastward = northward[x];
      else linker.link(northward[x], toWest);
    }
    if (ne !== NO_LABEL && ne !== se && (ne !== nw || nw === sw)) {
      westward = corner(x, ne);
      if (ne !== nw) linker.link(westward, toNorth);
      else southward[x] = westward;
    }
  };

  let upperLeft = NO_LABEL;
  let lowerLeft = NO_LABEL;
  const visit = (start: number, end: number, upperRun: number, lowerRun: number): void => {
    const upper = labels[upperRun];
    const lower = labels[lowerRun];
    if (start > 0) turnAt(start, upperLeft, upper, lowerLeft, lower);
    upperLeft = upper;
    lowerLeft = lower;
    if (upper === lower) return;
    if (start === 0 && lower !== NO_LABEL) eastward = exit(0, row, lower, EAST);
    if (start === 0 && upper !== NO_LABEL) westward = exit(0, row, upper, WEST);
    if (end === width && lower !== NO_LABEL) linker.link(eastward, exit(width - 1, row, lower, EAST));
    if (end === width && upper !== NO_LABEL) linker.link(exit(width - 1, row, upper, WEST), westward);
  };

  forEachChange(runs, labels, 0, (x, left, right) => {
    if (left !== NO_LABEL) southward[x] = exit(x, 0, left, SOUTH);
    if (right !== NO_LABEL) northward[x] = exit(x, 0, right, NORTH);
  });
  for (row = 1; row < height; row++) forEachStretch(runs, row, visit);
  forEachChange(runs, labels, height - 1, (x, left, right) => {
    if (left !== NO_LABEL) linker.link(southward[x], exit(x, height - 1, left, SOUTH));
    if (right !== NO_LABEL) linker.link(exit(x, height - 1, right, NORTH), northward[x]);
  });
}

function forEachChange(
  { rowStarts, ends }: RowRuns,
  labels: Int32Array,
  row: number,
  visit: (column: number, left: number, right: number) => void,
): void {
  for (let run = rowStarts[row] + 1; run < rowStarts[row + 1]; run++) {
    if (labels[run - 1] !== labels[run]) visit(ends[run - 1], labels[run - 1], labels[run]);
  }
}
