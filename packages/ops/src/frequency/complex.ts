// Point operators on complex images, whose bands are pairs: a real part, then an imaginary one.
import {
  boundsOf,
  commonType,
  defineOperator,
  describeRectangle,
  ExpressionOpImage,
  intersect,
  type OpImageSetup,
  type PixelSource,
  type Rectangle,
  type RenderedOp,
  toBounds,
} from "@rastergraph/core";
import { type DataType, isFloat, limitsOf, px, type Value } from "@rastergraph/kernel";

/** The property that says whether an image's bands are pairs of a real and an imaginary part. */
export const COMPLEX_PROPERTY = "COMPLEX";

type Complex = readonly [re: Value, im: Value];

export function checkPairs({ numBands }: RenderedOp): string | undefined {
  if (numBands % 2 === 0) return undefined;
  return `a complex source has pairs of bands, real then imaginary; found ${numBands} band(s)`;
}

/** The bands of one element of the result. A source with a single element serves them all. */
type ElementFormula = (sources: readonly PixelSource[], element: number, resultType: DataType) => readonly Value[];

class ElementImage extends ExpressionOpImage {
  constructor(
    setup: OpImageSetup,
    private readonly bandsEach: number,
    private readonly formula: ElementFormula,
  ) {
    super(setup);
  }

  override express(sources: readonly PixelSource[]): readonly Value[] {
    const { numBands, dataType } = this.layout;
    const elements = { length: numBands / this.bandsEach };
    return Array.from(elements, (_, element) => this.formula(sources, element, dataType)).flat();
  }
}

function pairOf(source: PixelSource, element: number): Complex {
  const first = (2 * element) % source.layout.numBands;
  return [source.band(first), source.band(first + 1)];
}

const realOf = (source: PixelSource, element: number): Value => source.band(element % source.layout.numBands);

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

function defineUnary<const Name extends string>(
  name: Name,
  description: string,
  bandsEach: 1 | 2,
  formula: (value: Complex, resultType: DataType) => readonly Value[],
) {
  return defineOperator({
    name,
    description,
    cost: 2,
    sources: { source0: { help: "Pairs of bands: real, then imaginary" } },
    parameters: {},
    validate: ({ sources }) => checkPairs(sources.source0),
    layout: ({ sources }) => ({ numBands: (sources.source0.numBands / 2) * bandsEach }),
    image: (setup) =>
      new ElementImage(setup, bandsEach, ([source], element, type) => formula(pairOf(source, element), type)),
    properties: { [COMPLEX_PROPERTY]: (): boolean => bandsEach === 2 },
  });
}

/** The result covers what both sources do, in a type that holds both. */
function defineBinary<const Name extends string>(
  name: Name,
  description: string,
  [firstHelp, secondHelp]: readonly [string, string],
  sourceBandsEach: 1 | 2,
  formula: ElementFormula,
) {
  const overlapOf = (a: RenderedOp, b: RenderedOp): Rectangle | undefined =>
    intersect(boundsOf(a.layout), boundsOf(b.layout));
  return defineOperator({
    name,
    description,
    cost: 2,
    sources: { source0: { help: firstHelp }, source1: { help: secondHelp } },
    parameters: {},
    validate: ({ sources: { source0, source1 } }) => {
      const [a, b] = [source0, source1].map(({ layout }) => describeRectangle(boundsOf(layout)));
      if (!overlapOf(source0, source1)) return `the sources share no pixel; found ${a} and ${b}`;
      return sourceBandsEach === 2 ? (checkPairs(source0) ?? checkPairs(source1)) : undefined;
    },
    layout: ({ sources: { source0, source1 } }) => {
      const counts = [source0, source1].map(({ numBands }) => numBands / sourceBandsEach);
      return {
        ...toBounds(overlapOf(source0, source1) as Rectangle),
        numBands: 2 * (counts.includes(1) ? Math.max(...counts) : Math.min(...counts)),
        dataType: commonType([source0.dataType, source1.dataType]),
      };
    },
    image: (setup) => new ElementImage(setup, 2, formula),
    properties: { [COMPLEX_PROPERTY]: (): boolean => true },
  });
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
