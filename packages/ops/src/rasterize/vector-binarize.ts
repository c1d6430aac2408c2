import { defineOperator, param } from "@rastergraph/core";
import { maskOfShapes, polygonsParameter } from "@rastergraph/geometry";

export const VectorBinarizeDescriptor = defineOperator({
  name: "VectorBinarize",
  description: "A one-bit image that is 1 inside polygons.",
  sources: {},
  parameters: {
    minx: param.integer("The first column").default(0),
    miny: param.integer("The first row").default(0),
    width: param.integer("Pixels in a row", { min: 1 }),
    height: param.integer("Rows", { min: 1 }),
    geometry: polygonsParameter("Polygons in image coordinates"),
    antiAliasing: param
      .boolean("Take the pixels that are more than half covered, and not those whose top-left corner is inside")
      .default(false),
  },
  compose: ({ parameters: { minx, miny, width, height, geometry, antiAliasing }, hints }) =>
    maskOfShapes(geometry, antiAliasing, { x: minx, y: miny, width, height }, hints),
});
