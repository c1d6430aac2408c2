import { create } from "rastergraph";
import { adapter, assertImage } from "../compare.js";
import { toArguments } from "../decode.js";

function compute({ op, sources, params: { borderExtender, ...params } = {} }) {
  return create(op, toArguments({ sources, params }), { borderExtender }).getData();
}

export default Object.fromEntries(
  ["Affine", "Scale", "Translate", "Rotate", "Transpose", "SubsampleAverage", "Mosaic"].map((op) => [
    op,
    adapter(["image", "dontCare"], compute, assertImage),
  ]),
);
