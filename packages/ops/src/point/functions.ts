// Functions of one sample.
import { definePointOperator } from "@rastergraph/core";
import { type DataType, type Expression, isFloat, limitsOf, px } from "@rastergraph/kernel";
import { ONE_SOURCE, type PointDescriptor } from "./common.js";

type SampleFunction = (value: Expression, from: DataType, to: DataType) => Expression;

const TRANSCENDENTAL_COST = 12;

const exp: SampleFunction = (value) => px.call("exp", Math.exp, value);

const log: SampleFunction = (value, _, to) => {
  const logarithm = px.call("log", Math.log, value);
  return isFloat(to) ? logarithm : px.select(px.gt(value, 0), logarithm, px.select(px.lt(value, 0), -1, 0));
};

const invert: SampleFunction = (value, from) => {
  const [min, max] = limitsOf(from);
  return isFloat(from) ? px.neg(value) : px.sub(min < 0 ? 0 : max, value);
};

function ofOneImage<const Name extends string>(
  name: Name,
  description: string,
  apply: SampleFunction,
  cost?: number,
): PointDescriptor<Name, typeof ONE_SOURCE> {
  return definePointOperator({
    name,
    description,
    cost,
    sources: ONE_SOURCE,
    parameters: {},
    sample: ({ sources: { source0 }, band, layout }) =>
      apply(source0.band(band), source0.layout.dataType, layout.dataType),
  });
}

export const AbsoluteDescriptor = ofOneImage("Absolute", "Drops the sign.", px.abs);
export const InvertDescriptor = ofOneImage(
  "Invert",
  "Negates signed samples, and subtracts unsigned ones from the largest of their type.",
  invert,
);
export const ExpDescriptor = ofOneImage("Exp", "e to the power of each sample.", exp, TRANSCENDENTAL_COST);
export const LogDescriptor = ofOneImage(
  "Log",
  "The natural logarithm. In integers, 0 gives 0 and a negative sample gives -1.",
  log,
  TRANSCENDENTAL_COST,
);
