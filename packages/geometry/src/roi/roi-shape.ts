import { describeValue, RasterGraphError, type Rectangle } from "@rastergraph/core";
import type { Position } from "../geojson.js";
import { shapesOf } from "../shapes.js";
import { maskOfOutline, ROI } from "./roi.js";

function cornersOf(shape: Rectangle | readonly Position[]): readonly Position[] {
  if (Array.isArray(shape)) return shape;
  const { x, y, width, height } = Object(shape) as Rectangle;
  if (![x, y, width, height].every(Number.isFinite) || width < 0 || height < 0) {
    const expected = "{ x, y, width, height } or a list of [x, y]";
    throw new RasterGraphError(
      "INVALID_ARGUMENT",
      `An ROIShape is made from ${expected}; found ${describeValue(shape)}`,
    );
  }
  return [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ];
}

/** A rectangle or a closed path, in image coordinates. It takes the pixels that it covers more than half of. */
export class ROIShape extends ROI {
  constructor(shape: Rectangle | readonly Position[]) {
    super(maskOfOutline(shapesOf([{ geometry: { type: "Polygon", coordinates: [cornersOf(shape)] } }]), true));
  }
}
