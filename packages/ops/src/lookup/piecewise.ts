import { definePointOperator, param } from "@rastergraph/core";
import { type Expression, px } from "@rastergraph/kernel";
import { finite, forBand } from "../parameters.js";
import { ONE_SOURCE } from "../point/common.js";

/** The line through points with ascending `inputs`, level beyond its ends. Two equal inputs make a jump. */
export function interpolate(inputs: readonly number[], outputs: readonly number[], value: Expression): Expression {
  const limited = px.clamp(value, px.constant(inputs[0]), px.constant(inputs[inputs.length - 1]));
  // Piece 0 lies before the first point, and piece n starts at point n - 1.
  const piece = px.search(inputs, value);
  const ofPiece = (values: readonly number[]): Expression => px.lookup([values[0], ...values], piece, "float64");
  const slopes = inputs.map((input, i) =>
    inputs[i + 1] > input ? (outputs[i + 1] - outputs[i]) / (inputs[i + 1] - input) : 0,
  );
  return px.add(ofPiece(outputs), px.mul(px.sub(limited, ofPiece(inputs)), ofPiece(slopes)));
}

const BREAK_POINTS = finite("For each band, or once for all: the ascending samples, then the result for each");

export const PiecewiseDescriptor = definePointOperator({
  name: "Piecewise",
  description: "Maps samples along straight lines between break points. Beyond the ends the result is level.",
  sources: ONE_SOURCE,
  parameters: {
    breakPoints: param.list(param.list(param.list(BREAK_POINTS), { minLength: 2, maxLength: 2 })).default([
      [
        [0, 255],
        [0, 255],
      ],
    ]),
  },
  validate: ({ parameters }) => {
    for (const [band, [inputs, outputs]] of parameters.breakPoints.entries()) {
      const owner = `"breakPoints" of band ${band}`;
      if (inputs.length !== outputs.length)
        return `${owner} has ${inputs.length} samples but ${outputs.length} results`;
      const fall = inputs.findIndex((input, i) => input > inputs[i + 1]);
      if (fall >= 0) return `${owner} must ascend; found ${inputs[fall]} before ${inputs[fall + 1]}`;
    }
    return undefined;
  },
  sample: ({ sources, parameters, band, layout }) => {
    const [inputs, outputs] = forBand(parameters.breakPoints, band, layout);
    return interpolate(inputs, outputs, sources.source0.band(band));
  },
});
