import {
  boundsOf,
  intersect,
  type NodeState,
  type Rectangle,
  type RenderedOp,
  rectangleBetween,
  type Schedule,
  scheduleTiles,
  stateOf,
  streamingGridOf,
  workGridOf,
} from "@rastergraph/core";
import { type ROI, type RoiInput, sideOfMask, toRoiInput } from "@rastergraph/geometry";

/** The images that a statistics job reads, the values first, and the tiles in which it can find pixels. */
export class JobInputs {
  readonly states: NodeState[];
  readonly roi: RoiInput | undefined;
  readonly #mask: RenderedOp | undefined;

  constructor(values: RenderedOp, roi: ROI | undefined) {
    this.states = [stateOf(values)];
    this.#mask = roi?.getAsImage();
    this.roi = this.#mask && toRoiInput(this.#mask, this.add(this.#mask));
  }

  /** Gives the image's position. */
  add(image: RenderedOp): number {
    return this.states.push(stateOf(image)) - 1;
  }

  /** The tiles that are within every limit, are wanted, and are not known to lie outside the ROI. */
  schedule(limits: readonly (Rectangle | undefined)[] = [], isWanted?: (rect: Rectangle) => boolean): Schedule {
    const [{ layout }, mask] = [this.states[0], this.#mask];
    const region = [...limits, mask && boundsOf(mask.layout)].reduce<Rectangle>(
      (common, limit) => (limit ? (intersect(common, limit) ?? rectangleBetween(0, 0, 0, 0)) : common),
      boundsOf(layout),
    );
    const mayHavePixels = (rect: Rectangle): boolean =>
      (!isWanted || isWanted(rect)) && (!mask || sideOfMask(mask, rect) !== "OUTSIDE");
    return scheduleTiles(isWanted ? workGridOf(layout) : streamingGridOf(this.states, region), region, mayHavePixels);
  }
}
