import type { ParameterDefinition } from "./parameter.js";

function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return /^(NaN|-?Infinity)$/.test(text) ? Number(text) : text;
  }
}

/** What a person typed for a parameter: a word, a list such as 1,2,3, or JSON. The result is still to be checked. */
export function parameterFromText({ kind, list }: ParameterDefinition<unknown>, text: string): unknown {
  const value = kind === "string" ? text : parseValue(text);
  return typeof value === "string" && list ? text.split(",").map((item) => parseValue(item.trim())) : value;
}
