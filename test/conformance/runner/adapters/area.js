import { create } from "rastergraph";
import { adapter, assertImage } from "../compare.js";
import { readConstants, toArguments } from "../decode.js";

const toKernel = (kernel) => (typeof kernel === "string" ? readConstants()[kernel] : kernel);

function compute({ op, sources, params: { borderExtender, ...params } = {} }) {
  return create(op, toArguments({ sources, params }, { kernel: toKernel }), { borderExtender }).getData();
}

export default Object.fromEntries(
  ["Border", "Dilate", "Erode", "Convolve", "KernelStats", "MaskedConvolve"].map((op) => [
    op,
    adapter(["image", "dontCare"], compute, assertImage),
  ]),
);
