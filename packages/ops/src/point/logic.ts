// Operations on the bits of integer samples.
import { definePointOperator, type Layout, param } from "@rastergraph/core";
import { type DataType, type Expression, isFloat, limitsOf, px, widerType } from "@rastergraph/kernel";
import { forBand } from "../parameters.js";
import { ONE_SOURCE, type PointDescriptor, refuseFloats, TWO_SOURCES } from "./common.js";

type Gate = "and" | "or" | "xor";

function bitsTypeOf(layouts: readonly Layout[]): DataType {
  return layouts.map(({ dataType }) => dataType).reduce(widerType);
}

function checkBits(layouts: readonly Layout[]): string | undefined {
  const mixed = "no integer type holds both uint32 and signed samples. Convert one first, with Format";
  return refuseFloats(layouts) ?? (isFloat(bitsTypeOf(layouts)) ? mixed : undefined);
}

/** The low bits of a constant, as a sample of the type. */
function lowBits(constant: number, type: DataType): Expression {
  const [min, max] = limitsOf(type);
  const period = max - min + 1;
  return px.sample(constant - period * Math.floor((constant - min) / period), type);
}

function flipBits(value: Expression, type: DataType): Expression {
  const [min, max] = limitsOf(type);
  return px.sub(min + max, value);
}

function ofTwoImages<const Name extends string>(
  name: Name,
  description: string,
  gate: Gate,
): PointDescriptor<Name, typeof TWO_SOURCES> {
  return definePointOperator({
    name,
    description,
    sources: TWO_SOURCES,
    parameters: {},
    validate: ({ layouts }) => checkBits(layouts),
    handlesNoData: true,
    sample: ({ sources: { source0, source1 }, band }) =>
      px.bitwise(gate, source0.band(band), source1.band(band), bitsTypeOf([source0.layout, source1.layout])),
  });
}

const BITS = param.list(
  param.integer("The bits: one number for each band, or one for all", { min: -(2 ** 31), max: 2 ** 32 - 1 }),
);

function withConstants<const Name extends string>(
  name: Name,
  description: string,
  gate: Gate,
  neutral: number,
): PointDescriptor<Name, typeof ONE_SOURCE, { constants: ReturnType<typeof BITS.default> }> {
  return definePointOperator({
    name,
    description,
    sources: ONE_SOURCE,
    parameters: { constants: BITS.default([neutral]) },
    validate: ({ layouts }) => checkBits(layouts),
    handlesNoData: true,
    sample: ({ sources: { source0 }, parameters, band, layout }) => {
      const type = source0.layout.dataType;
      return px.bitwise(gate, source0.band(band), lowBits(forBand(parameters.constants, band, layout), type), type);
    },
  });
}

export const AndDescriptor = ofTwoImages("And", "The bits that are set in both images.", "and");
export const OrDescriptor = ofTwoImages("Or", "The bits that are set in either image.", "or");
export const XorDescriptor = ofTwoImages("Xor", "The bits in which two images differ.", "xor");

export const AndConstDescriptor = withConstants("AndConst", "Keeps the bits of a constant.", "and", 0xffffffff);
export const OrConstDescriptor = withConstants("OrConst", "Sets the bits of a constant.", "or", 0);
export const XorConstDescriptor = withConstants("XorConst", "Flips the bits of a constant.", "xor", 0);

export const NotDescriptor = definePointOperator({
  name: "Not",
  description: "Flips every bit.",
  sources: ONE_SOURCE,
  parameters: {},
  validate: ({ layouts }) => checkBits(layouts),
  sample: ({ sources: { source0 }, band }) => flipBits(source0.band(band), source0.layout.dataType),
});
