import { definePointOperator, type Parameter } from "@rastergraph/core";
import { type DataType, type Expression, isFloat, px } from "@rastergraph/kernel";
import { forBand } from "../parameters.js";
import { finiteByBand, ONE_SOURCE, type PointDescriptor, TWO_SOURCES } from "./common.js";

/** `type` is that of the result. */
type Combine = (a: Expression, b: Expression, type: DataType) => Expression;

/** Integers have no NaN, so 0 / 0 is 0. Other divisions by zero are infinite, and saturate. */
const divide: Combine = (a, b, type) =>
  isFloat(type) ? px.div(a, b) : px.select(px.and(px.eq(a, 0), px.eq(b, 0)), 0, px.div(a, b));

function swapped(combine: Combine): Combine {
  return (a, b, type) => combine(b, a, type);
}

function ofTwoImages<const Name extends string>(
  name: Name,
  description: string,
  combine: Combine,
): PointDescriptor<Name, typeof TWO_SOURCES> {
  return definePointOperator({
    name,
    description,
    sources: TWO_SOURCES,
    parameters: {},
    sample: ({ sources, band, layout }) =>
      combine(sources.source0.band(band), sources.source1.band(band), layout.dataType),
  });
}

function withConstants<const Name extends string, Constants extends Parameter<unknown, readonly number[]>>(
  name: Name,
  description: string,
  constants: Constants,
  combine: Combine,
): PointDescriptor<Name, typeof ONE_SOURCE, { constants: Constants }> {
  return definePointOperator({
    name,
    description,
    sources: ONE_SOURCE,
    parameters: { constants },
    sample: ({ sources, parameters, band, layout }) =>
      combine(sources.source0.band(band), px.constant(forBand(parameters.constants, band, layout)), layout.dataType),
  });
}

export const AddDescriptor = ofTwoImages("Add", "The sum of two images.", px.add);
export const SubtractDescriptor = ofTwoImages("Subtract", "The first image less the second.", px.sub);
export const MultiplyDescriptor = ofTwoImages("Multiply", "The product of two images.", px.mul);
export const DivideDescriptor = ofTwoImages(
  "Divide",
  "The first image divided by the second. In integers, 0 / 0 is 0 and other divisions by zero saturate.",
  divide,
);
export const MinDescriptor = ofTwoImages("Min", "The smaller sample of two images.", px.min);
export const MaxDescriptor = ofTwoImages("Max", "The larger sample of two images.", px.max);

export const AddConstDescriptor = withConstants(
  "AddConst",
  "Adds a constant.",
  finiteByBand("What to add").default([0]),
  px.add,
);
export const SubtractConstDescriptor = withConstants(
  "SubtractConst",
  "Subtracts a constant.",
  finiteByBand("What to subtract"),
  px.sub,
);
export const SubtractFromConstDescriptor = withConstants(
  "SubtractFromConst",
  "Subtracts each sample from a constant.",
  finiteByBand("What to subtract from"),
  swapped(px.sub),
);
export const MultiplyConstDescriptor = withConstants(
  "MultiplyConst",
  "Multiplies by a constant.",
  finiteByBand("The factors").default([1]),
  px.mul,
);
export const DivideByConstDescriptor = withConstants(
  "DivideByConst",
  "Divides by a constant.",
  finiteByBand("The divisors").default([1]),
  divide,
);
export const DivideIntoConstDescriptor = withConstants(
  "DivideIntoConst",
  "Divides a constant by each sample.",
  finiteByBand("The dividends"),
  swapped(divide),
);
