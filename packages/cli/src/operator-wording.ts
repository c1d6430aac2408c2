// What `rastergraph ops` and docs/operators.md both say of an operator. The script that writes the page loads this
// file by itself, so it imports only types.
import type { OperatorDescriptor } from "@rastergraph/core";

/** A source or a parameter. */
export interface ArgumentWording {
  readonly name: string;
  /** Such as "required", or "default 3". */
  readonly need: string;
  /** Whole sentences. */
  readonly sentences: readonly string[];
}

export interface OperatorWording {
  readonly sources: readonly ArgumentWording[];
  readonly parameters: readonly ArgumentWording[];
  readonly properties: readonly string[];
}

/** A longer default, such as a kernel, is left to the parameter's help to name. */
const LONGEST_DEFAULT = 30;

const PLURALS = { list: ", a list of images", named: ", images by name" };

function needOf(required: boolean, defaultValue: unknown): string {
  if (required) return "required";
  const text = JSON.stringify(defaultValue)?.replaceAll(",", ", ");
  return text === undefined || text.length > LONGEST_DEFAULT ? "optional" : `default ${text}`;
}

export function wordingOf({ sources, parameters, properties }: OperatorDescriptor): OperatorWording {
  return {
    sources: Object.entries(sources).map(([name, { help, optional, many }]) => ({
      name,
      need: needOf(!optional, undefined) + (many ? PLURALS[many] : ""),
      sentences: [`${help}.`],
    })),
    parameters: Object.entries(parameters).map(([name, { definition, required, defaultValue }]) => ({
      name,
      need: needOf(required, defaultValue),
      sentences: [`${definition.help}.`, `Takes ${definition.expects}.`],
    })),
    properties: Object.keys(properties ?? {}),
  };
}
