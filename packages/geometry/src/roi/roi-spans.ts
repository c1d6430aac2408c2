// How a task learns which pixels of a tile lie in an ROI.
import {
  areaOf,
  boundsOf,
  contains,
  type Rectangle,
  type RenderedOp,
  stateOf,
  type TaskContext,
} from "@rastergraph/core";
import { nonZeroSpans, type Spans } from "@rastergraph/kernel";
import { Interior } from "../coverage/interior.js";
import type { IndexedShapes } from "../coverage/shape-index.js";
import { interiorBehind } from "./masks.js";

/** Plain data, for a task's set-up. */
export interface RoiInput {
  /** The position of the mask among the job's inputs. */
  readonly input: number;
  readonly outline?: IndexedShapes;
}

export function toRoiInput(mask: RenderedOp, input: number): RoiInput {
  return { input, outline: interiorBehind(stateOf(mask))?.shapes };
}

/** Gives undefined for a tile that is wholly inside. One that an outline does not cross needs no mask. */
export function openRoi(
  roi: RoiInput | undefined,
  { scratch, read, layouts }: TaskContext,
): (rect: Rectangle) => Promise<Spans | undefined> {
  const interior = roi?.outline && new Interior(roi.outline);
  return async (rect) => {
    if (!roi) return undefined;
    const side = contains(boundsOf(layouts[roi.input]), rect) ? interior?.sideOf(rect) : undefined;
    if (side) return side === "INSIDE" ? undefined : new Int32Array();
    const spans = nonZeroSpans(scratch, (await read(roi.input, rect)).bands[0] as Uint8Array);
    return spans[1] - spans[0] === areaOf(rect) ? undefined : spans;
  };
}
