import {
  boundsOf,
  create,
  describeValue,
  engineChosenFor,
  type Parameter,
  param,
  RasterGraphError,
  type Rectangle,
  RenderedOp,
  rectangleBetween,
  snapshotOf,
  stateOf,
} from "@rastergraph/core";
import { boxOf, type Shapes } from "../shapes.js";
import { maskOfShapes, ThresholdMask } from "./masks.js";

/** Lets a subclass hand its own mask to the constructor of ROI. */
const readyMasks = new WeakSet<RenderedOp>();

/** A region of interest: the pixels of a one-band image that are valid and at least a threshold. It never changes. */
export class ROI {
  readonly #mask: RenderedOp;

  constructor(image: RenderedOp, threshold = 127) {
    if (!(image instanceof RenderedOp) || image.numBands !== 1) {
      const found = image instanceof RenderedOp ? `${image.numBands} bands` : describeValue(image);
      throw new RasterGraphError("INVALID_ARGUMENT", `An ROI is made from a node with one band; found ${found}`);
    }
    const snapshot = snapshotOf(stateOf(image), engineChosenFor(image));
    this.#mask = readyMasks.has(image) ? image : create(ThresholdMask, { image: snapshot, threshold });
  }

  getBounds(): Rectangle {
    return boundsOf(this.#mask.layout);
  }

  /** A lazy one-bit image that is 1 inside. */
  getAsImage(): RenderedOp {
    return snapshotOf(stateOf(this.#mask), engineChosenFor(this.#mask));
  }
}

/** Half the range of image coordinates, so that the side of the bounds is a valid width too. */
const FARTHEST = 2 ** 30 - 1;

/** The mask of a vector ROI. It costs its vertices, however many pixels it spans. */
export function maskOfOutline(shapes: Shapes, antiAliasing: boolean): RenderedOp {
  const box = shapes.coordinates.length > 0 ? boxOf(shapes.coordinates) : [0, 0, 0, 0];
  const [minX, minY, maxX, maxY] = box.map((value) => Math.max(-FARTHEST, Math.min(FARTHEST, value)));
  const [left, top] = [Math.floor(minX), Math.floor(minY)];
  const bounds = rectangleBetween(left, top, Math.max(left + 1, Math.ceil(maxX)), Math.max(top + 1, Math.ceil(maxY)));
  const mask = maskOfShapes(shapes, antiAliasing, bounds);
  readyMasks.add(mask);
  return mask;
}

/** A parameter that takes any kind of ROI. The operator gets its mask as an input of the same name. */
export function roiParameter(help: string): Parameter<ROI, ROI, true> {
  return param.custom<ROI>({
    help,
    kind: "roi",
    expects: "an ROI, ROIShape or ROIGeometry",
    capture: (input) => (input instanceof ROI ? input : undefined),
    toImage: (roi: ROI) => roi.getAsImage(),
  });
}
