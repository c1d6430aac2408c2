import { create } from "rastergraph";
import { adapter, assertImage } from "../compare.js";
import { toArguments } from "../decode.js";

const OPERATORS = "Add Subtract Multiply Divide Rescale Clamp Threshold Binarize Format Lookup BandCombine Crop";

const compute = (testCase) => create(testCase.op, toArguments(testCase)).getData();

export default Object.fromEntries(OPERATORS.split(" ").map((op) => [op, adapter(["image"], compute, assertImage)]));
