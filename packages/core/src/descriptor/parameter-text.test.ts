import { expect, test } from "vitest";
import { param } from "./param.js";
import { parameterFromText } from "./parameter-text.js";

const words = param.list(param.string(""));
const sides = param.choice("", ["4", "8"]);

test.each([
  [param.number(""), "-Infinity", Number.NEGATIVE_INFINITY],
  [param.list(param.number("")), "1, 2", [1, 2]],
  [param.string(""), "2020", "2020"],
  [words, "2020,true,wet", ["2020", "true", "wet"]],
  [words, "2020", ["2020"]],
  [words, '["a,b"]', ["a,b"]],
  [sides, "8", "8"],
  [param.list(sides), "8,4", ["8", "4"]],
])("typed text is read by its parameter's type, case %#", (parameter, text, value) => {
  expect(parameter.read("Test", "value", parameterFromText(parameter.definition, text))).toEqual(value);
});
