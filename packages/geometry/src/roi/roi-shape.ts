import {
  type AffineTransform,
  chainTransforms,
  describeValue,
  IDENTITY,
  param,
  RasterGraphError,
  type Rectangle,
  readOptions,
} from "@rastergraph/core";
import type { Position } from "../geojson.js";
import { areValidPolygons, fillRings } from "../jsts/overlay.js";
import { type Shapes, transformShapes } from "../shapes.js";
import { interiorOf } from "./masks.js";
import {
  isRectangle,
  type PolygonsInput,
  polygonsOfShape,
  polygonsParameter,
  recapture,
  shapeOfPolygons,
} from "./polygons.js";
import { flattenPath } from "./svg-path.js";
import { TRANSFORMED, VectorROI, WITH_OUTLINE } from "./vector-roi.js";

/** How far an edge may stray from the curve that it stands for, in pixels. */
const FLATNESS = 1e-3;

const WINDING_RULES = ["NON_ZERO", "EVEN_ODD"] as const;
type WindingRule = (typeof WINDING_RULES)[number];

export interface ROIShapeOptions {
  /** What a path encloses where it crosses itself. By default NON_ZERO for SVG path data, and EVEN_ODD for vertices. */
  readonly windingRule?: WindingRule;
}

const OPTIONS = { windingRule: param.choice("What a path encloses where it crosses itself", WINDING_RULES).optional() };

const POLYGONS = param.custom<PolygonsInput, Shapes>({
  ...polygonsParameter("The region").definition,
  expects: "{ x, y, width, height }, a list of [x, y], SVG path data, or polygons in JSTS, GeoJSON or WKT",
});

/** The rasteriser fills by the even-odd rule, so a path under the other is redrawn, unless it is one simple ring. */
function applyWindingRule(outline: Shapes, rule: WindingRule | undefined): Shapes {
  if (rule !== "NON_ZERO") return outline;
  const rings = polygonsOfShape(outline).flat();
  if (rings.length === 1 && areValidPolygons([rings])) return outline;
  return shapeOfPolygons(fillRings(rings, (x, y) => interiorOf(outline).windingAt(x, y) !== 0));
}

/** Kept so that a shape that is enlarged can have its curves drawn again, finely enough for the new size. */
class CurvedPath {
  constructor(
    private readonly pathData: string,
    private readonly rule: WindingRule,
    private readonly transform: AffineTransform = IDENTITY,
  ) {}

  transformed(transform: AffineTransform): CurvedPath {
    return new CurvedPath(this.pathData, this.rule, chainTransforms(this.transform, transform));
  }

  toOutline(): Shapes {
    const enlargement = Math.hypot(...this.transform.slice(0, 4));
    const outline = shapeOfPolygons([flattenPath(this.pathData, FLATNESS / enlargement)]);
    return recapture(transformShapes(applyWindingRule(outline, this.rule), this.transform));
  }
}

function readShape(shape: unknown, rule: WindingRule | undefined): CurvedPath | Shapes {
  if (shape instanceof CurvedPath) return shape;
  const isPathData = typeof shape === "string" && !/^\s*(SRID|POLYGON|MULTI)/i.test(shape);
  if (isPathData) return new CurvedPath(shape, rule ?? "NON_ZERO");
  const rings = Array.isArray(shape) && (Array.isArray(shape[0]?.[0]) ? shape : [shape]);
  return applyWindingRule(
    POLYGONS.read("ROIShape", "shape", rings ? { type: "Polygon", coordinates: rings } : shape),
    rule,
  );
}

/** A rectangle, an ellipse or a closed path, in image coordinates. Its mask has the pixels more than half covered. */
export class ROIShape extends VectorROI {
  readonly #path: CurvedPath | undefined;

  /** Takes a rectangle, the vertices of a ring, several rings, SVG path data, or what ROIGeometry takes. */
  constructor(
    shape: PolygonsInput | readonly Position[] | readonly (readonly Position[])[],
    options?: ROIShapeOptions,
  ) {
    const read = readShape(shape, readOptions("ROIShape", OPTIONS, options).windingRule);
    super(read instanceof CurvedPath ? read.toOutline() : read, true);
    this.#path = read instanceof CurvedPath ? read : undefined;
  }

  /** The ellipse that just fits a rectangle. */
  static ellipse(frame: Rectangle): ROIShape {
    if (!isRectangle(frame)) {
      const message = `An ellipse is made from its frame, { x, y, width, height }; found ${describeValue(frame)}`;
      throw new RasterGraphError("INVALID_ARGUMENT", message);
    }
    const { x, y, width, height } = frame;
    const [middleX, middleY] = [x + width / 2, y + height / 2];
    // In quarters, so that the four extremes are vertices and the bounds are the frame.
    const ends = [`${x + width} ${middleY}`, `${middleX} ${y + height}`, `${x} ${middleY}`, `${middleX} ${y}`];
    const arcs = ends.map((end) => `A${width / 2} ${height / 2} 0 0 1 ${end}`);
    return new ROIShape(`M${ends[3]}${arcs.join("")}Z`, { windingRule: "EVEN_ODD" });
  }

  // The constructor takes these two internal forms too.

  protected override [WITH_OUTLINE](outline: Shapes): ROIShape {
    return new ROIShape(outline as never);
  }

  protected override [TRANSFORMED](transform: AffineTransform): VectorROI {
    return this.#path ? new ROIShape(this.#path.transformed(transform) as never) : super[TRANSFORMED](transform);
  }
}
