import { describeValue, offerNames } from "@rastergraph/core";
import type { Program } from "../compile/program.js";
import { refuse } from "../errors.js";

/** Overrides the initialiser of an image-scope variable. NaN restores it. */
export function setVariable({ variables }: Program, registers: Float64Array, name: string, value: number): void {
  const register = variables.get(name);
  if (register === undefined) {
    const known = offerNames(name, [...variables.keys()]);
    refuse("INVALID_PARAMETER", `the init block has no variable ${describeValue(name)}. ${known}`);
  }
  if (typeof value !== "number")
    refuse("INVALID_PARAMETER", `"${name}" must be a number; found ${describeValue(value)}`);
  registers[register] = value;
}
