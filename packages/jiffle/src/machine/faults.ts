// The words for the faults of a run, which are the same on every back end.
import { describeRectangle } from "@rastergraph/core";
import type { InstructionOf } from "../compile/program.js";
import type { Binding } from "./window.js";

export const READ_REMEDY = ". To allow that, start the script with: options { outside = null; }";

export function atPosition(x: number, y: number): string {
  return `at position (${x}, ${y}), `;
}

export function offImage({ name, bounds }: Binding, x: number, y: number): string {
  return `the pixel (${x}, ${y}) is off "${name}", which is ${describeRectangle(bounds)}`;
}

export function missingBand({ name, numBands }: Binding, band: number): string {
  return `"${name}" has no band ${band}. It has ${numBands}, counted from 0`;
}

export function failureOf({ problem, found }: InstructionOf<"fail">, value: number): string {
  return found === undefined ? problem : `${problem}; found ${value}`;
}
