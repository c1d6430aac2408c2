import {
  type AffineTransform,
  chainTransforms,
  EACH_FOOTPRINT,
  Envelope,
  GeometricOpImage,
  type GeometricSetup,
  invertTransform,
  isReduction,
  LOCATE_ROW,
  type Point,
  REACH,
  RENDER,
  type Rectangle,
  type ResamplingOptions,
  rectangleBetween,
  type Stretches,
  type Tile,
  transformPoint,
  transformRectangle,
  translation,
  type Workspace,
} from "@rastergraph/core";

/** The same transform for coordinates in which whole numbers are pixel centres. */
function betweenCentres(transform: AffineTransform): AffineTransform {
  return chainTransforms(chainTransforms(translation(0.5, 0.5), transform), translation(-0.5, -0.5));
}

export function isWholeShift([m00, m10, m01, m11, m02, m12]: AffineTransform): boolean {
  return m00 === 1 && m10 === 0 && m01 === 0 && m11 === 1 && Number.isInteger(m02) && Number.isInteger(m12);
}

/** The pixels that a rectangle overlaps by more than rounding. */
export function pixelsUnder({ x, y, width, height }: Rectangle): Rectangle {
  const [left, top] = [x, y].map((edge) => Math.floor(edge + 1e-9) + 0);
  const [right, bottom] = [x + width, y + height].map((edge) => Math.ceil(edge - 1e-9));
  return rectangleBetween(left, top, Math.max(left + 1, right), Math.max(top + 1, bottom));
}

/** Resamples through a transform from the source's image coordinates to the result's. */
export class AffineImage extends GeometricOpImage {
  readonly #forward: AffineTransform;
  readonly #backward: AffineTransform;

  constructor(
    setup: GeometricSetup,
    private readonly transform: AffineTransform,
    options: ResamplingOptions,
  ) {
    // Every method gives a pixel's own value at its centre.
    super(setup, isWholeShift(transform) ? { ...options, interpolation: "NEAREST" } : options);
    this.#forward = betweenCentres(transform);
    this.#backward = betweenCentres(invertTransform(transform));
  }

  override mapDestPoint({ x, y }: Point): Point {
    // In the order of a stretch's sums, so that the corners of a rectangle bound its positions exactly.
    const [m00, m10, m01, m11, m02, m12] = this.#backward;
    return { x: m01 * y + m02 + x * m00, y: m11 * y + m12 + x * m10 };
  }

  override mapSourcePoint({ x, y }: Point): Point {
    return transformPoint(this.#forward, x, y);
  }

  override mapDestRect(destRect: Rectangle, _sourceIndex: number): Rectangle {
    const method = this.interpolation;
    const { x, y, width, height } = destRect;
    const envelope = new Envelope();
    for (const row of [y, y + height - 1]) {
      for (const column of [x, x + width - 1]) {
        const corner = { x: column, y: row, width: 1, height: 1 };
        if (isReduction(method)) this[EACH_FOOTPRINT](corner, (footprint) => envelope.addPixelsUnder(footprint));
        else envelope.addPoint(this.mapDestPoint(corner));
      }
    }
    return isReduction(method) ? envelope.toPixels(0, 0) : envelope.toPixels(...REACH[method]);
  }

  override mapSourceRect(sourceRect: Rectangle, _sourceIndex: number): Rectangle {
    return pixelsUnder(transformRectangle(this.transform, this.withReach(sourceRect)));
  }

  override [LOCATE_ROW](x: number, y: number, width: number, stretches: Stretches): void {
    const [m00, m10, m01, m11, m02, m12] = this.#backward;
    stretches.add(m01 * y + m02, m11 * y + m12, m00, m10, x, width);
  }

  override [RENDER](rect: Rectangle, inputs: readonly (Tile | undefined)[], workspace: Workspace): Tile {
    const [source] = inputs;
    const isMoved = isWholeShift(this.transform) && source?.width === rect.width && source.height === rect.height;
    return isMoved ? { ...source, x: rect.x, y: rect.y, asStored: false } : super[RENDER](rect, inputs, workspace);
  }
}
