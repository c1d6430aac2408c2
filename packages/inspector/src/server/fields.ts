// Parameters as the texts of a form, and back.
import {
  decodeValue,
  describeSettings,
  describeValue,
  encodeValue,
  matchNames,
  type NodeState,
  type ParameterDefinition,
  Place,
  parameterFromText,
  RasterGraphError,
  type Scope,
  savedForm,
} from "@rastergraph/core";
import type { Field } from "../messages.js";

const LONGEST_TEXT = 20_000;

const NOTHING_NAMED: Scope = {
  stage: (_, place) => place.refuse("a form cannot name another node"),
  parameter: (_, place) => place.refuse("a form cannot name a parameter of a pipeline"),
};

const isWord = (value: unknown): boolean =>
  typeof value === "number" || (typeof value === "string" && /^[a-z_]\w*$/i.test(value));

/** Undefined for a value that has no text, or none that anybody would edit. */
function textOf(definition: ParameterDefinition<unknown>, value: unknown): string | undefined {
  if (value === undefined) return "";
  if (typeof value !== "object" && typeof value !== "function") return String(value);
  if (definition.list && Array.isArray(value) && value.length > 0 && value.every(isWord)) return value.join(", ");
  try {
    const json = encodeValue(savedForm(definition, value), new Place("CANNOT_SAVE", "The form"), () => "");
    const text = JSON.stringify(json, undefined, 1)
      .replace(/\n */g, " ")
      .replace(/\[ | \]/g, (each) => each.trim());
    return text.length <= LONGEST_TEXT ? text : undefined;
  } catch (error) {
    if (error instanceof RasterGraphError) return undefined;
    throw error;
  }
}

/** The parameters of a source are the library's own, and name files. */
function editableNames({ descriptor }: NodeState): string[] {
  return descriptor.hidden ? [] : Object.keys(descriptor.parameters);
}

export function fieldsOf(state: NodeState): Field[] {
  const { parameters, references } = state.definition;
  const summaryOf = (name: string): string | undefined =>
    describeSettings(state)
      .find((line) => line.startsWith(`${name}: `))
      ?.slice(name.length + 2);
  return editableNames(state).map((name) => {
    const { definition, required, defaultValue } = state.descriptor.parameters[name];
    const { kind, help, expects, list } = definition;
    const text = references.some((each) => each.name === name) ? undefined : textOf(definition, parameters[name]);
    return {
      name,
      kind,
      help,
      expects,
      choices: kind === "boolean" ? ["true", "false"] : list ? undefined : definition.choices,
      isRequired: required || defaultValue !== undefined,
      text: text ?? "",
      placeholder: (text === undefined ? summaryOf(name) : textOf(definition, defaultValue)) ?? "",
    };
  });
}

/** An empty text stands for the default. Values are only ever data. */
export function valuesFromTexts(state: NodeState, texts: unknown): [name: string, value: unknown][] {
  const { name: owner, parameters } = state.descriptor;
  return [...matchNames(owner, "parameter", texts, editableNames(state))].map(([name, text]) => {
    if (typeof text !== "string")
      throw new RasterGraphError("INVALID_ARGUMENT", `Expected the text of "${name}"; found ${describeValue(text)}`);
    if (text.trim() === "") return [name, undefined];
    const place = new Place("INVALID_PARAMETER", `${owner}: "${name}"`);
    return [name, decodeValue(parameterFromText(parameters[name].definition, text), place, NOTHING_NAMED)];
  });
}
