import {
  areaOf,
  defineOperator,
  type Layout,
  type NodeContext,
  type OperatorDescriptor,
  onlyForPixels,
  param,
  type Request,
  untiledLayout,
} from "@rastergraph/core";
import { COMPLEX_PROPERTY, checkPairs } from "./complex.js";
import { bytesOfSpectrum, computeSpectrum, type Spectrum, type SpectrumPlan, type TransformName } from "./spectrum.js";
import { SpectrumImage } from "./spectrum-image.js";

const SCALINGS = {
  SCALING_NONE: "SCALING_NONE",
  SCALING_UNITARY: "SCALING_UNITARY",
  SCALING_DIMENSIONS: "SCALING_DIMENSIONS",
} as const;
const NATURES = {
  REAL_TO_COMPLEX: "REAL_TO_COMPLEX",
  COMPLEX_TO_COMPLEX: "COMPLEX_TO_COMPLEX",
  COMPLEX_TO_REAL: "COMPLEX_TO_REAL",
} as const;
type Scaling = keyof typeof SCALINGS;
type DataNature = keyof typeof NATURES;

const SOURCE = { source0: { help: "Its sides are padded with zeros to powers of two" } } as const;
type Context = Pick<NodeContext<typeof SOURCE>, "sources" | "hints">;

function powerOfTwoFrom(side: number): number {
  let power = 1;
  while (power < side) power *= 2;
  return power;
}

function planOf(
  transform: TransformName,
  { sources: { source0 }, hints }: Context,
  dataNature?: DataNature,
): SpectrumPlan {
  return {
    transform,
    type: source0.dataType === "float64" || hints.dataType === "float64" ? "float64" : "float32",
    width: powerOfTwoFrom(source0.width),
    height: powerOfTwoFrom(source0.height),
    sourceBands: source0.numBands,
    readsComplex: dataNature !== undefined && dataNature !== "REAL_TO_COMPLEX",
  };
}

function layoutOf(plan: SpectrumPlan, numBands: number): Partial<Layout> {
  const { transform, type, width, height } = plan;
  return {
    ...untiledLayout(transform, plan, bytesOfSpectrum(plan)),
    width,
    height,
    numBands,
    dataType: type,
    noData: undefined,
    hasMask: false,
  };
}

function preparation(
  transform: TransformName,
): (context: Context & Request & { parameters: { dataNature?: DataNature } }) => Promise<Spectrum> {
  return onlyForPixels((context) =>
    computeSpectrum(context.sources.source0, planOf(transform, context, context.parameters.dataNature), context),
  );
}

const BANDS_PER_SOURCE_BAND = { REAL_TO_COMPLEX: 2, COMPLEX_TO_COMPLEX: 1, COMPLEX_TO_REAL: 0.5 };

function scaleOf(scaling: Scaling, pixels: number): number {
  return scaling === "SCALING_NONE" ? 1 : 1 / (scaling === "SCALING_UNITARY" ? Math.sqrt(pixels) : pixels);
}

function defineFourier<const Name extends "DFT" | "IDFT">(
  name: Name,
  description: string,
  scaling: Scaling,
  nature: DataNature,
) {
  return {
    ...SCALINGS,
    ...NATURES,
    ...defineOperator({
      name,
      description,
      sources: SOURCE,
      untiled: true,
      parameters: {
        scalingType: param
          .choice("Divides by nothing, by the root of the pixel count, or by the count", Object.values(SCALINGS))
          .default(scaling),
        dataNature: param
          .choice("Whether source and result have pairs of bands: real, then imaginary", Object.values(NATURES))
          .default(nature),
      },
      validate: ({ sources, parameters }) =>
        parameters.dataNature === "REAL_TO_COMPLEX" ? undefined : checkPairs(sources.source0),
      layout: (context) => {
        const { dataNature } = context.parameters;
        return layoutOf(
          planOf(name, context, dataNature),
          context.sources.source0.numBands * BANDS_PER_SOURCE_BAND[dataNature],
        );
      },
      prepare: preparation(name),
      image: (setup) =>
        new SpectrumImage(setup, setup.prepared, scaleOf(setup.parameters.scalingType, areaOf(setup.layout))),
      properties: { [COMPLEX_PROPERTY]: ({ parameters }): boolean => parameters.dataNature !== "COMPLEX_TO_REAL" },
    }),
  };
}

function defineCosine<const Name extends "DCT" | "IDCT">(
  name: Name,
  description: string,
): OperatorDescriptor<Name, typeof SOURCE, Record<never, never>, Record<never, never>, Spectrum> {
  return defineOperator({
    name,
    description,
    sources: SOURCE,
    untiled: true,
    parameters: {},
    layout: (context) => layoutOf(planOf(name, context), context.sources.source0.numBands),
    prepare: preparation(name),
    image: (setup) => new SpectrumImage(setup, setup.prepared, 1),
  });
}

export const DFTDescriptor = defineFourier(
  "DFT",
  "The discrete Fourier transform, with a negative exponent.",
  "SCALING_NONE",
  "REAL_TO_COMPLEX",
);
export const IDFTDescriptor = defineFourier(
  "IDFT",
  "The inverse discrete Fourier transform.",
  "SCALING_DIMENSIONS",
  "COMPLEX_TO_REAL",
);
export const DCTDescriptor = defineCosine("DCT", "The orthonormal discrete cosine transform of type II, band by band.");
export const IDCTDescriptor = defineCosine("IDCT", "Undoes DCT.");
