import { runInThisContext } from "node:vm";
import { findName, generatorsOf, getDescriptor, listOperators, RenderedOp } from "@rastergraph/core";

const OPERATOR_NAME = /\b(?:create|apply|ParameterBlock|getDescriptor)\(\s*["'`](\w*)$/;
const ARGUMENT_NAME = /\b(?:create|apply)\(\s*["'`](\w+)["'`]\s*,\s*\{(?:[^{}]*,)?\s*(\w*)$/;
const MEMBER_NAME = /(?:(?<![\w$.])([a-z_$][\w$]*))?\.(getProperty|property|[gs]etParameter)\(\s*["'`](\w*)$/i;

/** Evaluates only a lone name, which has no effects. It finds what `let` and `const` declared too. */
function nodeNamed(name: string | undefined): RenderedOp | undefined {
  try {
    const value: unknown = name && runInThisContext(name);
    return value instanceof RenderedOp ? value : undefined;
  } catch {
    return undefined;
  }
}

function argumentsOf(operator: string | undefined): { sources: string[]; parameters: string[] } {
  const isKnown =
    operator &&
    findName(
      operator,
      listOperators().map(({ name }) => name),
    );
  const { sources, parameters } = isKnown ? getDescriptor(operator) : { sources: {}, parameters: {} };
  return { sources: Object.keys(sources), parameters: Object.keys(parameters) };
}

function candidatesFor(line: string): [names: readonly string[], typed: string] | undefined {
  const operator = OPERATOR_NAME.exec(line);
  if (operator) return [listOperators().map(({ name }) => name), operator[1]];
  const argument = ARGUMENT_NAME.exec(line);
  if (argument) return [Object.values(argumentsOf(argument[1])).flat(), argument[2]];
  const [, receiver, method, typed] = MEMBER_NAME.exec(line) ?? [];
  if (!method) return undefined;
  const node = nodeNamed(receiver);
  if (method.endsWith("Parameter")) return [argumentsOf(node?.operationName).parameters, typed];
  const generated = listOperators().flatMap((descriptor) => [...generatorsOf(descriptor).values()]);
  return [node?.getPropertyNames() ?? generated.map(({ name }) => name), typed];
}

/** As readline wants it. Undefined where the line does not end in the name of an operator, argument or property. */
export function completeName(line: string): [names: string[], typed: string] | undefined {
  const [names, typed = ""] = candidatesFor(line) ?? [];
  // Names ignore case, and readline only appends: what was typed keeps its spelling.
  const matches = names?.filter((name) => name.toLowerCase().startsWith(typed.toLowerCase()));
  return matches && [[...new Set(matches)].map((name) => typed + name.slice(typed.length)), typed];
}
