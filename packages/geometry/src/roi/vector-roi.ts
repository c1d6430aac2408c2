import {
  type AffineTransform,
  HEAP,
  type Hints,
  type Interpolation,
  intersect,
  type Rectangle,
  type RequestOptions,
  rectangleBetween,
  throwIfAborted,
} from "@rastergraph/core";
import {
  areValidPolygons,
  fillRings,
  type OverlayName,
  type PolygonList,
  toJstsPolygons,
  tryOverlay,
} from "../jsts/overlay.js";
import type { JstsMultiPolygon, JstsPolygon } from "../jsts.js";
import { type Box, boxOf, type Shapes, transformShapes } from "../shapes.js";
import { type Bitmask, type Listing, listAsBitmask, listAsRectangles } from "./listings.js";
import { scanMaskSync } from "./mask-scan.js";
import { COMBINATIONS, type Combination, interiorOf, MaskPainter, maskOfShapes } from "./masks.js";
import { geoJsonOfShape, polygonsOfShape, recapture, shapeOfPolygons } from "./polygons.js";
import { type AreaArguments, type PlaceArguments, readArea, readPlace, readWindow } from "./query-arguments.js";
import { COMBINE, HAS_OUTLINE, isEmpty, NOWHERE, ROI, SAVE, TRANSFORM } from "./roi.js";
import { writePath } from "./svg-path.js";
import { writeWktPolygons } from "./wkt.js";

export const WITH_OUTLINE: unique symbol = Symbol("withOutline");
export const TRANSFORMED: unique symbol = Symbol("transformed");

const OVERLAYS: Readonly<Record<Combination, OverlayName>> = {
  add: "union",
  subtract: "difference",
  intersect: "intersection",
  exclusiveOr: "symDifference",
};

/** Half the range of image coordinates, so that the side of the mask is a valid width too. */
const FARTHEST = 2 ** 30 - 1;

function pixelsRound([minX, minY, maxX, maxY]: Box): Rectangle {
  return rectangleBetween(Math.floor(minX) + 0, Math.floor(minY) + 0, Math.ceil(maxX) + 0, Math.ceil(maxY) + 0);
}

function maskBoundsOf(box: Box | undefined): Rectangle {
  const near = box?.map((value) => Math.max(-FARTHEST, Math.min(FARTHEST, value))) as Box | undefined;
  const { x, y, width, height } = near ? pixelsRound(near) : NOWHERE;
  return { x, y, width: Math.max(1, width), height: Math.max(1, height) };
}

/** What ROIShape and ROIGeometry share. Points and rectangles are tested against the outline, and not against pixels. */
export abstract class VectorROI extends ROI {
  readonly [HAS_OUTLINE] = true;
  readonly #outline: Shapes;
  readonly #box: Box | undefined;
  readonly #antiAliasing: boolean;

  protected constructor(outline: Shapes, antiAliasing: boolean, hints?: Hints) {
    const box = outline.coordinates.length > 0 ? boxOf(outline.coordinates) : undefined;
    super(maskOfShapes(outline, antiAliasing, maskBoundsOf(box), hints));
    this.#outline = outline;
    this.#box = box;
    this.#antiAliasing = antiAliasing;
  }

  /** One of the same kind and settings. */
  protected abstract [WITH_OUTLINE](outline: Shapes): VectorROI;

  override getBounds(): Rectangle {
    return this.#box ? pixelsRound(this.#box) : { ...NOWHERE };
  }

  /** The envelope, not rounded. */
  override getBounds2D(): Rectangle {
    return this.#box ? rectangleBetween(...this.#box) : { ...NOWHERE };
  }

  override getAsShape(): string {
    return writePath(this.#validPolygons());
  }

  /** A new JSTS geometry, which is valid even if the ROI was made from rings that cross. */
  getAsGeometry(): JstsPolygon | JstsMultiPolygon {
    return toJstsPolygons(this.#validPolygons());
  }

  /** The outline as WKT. */
  override toString(): string {
    return writeWktPolygons(polygonsOfShape(this.#outline));
  }

  /** A point on a left or top edge is inside, and one on a right or bottom edge is not. */
  containsSync(...args: PlaceArguments): boolean {
    const [place] = readPlace<[]>("contains", args);
    const interior = interiorOf(this.#outline);
    if (!("width" in place)) return interior.containsPoint(place.x, place.y);
    return !isEmpty(place) && interior.exactSideOf(place) === "INSIDE";
  }

  intersectsSync(...args: AreaArguments): boolean {
    const [rect] = readArea<[]>("intersects", args);
    const near = intersect(rect, this.getBounds());
    return near !== undefined && interiorOf(this.#outline).exactSideOf(near) !== "OUTSIDE";
  }

  getAsBitmaskSync(...args: AreaArguments<[mask?: Bitmask | null]>): Bitmask | null {
    const [window, given] = readWindow("getAsBitmask", args);
    return this.#list(window, () => listAsBitmask(window, given));
  }

  getAsRectangleListSync(...args: AreaArguments): Rectangle[] | null {
    return this.#list(readWindow<[]>("getAsRectangleList", args)[0], listAsRectangles);
  }

  override async contains(...args: PlaceArguments<[options?: RequestOptions]>): Promise<boolean> {
    const [place, options] = readPlace("contains", args);
    throwIfAborted(options?.signal);
    return this.containsSync(place);
  }

  override async intersects(...args: AreaArguments<[options?: RequestOptions]>): Promise<boolean> {
    const [rect, options] = readArea("intersects", args);
    throwIfAborted(options?.signal);
    return this.intersectsSync(rect);
  }

  override add(roi: VectorROI): this;
  override add(roi: ROI): ROI;
  override add(roi: ROI): ROI {
    return super.add(roi);
  }

  override subtract(roi: VectorROI): this;
  override subtract(roi: ROI): ROI;
  override subtract(roi: ROI): ROI {
    return super.subtract(roi);
  }

  override intersect(roi: VectorROI): this;
  override intersect(roi: ROI): ROI;
  override intersect(roi: ROI): ROI {
    return super.intersect(roi);
  }

  override exclusiveOr(roi: VectorROI): this;
  override exclusiveOr(roi: ROI): ROI;
  override exclusiveOr(roi: ROI): ROI {
    return super.exclusiveOr(roi);
  }

  /** Moves the vertices, so there is nothing to interpolate. */
  override transform(transform: ArrayLike<number>, _interpolation?: Interpolation): this {
    return this[TRANSFORMED](TRANSFORM.read("transform", "transform", transform)) as this;
  }

  protected [TRANSFORMED](transform: AffineTransform): VectorROI {
    return this[WITH_OUTLINE](recapture(transformShapes(this.#outline, transform)));
  }

  override [COMBINE](combination: Combination, other: ROI): ROI {
    if (!(other instanceof VectorROI)) return super[COMBINE](combination, other);
    const [own, others] = [this.#validPolygons(), other.#validPolygons()];
    const isInside = (x: number, y: number): boolean =>
      COMBINATIONS[combination](this.containsSync(x, y), other.containsSync(x, y)) === true;
    const polygons = tryOverlay(OVERLAYS[combination], own, others) ?? fillRings([...own, ...others].flat(), isInside);
    return this[WITH_OUTLINE](shapeOfPolygons(polygons));
  }

  override [SAVE](): object {
    return geoJsonOfShape(this.#outline);
  }

  #validPolygons(): PolygonList {
    const polygons = polygonsOfShape(this.#outline);
    if (areValidPolygons(polygons)) return polygons;
    return fillRings(polygons.flat(), (x, y) => this.containsSync(x, y));
  }

  #list<Result>(window: Rectangle, start: () => Listing<Result>): Result | null {
    if (!intersect(window, this.getBounds())) return null;
    const { sink, result } = start();
    const painter = new MaskPainter(interiorOf(this.#outline), this.#antiAliasing);
    scanMaskSync(this.getAsImage(), window, sink, (rect) => painter.paint(rect, HEAP));
    return result;
  }
}
