import {
  type AffineTransform,
  type AnyDescriptor,
  boundsOf,
  contains,
  create,
  createNode,
  describeValue,
  engineChosenFor,
  findDescriptor,
  type Hints,
  type Interpolation,
  intersect,
  type Parameter,
  param,
  RasterGraphError,
  type Rectangle,
  RenderedOp,
  type RequestOptions,
  roundOutwards,
  snapshotOf,
  stateOf,
  union,
} from "@rastergraph/core";
import { type DataType, isFloat, limitsOf } from "@rastergraph/kernel";
import { insertSource } from "./insert-source.js";
import { type Bitmask, listAsBitmask, listAsRectangles } from "./listings.js";
import { hasPixel, scanMask } from "./mask-scan.js";
import { type Combination, CombineMasksDescriptor, isMask, ThresholdMaskDescriptor } from "./masks.js";
import { type AreaArguments, type PlaceArguments, readArea, readPlace, readWindow } from "./query-arguments.js";

// Keyed by symbols that the package does not export: they are for the kinds of ROI, and not for users.
export const COMBINE: unique symbol = Symbol("combine");
export const CAPTURE: unique symbol = Symbol("capture");
export const SAVE: unique symbol = Symbol("save");
export const HAS_OUTLINE: unique symbol = Symbol("hasOutline");

const THRESHOLD = param.custom<number>({
  help: "The least sample that is inside",
  kind: "number",
  expects: "a number",
  capture: (input) => (typeof input === "number" && !Number.isNaN(input) ? input : undefined),
});
const SOURCE_INDEX = param.integer("The position of the mask among the sources", { min: 0 });
export const TRANSFORM: Parameter<ArrayLike<number>, AffineTransform, true> = param.transform(
  "From the ROI's coordinates to the result's",
);

export const NOWHERE: Rectangle = { x: 0, y: 0, width: 0, height: 0 };

/** Halfway between the least and the greatest sample of the type. */
function middleOf(type: DataType): number {
  if (type === "bit") return 1;
  const [min, max] = limitsOf(type);
  return isFloat(type) ? 0 : Math.trunc((min + max) / 2) + 0;
}

/** A new handle, so that edits neither reach it nor spread from it. */
function detach(node: RenderedOp): RenderedOp {
  return snapshotOf(stateOf(node), engineChosenFor(node));
}

function maskOf(image: RenderedOp, threshold: number): RenderedOp {
  return isMask(image) && threshold > 0 && threshold <= 1
    ? image
    : create(ThresholdMaskDescriptor, { image, threshold });
}

export function isEmpty({ width, height }: Rectangle): boolean {
  return width <= 0 || height <= 0;
}

function combineBounds(combination: Combination, a: Rectangle, b: Rectangle): Rectangle {
  if (combination === "intersect") return intersect(a, b) ?? NOWHERE;
  return combination === "subtract" || isEmpty(b) ? a : isEmpty(a) ? b : union(a, b);
}

/** A region of interest: the pixels of a one-band image that are valid and at least a threshold. */
export class ROI {
  readonly #image: RenderedOp;
  #threshold: number;
  #mask: RenderedOp;
  /** Those of the mask, unless they are empty, which an image's cannot be. */
  #bounds: Rectangle;

  /** The threshold is by default the middle of the type's range: 127 for uint8, 1 for bit, and 0 for signed types. */
  constructor(image: RenderedOp, threshold?: number) {
    if (!(image instanceof RenderedOp) || image.numBands !== 1) {
      const found =
        image instanceof RenderedOp ? `${image.numBands} bands. Pick one with BandSelect` : describeValue(image);
      throw new RasterGraphError("INVALID_ARGUMENT", `An ROI is made from a node with one band; found ${found}`);
    }
    this.#image = detach(image);
    this.#threshold = THRESHOLD.read("ROI", "threshold", threshold ?? middleOf(image.dataType));
    this.#mask = maskOf(this.#image, this.#threshold);
    this.#bounds = boundsOf(image.layout);
  }

  getThreshold(): number {
    return this.#threshold;
  }

  /** Nodes and ROIs that were made from this one stay as they are. A vector ROI has no samples, and keeps its region. */
  setThreshold(threshold: number): void {
    this.#threshold = THRESHOLD.read("setThreshold", "threshold", threshold);
    if (!(HAS_OUTLINE in this)) this.#mask = maskOf(this.#image, this.#threshold);
  }

  /** Whole pixels that enclose the region. They may have no width or height. */
  getBounds(): Rectangle {
    return { ...this.#bounds };
  }

  getBounds2D(): Rectangle {
    return this.getBounds();
  }

  /** A lazy one-bit image that is 1 inside. */
  getAsImage(): RenderedOp {
    return detach(this.#mask);
  }

  /** The outline as SVG path data. An ROI of pixels has none. */
  getAsShape(): string | null {
    return null;
  }

  /** Whether a point, or all of a rectangle, is inside. */
  async contains(...args: PlaceArguments<[options?: RequestOptions]>): Promise<boolean> {
    const [place, options] = readPlace("contains", args);
    if ("width" in place && isEmpty(place)) return false;
    const pixels =
      "width" in place ? roundOutwards(place) : { x: Math.floor(place.x), y: Math.floor(place.y), width: 1, height: 1 };
    return contains(this.#bounds, pixels) && !(await hasPixel(this.#mask, pixels, "OUTSIDE", options));
  }

  /** Whether any area of a rectangle is inside. Touching is not enough. */
  async intersects(...args: AreaArguments<[options?: RequestOptions]>): Promise<boolean> {
    const [rect, options] = readArea("intersects", args);
    return !isEmpty(rect) && hasPixel(this.#mask, roundOutwards(rect), "INSIDE", options);
  }

  /** The pixels of `getAsImage` within a window, in `mask` if one is given. Null if the window misses the bounds. */
  async getAsBitmask(
    ...args: AreaArguments<[mask?: Bitmask | null, options?: RequestOptions]>
  ): Promise<Bitmask | null> {
    const [window, given, options] = readWindow("getAsBitmask", args);
    if (!intersect(window, this.getBounds())) return null;
    const { sink, result } = listAsBitmask(window, given);
    await scanMask(this.#mask, window, sink, options);
    return result;
  }

  /** The pixels of `getAsImage` within a window, from the top down. Null if the window misses the bounds. */
  async getAsRectangleList(...args: AreaArguments<[options?: RequestOptions]>): Promise<Rectangle[] | null> {
    const [window, options] = readWindow("getAsRectangleList", args);
    if (!intersect(window, this.getBounds())) return null;
    const { sink, result } = listAsRectangles();
    await scanMask(this.#mask, window, sink, options);
    return result;
  }

  /** What is in either. */
  add(roi: ROI): ROI {
    return this[COMBINE]("add", roi);
  }

  /** What is in this one and not in the other. */
  subtract(roi: ROI): ROI {
    return this[COMBINE]("subtract", roi);
  }

  /** What is in both. */
  intersect(roi: ROI): ROI {
    return this[COMBINE]("intersect", roi);
  }

  /** What is in just one of them. */
  exclusiveOr(roi: ROI): ROI {
    return this[COMBINE]("exclusiveOr", roi);
  }

  /** Moves the region by [m00, m10, m01, m11, m02, m12]. The result has no georeferencing, so it fits any grid. */
  transform(transform: ArrayLike<number>, interpolation?: Interpolation): ROI {
    const args = {
      transform: TRANSFORM.read("transform", "transform", transform),
      interpolation,
      backgroundValues: [0],
    };
    const image = createNode("Affine", args, undefined, this.#mask);
    return new ROI(create(ThresholdMaskDescriptor, { image, threshold: 1, fitsAnyGrid: true }));
  }

  /** Puts `getAsImage` among an operator's sources, at `sourceIndex`. The new ROI is where the result is at least 1. */
  performImageOp(operator: string | AnyDescriptor, args?: object | null, sourceIndex = 0, hints?: Hints | null): ROI {
    const descriptor = findDescriptor(operator);
    const index = SOURCE_INDEX.read("performImageOp", "sourceIndex", sourceIndex);
    return new ROI(
      createNode(descriptor, insertSource(descriptor, args ?? {}, index, this.getAsImage()), hints ?? undefined),
      1,
    );
  }

  [COMBINE](combination: Combination, other: ROI): ROI {
    if (!(other instanceof ROI)) {
      const message = `${combination} takes an ROI, ROIShape or ROIGeometry; found ${describeValue(other)}`;
      throw new RasterGraphError("INVALID_ARGUMENT", message);
    }
    const [own, others] = [this, other].map((roi) => intersect(roi.getBounds(), roi.#bounds) ?? NOWHERE);
    const bounds = combineBounds(combination, own, others);
    const drawn = isEmpty(bounds) ? { x: 0, y: 0, width: 1, height: 1 } : bounds;
    const combined = new ROI(
      create(CombineMasksDescriptor, { roi: this.#mask, other: other.#mask, combination, bounds: drawn }),
    );
    combined.#bounds = bounds;
    return combined;
  }

  /** Data and nodes, for the JSON of a graph. */
  [SAVE](): object {
    return { image: this.#image, threshold: this.#threshold };
  }

  /** An equal ROI that `setThreshold` on this one does not change. */
  [CAPTURE](): ROI {
    if (HAS_OUTLINE in this) return this;
    const copy = new ROI(this.#image, this.#threshold);
    copy.#bounds = this.#bounds;
    return copy;
  }
}

/** A parameter that takes any kind of ROI, or the ones of a one-bit node. The operator gets the mask as an input. */
export function roiParameter(help: string): Parameter<ROI | RenderedOp, ROI, true> {
  return param.custom<ROI | RenderedOp, ROI>({
    help,
    kind: "roi",
    expects: "an ROI, ROIShape or ROIGeometry, or a one-bit node",
    capture: (input) => {
      if (input instanceof RenderedOp) return input.dataType === "bit" ? new ROI(input) : undefined;
      return input instanceof ROI ? input[CAPTURE]() : undefined;
    },
    toImage: (roi: ROI) => roi.getAsImage(),
  });
}
