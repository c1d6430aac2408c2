import type { ParameterDefinition } from "./parameter.js";

function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return /^(NaN|-?Infinity)$/.test(text) ? Number(text) : text;
  }
}

/** What a person typed for a parameter: a word, a list such as 1,2,3, or JSON. The result is still to be checked. */
export function parameterFromText({ kind, list, choices }: ParameterDefinition<unknown>, text: string): unknown {
  if (kind === "string" || choices?.includes(text)) return text;
  const value = parseValue(text);
  const isBare = typeof value === "string" || (list?.item.kind === "string" && !Array.isArray(value));
  if (!list || !isBare) return value;
  return text.split(",").map((item) => parameterFromText(list.item, item.trim()));
}
