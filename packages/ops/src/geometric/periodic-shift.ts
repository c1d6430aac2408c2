import { create, defineOperator, param, type RenderedOp } from "@rastergraph/core";
import { Layers } from "./layers.js";
import { ONE_SOURCE, roiFollows } from "./moving.js";

/** The two shifts of an axis that between them bring every pixel into view. */
function copiesAlong(size: number, shift = Math.floor(size / 2)): number[] {
  const within = ((shift % size) + size) % size;
  return [-within, size - within];
}

export const PeriodicShiftDescriptor = defineOperator({
  name: "PeriodicShift",
  description:
    "Rolls the image left and up, wrapping round. The defaults put a spectrum's zero frequency in the middle.",
  sources: ONE_SOURCE,
  parameters: {
    shiftX: param.integer("The column that becomes the first. By default half the width").optional(),
    shiftY: param.integer("The row that becomes the first. By default half the height").optional(),
  },
  compose: ({ sources: { source0 }, parameters: { shiftX, shiftY }, hints }): RenderedOp => {
    const layers = copiesAlong(source0.height, shiftY).flatMap((y) =>
      copiesAlong(source0.width, shiftX).map((x) => ({ shift: { x, y } })),
    );
    const layout = { palette: source0.layout.palette, tileWidth: undefined, tileHeight: undefined };
    return create(Layers, { sources: layers.map(() => source0), stack: { layers, blends: false }, layout }, hints);
  },
  inherit: roiFollows(),
});
