import { create } from "rastergraph";
import { adapter, assertImage } from "../compare.js";
import { toArguments } from "../decode.js";

export default {
  VectorBinarize: adapter(
    ["image", "dontCare"],
    (testCase) => create("VectorBinarize", toArguments(testCase, { geometry: ({ wkt }) => wkt })).getData(),
    assertImage,
  ),
};
