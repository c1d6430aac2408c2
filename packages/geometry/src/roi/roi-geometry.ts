import { type Engine, param, readOptions, SOURCE_HINTS } from "@rastergraph/core";
import type { Shapes } from "../shapes.js";
import { type PolygonsInput, polygonsParameter, recapture } from "./polygons.js";
import { SAVE } from "./roi.js";
import { VectorROI, WITH_OUTLINE } from "./vector-roi.js";

export interface ROIGeometryOptions {
  /** The mask takes pixels that are more than half covered. If false, those whose top-left corner is inside. */
  readonly antiAliasing?: boolean;
  /** Rounds every vertex to the nearest pixel corner, here and in the ROIs that are made from this one. */
  readonly useFixedPrecision?: boolean;
  /** Hints for the image that `getAsImage` gives. */
  readonly tileWidth?: number;
  readonly tileHeight?: number;
  readonly engine?: Engine;
}

const GEOMETRY = polygonsParameter("The region");

const OPTIONS = {
  antiAliasing: param.boolean("Take pixels more than half covered, and not by their top-left corner").default(true),
  // The Javadoc says true, but its code and the reference cases have false.
  useFixedPrecision: param.boolean("Round every vertex to the nearest pixel corner").default(false),
  ...SOURCE_HINTS,
};

function roundVertices(outline: Shapes): Shapes {
  return recapture({ ...outline, coordinates: outline.coordinates.map((value) => Math.round(value) + 0) });
}

/** Polygons in image coordinates. It costs their vertices, however many pixels they span. */
export class ROIGeometry extends VectorROI {
  /** Spelled as in JAITools. */
  static readonly DEFAULT_ROIGEOMETRY_ANTIALISING = OPTIONS.antiAliasing.defaultValue as boolean;
  static readonly DEFAULT_ROIGEOMETRY_USEFIXEDPRECISION = OPTIONS.useFixedPrecision.defaultValue as boolean;

  readonly #options: ROIGeometryOptions;

  constructor(geometry: PolygonsInput, options?: ROIGeometryOptions) {
    const outline = GEOMETRY.read("ROIGeometry", "geometry", geometry);
    const settings = readOptions("ROIGeometry", OPTIONS, options);
    const { antiAliasing, useFixedPrecision, ...hints } = settings;
    super(useFixedPrecision ? roundVertices(outline) : outline, antiAliasing, hints);
    this.#options = settings;
  }

  override [SAVE](): object {
    return { geometry: super[SAVE](), ...this.#options, engine: undefined };
  }

  protected override [WITH_OUTLINE](outline: Shapes): ROIGeometry {
    // The parameter takes its own captured form too.
    return new ROIGeometry(outline as never, this.#options);
  }
}
