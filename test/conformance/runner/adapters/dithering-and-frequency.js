import { ColorCube, create, Kernel } from "rastergraph";
import { adapter, assertImage } from "../compare.js";
import { toArguments } from "../decode.js";

const constantOf = (holder) => (value) => (typeof value === "string" ? holder[value] : value);
const DECODERS = {
  colorMap: constantOf(ColorCube),
  ditherMask: constantOf(Kernel),
  errorKernel: constantOf(Kernel),
};

const compute = (testCase) => create(testCase.op, toArguments(testCase, DECODERS)).getData();

function assertSpectrum(raster, testCase) {
  assertImage(raster, testCase, Math.max(...testCase.expect.image.bands.flat().map(Math.abs)));
}

export default Object.fromEntries([
  ...["OrderedDither", "ErrorDiffusion"].map((op) => [op, adapter(["image"], compute, assertImage)]),
  ...["DFT", "IDFT", "DCT", "IDCT"].map((op) => [op, adapter(["image"], compute, assertSpectrum)]),
]);
