// Point operators on complex images, whose bands are pairs: a real part, then an imaginary one.
import { definePointOperator, type Layout, type PointSource } from "@rastergraph/core";
import { type DataType, isFloat, limitsOf, px, type Value } from "@rastergraph/kernel";

/** The property that says whether an image's bands are pairs of a real and an imaginary part. */
export const COMPLEX_PROPERTY = "COMPLEX";

type Complex = readonly [re: Value, im: Value];

export function checkPairs({ numBands }: Pick<Layout, "numBands">): string | undefined {
  if (numBands % 2 === 0) return undefined;
  return `a complex source has pairs of bands, real then imaginary; found ${numBands} band(s)`;
}

/** A source with a single pair serves every element of the result. */
function pairOf(source: PointSource, element: number): Complex {
  const first = (2 * element) % source.layout.numBands;
  return [source.band(first), source.band(first + 1)];
}

const realOf = (source: PointSource, element: number): Value => source.band(element % source.layout.numBands);

const normOf = ([re, im]: Complex): Value => px.add(px.mul(re, re), px.mul(im, im));
const conjugateOf = ([re, im]: Complex): Complex => [re, px.neg(im)];
const productOf = ([a, b]: Complex, [c, d]: Complex): Complex => [
  px.sub(px.mul(a, c), px.mul(b, d)),
  px.add(px.mul(a, d), px.mul(b, c)),
];

/** An integer type spreads the angles from -π to π over its samples from 0 up. */
const samplesPerRadian = (type: DataType): number => limitsOf(type)[1] / (2 * Math.PI);

function phaseOf([re, im]: Complex, type: DataType): Value {
  const angle = px.call("atan2", Math.atan2, im, re);
  return isFloat(type) ? angle : px.mul(px.add(angle, Math.PI), samplesPerRadian(type));
}

function fromPolar(magnitude: Value, phase: Value, type: DataType): Complex {
  const angle = isFloat(type) ? phase : px.sub(px.div(phase, samplesPerRadian(type)), Math.PI);
  return [px.mul(magnitude, px.call("cos", Math.cos, angle)), px.mul(magnitude, px.call("sin", Math.sin, angle))];
}

const saysComplex = (isComplex: boolean): { properties: { COMPLEX: () => boolean } } => ({
  properties: { [COMPLEX_PROPERTY]: () => isComplex },
});

function defineUnary<const Name extends string>(
  name: Name,
  description: string,
  bandsEach: 1 | 2,
  formula: (value: Complex, resultType: DataType) => readonly Value[],
) {
  const descriptor = definePointOperator({
    name,
    description,
    sources: { source0: { help: "Pairs of bands: real, then imaginary" } },
    parameters: {},
    validate: ({ layouts }) => checkPairs(layouts[0]),
    layout: ({ layouts }) => ({ numBands: (layouts[0].numBands / 2) * bandsEach }),
    sample: ({ sources, band, layout }) =>
      formula(pairOf(sources.source0, Math.floor(band / bandsEach)), layout.dataType)[band % bandsEach],
  });
  return { ...descriptor, ...saysComplex(bandsEach === 2) };
}

function defineBinary<const Name extends string>(
  name: Name,
  description: string,
  [firstHelp, secondHelp]: readonly [string, string],
  sourceBandsEach: 1 | 2,
  formula: (sources: readonly [PointSource, PointSource], element: number) => readonly Value[],
) {
  const descriptor = definePointOperator({
    name,
    description,
    sources: { source0: { help: firstHelp }, source1: { help: secondHelp } },
    parameters: {},
    validate: ({ layouts }) => (sourceBandsEach === 2 ? (checkPairs(layouts[0]) ?? checkPairs(layouts[1])) : undefined),
    layout: ({ layouts }) => {
      const counts = layouts.map(({ numBands }) => numBands / sourceBandsEach);
      return { numBands: 2 * (counts.includes(1) ? Math.max(...counts) : Math.min(...counts)) };
    },
    sample: ({ sources, band }) => formula([sources.source0, sources.source1], Math.floor(band / 2))[band % 2],
  });
  return { ...descriptor, ...saysComplex(true) };
}

export const MagnitudeDescriptor = defineUnary("Magnitude", "√(re² + im²) of each pair of bands.", 1, (value) => [
  px.sqrt(normOf(value)),
]);

export const MagnitudeSquaredDescriptor = defineUnary(
  "MagnitudeSquared",
  "re² + im² of each pair of bands.",
  1,
  (value) => [normOf(value)],
);

export const PhaseDescriptor = defineUnary(
  "Phase",
  "The angle of each pair of bands, from -π to π. An integer type spreads that over its samples from 0 up.",
  1,
  (value, type) => [phaseOf(value, type)],
);

export const ConjugateDescriptor = defineUnary("Conjugate", "Negates the imaginary parts.", 2, conjugateOf);

export const MultiplyComplexDescriptor = defineBinary(
  "MultiplyComplex",
  "The complex product. A source with one pair of bands multiplies every pair of the other.",
  ["Pairs of bands: real, then imaginary", "The other factor"],
  2,
  ([a, b], element) => productOf(pairOf(a, element), pairOf(b, element)),
);

export const DivideComplexDescriptor = defineBinary(
  "DivideComplex",
  "The complex quotient. Division by zero gives no-data.",
  ["Pairs of bands: real, then imaginary", "The divisor"],
  2,
  ([a, b], element) => {
    const divisor = pairOf(b, element);
    return productOf(pairOf(a, element), conjugateOf(divisor)).map((part) => px.div(part, normOf(divisor)));
  },
);

export const PolarToComplexDescriptor = defineBinary(
  "PolarToComplex",
  "Pairs of bands from magnitudes and phases.",
  ["The magnitudes", "The angles, as Phase gives them"],
  1,
  ([magnitude, phase], element) => fromPolar(realOf(magnitude, element), realOf(phase, element), phase.layout.dataType),
);
